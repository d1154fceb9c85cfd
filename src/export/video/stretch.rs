//! Resamples keyframes whose rows are parallel to the frame's: down, then across, in 16-bit integers.

use std::ops::Range;

use deepbrot_renderer::Size;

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

struct Stretch<'a> {
    source: Source<'a>,
    /// The keyframe's columns that the frame shows.
    shown: Range<usize>,
    /// For each column of the frame, where its window starts in `between`, and the window's weights.
    starts: Vec<usize>,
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
            (4 * (indices[0] - shown.start), window)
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
}

#[inline(always)]
pub fn blend<const N: usize>(sources: [Source; N], size: Size, pixels: &mut [[u8; 3]]) {
    let mut stretches = sources.map(|source| Stretch::new(source, size));
    let width = size.width() as usize;
    let (mut sums, mut bytes) = (vec![0i16; 4 * width + 4], vec![[0u8; 4]; width]);
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        for stretch in &mut stretches {
            stretch.pass_down(y);
        }
        let parts = stretches.each_ref().map(|part| (&part.between[..], &part.starts[..width], &part.weights[..width]));
        for x in 0..width {
            let mut products: Window = [0; 16];
            for (between, starts, weights) in parts {
                let window = &between[starts[x]..starts[x] + 16];
                for lane in 0..16 {
                    products[lane] += ((i32::from(window[lane]) * i32::from(weights[x][lane])) >> i16::BITS) as i16;
                }
            }
            let halves: [i16; 8] = std::array::from_fn(|lane| products[lane] + products[lane + 8]);
            // A whole vector is cheaper to store than half of one. The next pixel overwrites the rest.
            let twice: [i16; 8] = std::array::from_fn(|lane| halves[lane] + halves[lane ^ 4]);
            sums[4 * x..4 * x + 8].copy_from_slice(&twice);
        }
        for (byte, sum) in bytes.as_flattened_mut().iter_mut().zip(&sums) {
            *byte = ((sum + ROUNDING) >> SUM_BITS).clamp(0, 255) as u8;
        }
        for (pixel, &[red, green, blue, _]) in row.iter_mut().zip(&bytes) {
            *pixel = [red, green, blue];
        }
    }
}
