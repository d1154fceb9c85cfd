//! Resamples keyframes into a frame with a Catmull-Rom filter, which stays sharp at any phase.

use deepbrot_renderer::{Size, View};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};

use super::keyframe::{Keyframe, Source, Taps};
use super::stretch;

/// Blends keyframes at any angle.
#[inline(always)]
fn turn<S: Simd>(simd: S, sources: &[Source], size: Size, pixels: &mut [[u8; 3]]) {
    for (y, row) in pixels.chunks_mut(size.width() as usize).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let mut totals = [f32x4::splat(simd, 0.125); 3];
            for &Source { keyframe, weight: share, corner, across, down } in sources {
                let at = [0, 1].map(|axis| corner[axis] + x as f64 * across[axis] + y as f64 * down[axis]);
                let (columns, rows) = (Taps::at(at[0], keyframe.size.width()), Taps::at(at[1], keyframe.size.height()));
                let column_weights = f32x4::load_array(simd, columns.weights) * share;
                for (row, weight) in (rows.first..).zip(rows.weights) {
                    for (channel, total) in totals.iter_mut().enumerate() {
                        let levels = &keyframe.line(row, channel)[columns.first..columns.first + 4];
                        *total += f32x4::from_fn(simd, |tap| levels[tap].into()) * (column_weights * weight);
                    }
                }
            }
            *pixel = [totals[0].reduce_sum() as u8, totals[1].reduce_sum() as u8, totals[2].reduce_sum() as u8];
        }
    }
}

/// The picture of `view`, as a weighted sum of keyframes that cover it.
pub fn blend(keyframes: &[(&Keyframe, f32)], view: &View, size: Size) -> Vec<[u8; 3]> {
    let sources: Vec<Source> =
        keyframes.iter().map(|&(keyframe, weight)| Source::new(keyframe, weight, view, size)).collect();
    let mut pixels = vec![[0; 3]; size.width() as usize * size.height() as usize];
    if sources.iter().all(|source| stretch::suits(source, size)) {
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
        for (width, height, mirror, doublings) in
            [(1, 1, false, 0.3), (3, 2, true, 0.3), (37, 41, false, 0.5), (38, 21, true, -0.65)]
        {
            let (size, view) = (Size::new(width, height).unwrap(), View::default());
            let noise = |id: u32| id.wrapping_mul(2_654_435_761).to_le_bytes();
            let keyframe =
                Keyframe::new(view.clone(), size, |rows| (rows.start * width..rows.end * width).map(noise).collect());
            let unchanged: Vec<_> =
                (0..width * height).map(noise).map(|[red, green, blue, _]| [red, green, blue]).collect();
            assert_eq!(blend(&[(&keyframe, 1.0)], &view, size), unchanged);

            let view = view.zoomed(doublings, [0.4, 0.2]).with_mirror(mirror);
            let (mut turned, sources) = (unchanged, [Source::new(&keyframe, 1.0, &view, size)]);
            dispatch!(Level::new(), simd => turn(simd, &sources, size, &mut turned));
            let stretched = blend(&[(&keyframe, 0.3), (&keyframe, 0.7)], &view, size);
            assert!(crate::export::video::psnr(&stretched, &turned) > 44.0);
        }
    }
}
