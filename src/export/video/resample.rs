//! Resamples keyframes into a frame with a Catmull-Rom filter, which stays sharp at any phase.

use deepbrot_renderer::{Size, View};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};

use super::stretch;

/// Rows count as parallel if they stray by less than this many pixels over the frame.
const PARALLEL: f64 = 1e-3;

pub struct Keyframe {
    pub view: View,
    pub size: Size,
    pub pixels: Vec<[u8; 4]>,
}

impl Keyframe {
    #[inline(always)]
    pub fn line(&self, y: usize) -> &[[u8; 4]] {
        let width = self.size.width() as usize;
        &self.pixels[y * width..][..width]
    }
}

/// Four neighbouring samples along one axis, and their weights.
#[derive(Clone, Copy)]
pub struct Taps {
    pub indices: [usize; 4],
    pub weights: [f32; 4],
}

impl Taps {
    /// `position` is in pixels from the edge of a line of `count`.
    #[inline(always)]
    pub fn at(position: f64, count: u32) -> Self {
        let position = (position - 0.5).clamp(0.0, f64::from(count - 1));
        let whole = position as u32;
        let t = (position - f64::from(whole)) as f32;
        let (square, cube) = (t * t, t * t * t);
        let indices = [whole.saturating_sub(1), whole, (whole + 1).min(count - 1), (whole + 2).min(count - 1)];
        Self {
            indices: indices.map(|index| index as usize),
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
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub keyframe: &'a Keyframe,
    pub weight: f32,
    pub corner: [f64; 2],
    pub across: [f64; 2],
    pub down: [f64; 2],
}

impl<'a> Source<'a> {
    fn new(keyframe: &'a Keyframe, weight: f32, view: &View, size: Size) -> Self {
        let locate = |pixel: [f64; 2]| keyframe.size.pixel(keyframe.view.locate(view, size.position(pixel)));
        let corner = locate([0.5, 0.5]);
        let [across, down] = [[1.5, 0.5], [0.5, 1.5]].map(locate).map(|to| [to[0] - corner[0], to[1] - corner[1]]);
        Self { keyframe, weight, corner, across, down }
    }

    fn is_parallel(&self, size: Size) -> bool {
        self.across[1].abs() * f64::from(size.width().max(size.height())) < PARALLEL
    }
}

/// Blends keyframes at any angle.
#[inline(always)]
fn turn<S: Simd>(simd: S, sources: &[Source], size: Size, pixels: &mut [[u8; 3]]) {
    for (y, row) in pixels.chunks_mut(size.width() as usize).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let mut total = f32x4::splat(simd, 0.5);
            for &Source { keyframe, weight: share, corner, across, down } in sources {
                let at = [0, 1].map(|axis| corner[axis] + x as f64 * across[axis] + y as f64 * down[axis]);
                let (columns, rows) = (Taps::at(at[0], keyframe.size.width()), Taps::at(at[1], keyframe.size.height()));
                for (line, line_weight) in rows.indices.into_iter().zip(rows.weights) {
                    for (column, weight) in columns.indices.into_iter().zip(columns.weights) {
                        let colour = f32x4::load_array(simd, keyframe.line(line)[column].map(f32::from));
                        total = colour * (weight * line_weight * share) + total;
                    }
                }
            }
            *pixel = [total[0] as u8, total[1] as u8, total[2] as u8];
        }
    }
}

/// The picture of `view`, as a weighted sum of keyframes that cover it.
pub fn blend(keyframes: &[(&Keyframe, f32)], view: &View, size: Size) -> Vec<[u8; 3]> {
    let sources: Vec<Source> =
        keyframes.iter().map(|&(keyframe, weight)| Source::new(keyframe, weight, view, size)).collect();
    let mut pixels = vec![[0; 3]; size.width() as usize * size.height() as usize];
    if sources.iter().all(|source| source.is_parallel(size)) {
        dispatch!(Level::new(), simd => stretch::blend(simd, &sources, size, &mut pixels));
    } else {
        dispatch!(Level::new(), simd => turn(simd, &sources, size, &mut pixels));
    }
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_of_resampling_agree_down_to_one_pixel() {
        for (width, height, mirror) in [(1, 1, false), (3, 2, true), (37, 21, false), (38, 21, true)] {
            let (size, view) = (Size::new(width, height).unwrap(), View::default());
            let noise = |id: u32| id.wrapping_mul(2_654_435_761).to_le_bytes();
            let keyframe = Keyframe { view: view.clone(), size, pixels: (0..width * height).map(noise).collect() };
            let unchanged: Vec<_> = keyframe.pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
            assert_eq!(blend(&[(&keyframe, 1.0)], &view, size), unchanged);

            let view = view.zoomed(0.3, [0.4, 0.2]).with_mirror(mirror);
            let (mut turned, sources) = (unchanged, [Source::new(&keyframe, 1.0, &view, size)]);
            dispatch!(Level::new(), simd => turn(simd, &sources, size, &mut turned));
            let stretched = blend(&[(&keyframe, 0.3), (&keyframe, 0.7)], &view, size);
            assert!(crate::export::video::psnr(&stretched, &turned) > 44.0);
        }
    }
}
