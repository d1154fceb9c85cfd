//! Resamples keyframes that lie at a small angle to the frame, so that every group of pixels has taps of its own.

use deepbrot_renderer::Size;
use fearless_simd::i16x16;
use fearless_simd::prelude::*;

use super::filter::{self, GROUP, Pixels, Ramp, Rows};
use super::keyframe::Source;

/// Each pixel's weight for one row of the window.
#[inline(always)]
fn weights_of_row<S: Simd>(rows: &Rows<S>, row: i16) -> i16x16<S> {
    let (taps, mut chosen) = (row - rows.firsts, i16x16::splat(rows.firsts.token(), 0));
    for (tap, weights) in (0..).zip(rows.weights) {
        chosen = taps.simd_eq(tap).select(weights, chosen);
    }
    chosen
}

#[inline(always)]
pub fn blend<S: Simd>(simd: S, sources: &[Source], size: Size, pixels: &mut Vec<[u8; 3]>) {
    let ramps = |Source { keyframe, across, .. }: &Source| {
        (Ramp::across(across[0], keyframe.size.width()), Ramp::down(across[1], keyframe.size.height()))
    };
    let (width, ramps) = (size.width() as usize, sources.iter().map(ramps).collect::<Vec<_>>());
    let mut groups = vec![Pixels::default(); width.div_ceil(GROUP)];
    for y in 0..size.height() as usize {
        for (group, pixels) in groups.iter_mut().enumerate() {
            let mut sums = [i16x16::splat(simd, 0); 3];
            for (source, (across, down)) in sources.iter().zip(&ramps) {
                let [left, top] = source.position(group * GROUP, y);
                let (columns, rows) = (across.columns(simd, left), down.rows(simd, top, source.share));
                for row in 0..rows.firsts[0].max(rows.firsts[GROUP - 1]) + 4 {
                    let weights = weights_of_row(&rows, row);
                    for (sum, line) in sums.iter_mut().zip(source.keyframe.lines(rows.start + row as usize)) {
                        *sum += columns.apply(line) * weights;
                    }
                }
            }
            filter::write(sums, pixels);
        }
        pixels.extend_from_slice(&groups.as_flattened()[..width]);
    }
}
