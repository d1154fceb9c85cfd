//! Resamples keyframes whose rows are parallel to the frame's: down, then across, in 16-bit integers.

use std::ops::Range;

use deepbrot_renderer::Size;
use fearless_simd::prelude::*;
use fearless_simd::{i16x8, u8x16, u16x8, u64x2};

use super::resample::{Source, Taps};

/// Fractional bits of the weights in each pass. They leave room for the filter's overshoot.
const DOWN_BITS: u32 = 6;
const ACROSS_BITS: u32 = 14;
/// Fractional bits of a sum, which keeps only the high half of each product.
const SUM_BITS: u32 = DOWN_BITS + ACROSS_BITS - i16::BITS;
/// Half a level, and what the products lose on average.
const ROUNDING: i16 = (1 << (SUM_BITS - 1)) + 3;

/// Four neighbouring pixels' four channels.
type Window = [i16; 16];

#[inline(always)]
fn high_half(left: i16, right: i16) -> i16 {
    ((i32::from(left) * i32::from(right)) >> i16::BITS) as i16
}

struct Stretch<'a> {
    source: Source<'a>,
    /// The keyframe's columns that the frame shows.
    shown: Range<usize>,
    /// For each column of the frame, where its window starts in `between`, and the window's weights.
    starts: Vec<u32>,
    weights: Vec<Window>,
    /// The shown columns after the pass down.
    between: Vec<i16>,
}

impl<'a> Stretch<'a> {
    fn new(source: Source<'a>, size: Size) -> Self {
        let taps = |x: u32| Taps::at(source.corner[0] + f64::from(x) * source.across[0], source.keyframe.size.width());
        let [left, right] = [0, size.width() - 1].map(|x| taps(x).indices);
        let shown = left[0].min(right[0])..left[3].max(right[3]) + 1;
        let window = |Taps { indices, weights }: Taps| {
            let mut window = [0; 16];
            for (index, weight) in indices.into_iter().zip(weights) {
                let weight = (weight * source.weight * (1 << ACROSS_BITS) as f32).round() as i16;
                window[4 * (index - indices[0])..][..4].iter_mut().for_each(|slot| *slot += weight);
            }
            (4 * (indices[0] - shown.start) as u32, window)
        };
        let (starts, weights) = (0..size.width()).map(taps).map(window).unzip();
        Self { source, between: vec![0; 4 * shown.len() + 16], shown, starts, weights }
    }

    #[inline(always)]
    fn pass_down(&mut self, y: usize) {
        let Source { keyframe, corner, down, .. } = self.source;
        let taps = Taps::at(corner[1] + y as f64 * down[1], keyframe.size.height());
        let mut weights = taps.weights.map(|weight| (weight * (1 << DOWN_BITS) as f32).round() as i16);
        weights[1] += (1 << DOWN_BITS) - weights.iter().sum::<i16>();
        let [first, second, third, fourth] = taps.indices.map(|y| keyframe.line(y)[self.shown.clone()].as_flattened());
        let lines = first.iter().zip(second).zip(third.iter().zip(fourth));
        for (value, ((&a, &b), (&c, &d))) in self.between.iter_mut().zip(lines) {
            *value = (i16::from(a) * weights[0] + i16::from(b) * weights[1])
                + (i16::from(c) * weights[2] + i16::from(d) * weights[3]);
        }
    }

    /// Adds to each pixel's two half sums.
    #[inline(always)]
    fn pass_across(&self, sums: &mut [[i16; 8]]) {
        let between = &self.between[..];
        for (sum, (&start, weights)) in sums.iter_mut().zip(self.starts.iter().zip(&self.weights)) {
            let window = &between[start as usize..start as usize + 16];
            let mut total = *sum;
            for lane in 0..8 {
                total[lane] += high_half(window[lane], weights[lane]) + high_half(window[lane + 8], weights[lane + 8]);
            }
            *sum = total;
        }
    }
}

#[inline(always)]
pub fn blend<S: Simd>(simd: S, sources: &[Source], size: Size, pixels: &mut [[u8; 3]]) {
    let mut stretches: Vec<Stretch> = sources.iter().map(|&source| Stretch::new(source, size)).collect();
    let width = size.width() as usize;
    let mut sums = vec![[0; 8]; width.next_multiple_of(4)];
    let mut bytes = vec![0; 3 * sums.len() + 4];
    let without_alpha = u8x16::load_array(simd, [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0]);
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        sums.fill([0; 8]);
        for stretch in &mut stretches {
            stretch.pass_down(y);
            stretch.pass_across(&mut sums);
        }
        for (group, &[a, b, c, d]) in sums.as_chunks().0.iter().enumerate() {
            let four: u8x16<S> = levels(simd, a, b).relaxed_narrow(levels(simd, c, d));
            four.swizzle_dyn(without_alpha).store_slice(&mut bytes[12 * group..][..16]);
        }
        row.as_flattened_mut().copy_from_slice(&bytes[..3 * width]);
    }
}

/// Two pixels' channels from 0 to 255, each from its two half sums.
#[inline(always)]
fn levels<S: Simd>(simd: S, first: [i16; 8], second: [i16; 8]) -> u16x8<S> {
    let (first, second): (u64x2<S>, u64x2<S>) =
        (i16x8::load_array(simd, first).bitcast(), i16x8::load_array(simd, second).bitcast());
    let sums = first.zip_low(second).bitcast::<i16x8<S>>() + first.zip_high(second).bitcast::<i16x8<S>>();
    ((sums + ROUNDING) >> SUM_BITS).max(0).min(255).bitcast()
}
