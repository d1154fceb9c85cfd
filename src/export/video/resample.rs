//! Resamples keyframes into a frame with a Catmull-Rom filter, which stays sharp at any phase.

use deepbrot_renderer::{Size, View};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};

/// Rows count as parallel if they stray by less than this many pixels over the frame.
const PARALLEL: f64 = 1e-3;

pub struct Keyframe {
    pub view: View,
    pub size: Size,
    pub pixels: Vec<[u8; 4]>,
}

/// Four neighbouring samples along one axis, and their weights.
#[derive(Clone, Copy)]
struct Taps {
    indices: [u32; 4],
    weights: [f32; 4],
}

impl Taps {
    /// `position` is in pixels from the edge of a line of `count`.
    #[inline(always)]
    fn at(position: f64, count: u32) -> Self {
        let position = (position - 0.5).clamp(0.0, f64::from(count - 1));
        let whole = position as u32;
        let t = (position - f64::from(whole)) as f32;
        let (square, cube) = (t * t, t * t * t);
        Self {
            indices: [whole.saturating_sub(1), whole, (whole + 1).min(count - 1), (whole + 2).min(count - 1)],
            weights: [
                square - 0.5 * (cube + t),
                1.5 * cube - 2.5 * square + 1.0,
                2.0 * square - 1.5 * cube + 0.5 * t,
                0.5 * (cube - square),
            ],
        }
    }
}

/// A keyframe, and where a frame's pixels lie in it.
struct Source<'a> {
    keyframe: &'a Keyframe,
    weight: f32,
    corner: [f64; 2],
    across: [f64; 2],
    down: [f64; 2],
    /// Present if the rows are parallel, so that the filter splits into two cheap passes.
    columns: Option<Vec<Taps>>,
}

impl<'a> Source<'a> {
    fn new(keyframe: &'a Keyframe, weight: f32, view: &View, size: Size) -> Self {
        let locate = |pixel: [f64; 2]| keyframe.size.pixel(keyframe.view.locate(view, size.position(pixel)));
        let corner = locate([0.5, 0.5]);
        let [across, down] = [[1.5, 0.5], [0.5, 1.5]].map(locate).map(|to| [to[0] - corner[0], to[1] - corner[1]]);
        let is_parallel = across[1].abs() * f64::from(size.width().max(size.height())) < PARALLEL;
        let column = |x: u32| Taps::at(corner[0] + f64::from(x) * across[0], keyframe.size.width());
        Self {
            keyframe,
            weight,
            corner,
            across,
            down,
            columns: is_parallel.then(|| (0..size.width()).map(column).collect()),
        }
    }

    #[inline(always)]
    fn line(&self, y: u32) -> &[[u8; 4]] {
        let width = self.keyframe.size.width() as usize;
        &self.keyframe.pixels[y as usize * width..][..width]
    }

    #[inline(always)]
    fn add_row<S: Simd>(&self, simd: S, y: f64, between: &mut Vec<[f32; 4]>, sums: &mut [[f32; 4]]) {
        let (size, start) = (self.keyframe.size, [0, 1].map(|axis| self.corner[axis] + y * self.down[axis]));
        let Some(columns) = &self.columns else {
            for (x, sum) in sums.iter_mut().enumerate() {
                let across = Taps::at(start[0] + x as f64 * self.across[0], size.width());
                let down = Taps::at(start[1] + x as f64 * self.across[1], size.height());
                let mut total = f32x4::load_array(simd, *sum);
                for (row, row_weight) in down.indices.into_iter().zip(down.weights) {
                    for (column, weight) in across.indices.into_iter().zip(across.weights) {
                        let pixel = self.line(row)[column as usize].map(f32::from);
                        total = f32x4::load_array(simd, pixel) * (weight * row_weight * self.weight) + total;
                    }
                }
                *sum = total.to_array();
            }
            return;
        };
        let down = Taps::at(start[1], size.height());
        let [first, second, third, fourth] = down.indices.map(|row| self.line(row).as_flattened());
        let weights = down.weights.map(|weight| weight * self.weight);
        between.resize(size.width() as usize, [0.0; 4]);
        let lines = first.iter().zip(second).zip(third.iter().zip(fourth));
        for (value, ((&a, &b), (&c, &d))) in between.as_flattened_mut().iter_mut().zip(lines) {
            *value = (f32::from(a) * weights[0] + f32::from(b) * weights[1])
                + (f32::from(c) * weights[2] + f32::from(d) * weights[3]);
        }
        for (sum, taps) in sums.iter_mut().zip(columns) {
            let mut total = f32x4::load_array(simd, *sum);
            for (column, weight) in taps.indices.into_iter().zip(taps.weights) {
                total = f32x4::load_array(simd, between[column as usize]) * weight + total;
            }
            *sum = total.to_array();
        }
    }
}

#[inline(always)]
fn blend_on<S: Simd>(simd: S, sources: &[Source], size: Size) -> Vec<[u8; 3]> {
    // Adding this leaves a small number, rounded, in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let mut pixels = vec![[0; 3]; size.width() as usize * size.height() as usize];
    let (mut between, mut sums) = (Vec::new(), vec![[0.0; 4]; size.width() as usize]);
    let mut bytes = vec![[0u8; 4]; sums.len()];
    for (y, row) in pixels.chunks_mut(sums.len()).enumerate() {
        sums.fill([0.0; 4]);
        for source in sources {
            source.add_row(simd, y as f64, &mut between, &mut sums);
        }
        for (byte, sum) in bytes.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            *byte = (sum.clamp(0.0, 255.0) + ROUNDER).to_bits() as u8;
        }
        for (pixel, &[red, green, blue, _]) in row.iter_mut().zip(&bytes) {
            *pixel = [red, green, blue];
        }
    }
    pixels
}

/// The picture of `view`, as a weighted sum of keyframes that cover it.
pub fn blend(keyframes: &[(&Keyframe, f32)], view: &View, size: Size) -> Vec<[u8; 3]> {
    let sources: Vec<Source> =
        keyframes.iter().map(|&(keyframe, weight)| Source::new(keyframe, weight, view, size)).collect();
    dispatch!(Level::new(), simd => blend_on(simd, &sources, size))
}
