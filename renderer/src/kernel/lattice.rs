//! Turns the index of a sample into its offset from the view's centre.

use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::lanes::{ID, Lanes, PARAMETER, vectors};
use crate::simd::Complex;
use crate::view::Axes;

/// A rectangular grid of points of an image, numbered row by row.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Lattice {
    /// `[right, up]` from the view's centre to the first point, in pixels.
    pub first: [f64; 2],
    /// Pixels between neighbouring points.
    pub spacing: f64,
    pub columns: usize,
    pub axes: Axes,
}

impl Lattice {
    pub fn new(first: [f64; 2], stride: u32, columns: usize, axes: Axes) -> Self {
        Self { first, spacing: f64::from(stride), columns, axes }
    }

    /// Sets each pixel's d, in pixels of the plane. The result does not depend on which lattice holds the pixel.
    #[inline(always)]
    pub(super) fn place<S: Simd>(&self, simd: S, shift: [f64; 2], pixels: &mut Lanes) {
        let columns = self.columns as f64;
        let (across, upward) = (Complex::splat(simd, self.axes.right), Complex::splat(simd, self.axes.up));
        for at in vectors::<S>(0..pixels.len) {
            let id = pixels.get(simd, ID, at);
            let row = ((id + 0.5) * columns.recip()).floor();
            let right = row.mul_add(-columns, id).mul_add(self.spacing, self.first[0]);
            let up = row.mul_add(-self.spacing, self.first[1]);
            let d = across.scale_add(right, upward.scale(up)).add(Complex::splat(simd, shift));
            pixels.set_pair(PARAMETER, at, d);
        }
    }
}
