//! The memory of a transform. A cell holds one vector of complex numbers: their real parts, and then their imaginary ones.

use fearless_simd::prelude::*;

use crate::simd::{Complex, Vector, load, store};

/// A vector that straddles two of these takes twice the time to load.
const CACHE_LINE_BYTES: usize = 64;
const PER_CACHE_LINE: usize = CACHE_LINE_BYTES / size_of::<f64>();

/// Cells that start on a cache line. A copy does not keep their values.
#[derive(Clone, Default)]
pub(crate) struct Cells(Vec<f64>);

impl Cells {
    fn start(&self) -> usize {
        self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE_BYTES / size_of::<f64>()
    }

    /// Room for so many complex numbers, which have yet to be written.
    pub fn room_for(&mut self, numbers: usize) -> &mut [f64] {
        self.0.resize(2 * numbers + PER_CACHE_LINE, 0.0);
        let start = self.start();
        &mut self.0[start..start + 2 * numbers]
    }

    pub fn values(&self) -> &[f64] {
        &self.0[self.start()..][..self.0.len().saturating_sub(PER_CACHE_LINE)]
    }
}

/// The values in one cell.
#[inline(always)]
pub(crate) const fn cell_length<S: Simd>() -> usize {
    2 * Vector::<S>::LEN
}

#[inline(always)]
pub(crate) fn load_cell<S: Simd>(simd: S, cells: &[f64], cell: usize) -> Complex<S> {
    let cell = &cells[cell * cell_length::<S>()..][..cell_length::<S>()];
    Complex { re: load(simd, cell, 0), im: load(simd, cell, Vector::<S>::LEN) }
}

#[inline(always)]
pub(crate) fn store_cell<S: Simd>(numbers: Complex<S>, cells: &mut [f64], cell: usize) {
    let cell = &mut cells[cell * cell_length::<S>()..][..cell_length::<S>()];
    store::<S>(numbers.re, cell, 0);
    store::<S>(numbers.im, cell, Vector::<S>::LEN);
}
