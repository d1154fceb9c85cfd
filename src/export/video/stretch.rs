//! Resamples keyframes whose rows are parallel to the frame's: across, then down, in 16-bit integers.

use deepbrot_renderer::Size;
use fearless_simd::prelude::*;
use fearless_simd::{i16x16, u8x16, u8x32, u16x16};

use super::keyframe::{PADDING, Source, Taps};

/// Rows count as parallel if they stray by less than this many pixels over the frame.
const PARALLEL: f64 = 1e-3;
/// One byte shuffle fetches the taps of a block of pixels from a window of a line.
const BLOCK: usize = 8;
const WINDOW: usize = PADDING;
/// Fractional bits of the weights. With levels counted from the middle, they leave room for the filter's overshoot.
const BITS: u32 = 7;
const ONE: i16 = 1 << BITS;
const MIDDLE: i16 = 128;

type Channels = [Vec<i16>; 3];

pub fn suits(source: &Source, size: Size) -> bool {
    source.across[1].abs() * f64::from(size.width().max(size.height())) < PARALLEL
        && source.across[0].abs() * (BLOCK - 1) as f64 <= (WINDOW - 5) as f64
}

/// The taps of two blocks of the frame's columns.
#[derive(Default)]
struct Group {
    /// Where each block's window starts in a line.
    starts: [usize; 2],
    /// Each pixel's first two taps, as places in its window.
    picks: [u8; 2 * WINDOW],
    weights: [[i16; 2 * BLOCK]; 4],
}

impl Group {
    fn new(taps: [Taps; 2 * BLOCK]) -> Self {
        let starts = [0, BLOCK].map(|first| taps[first].first.min(taps[first + BLOCK - 1].first));
        let mut group = Self { starts, ..Self::default() };
        for (pixel, taps) in taps.into_iter().enumerate() {
            let place = (taps.first - starts[pixel / BLOCK]) as u8;
            group.picks[2 * pixel..][..2].copy_from_slice(&[place, place + 1]);
            group.weights.iter_mut().zip(taps.shares(ONE)).for_each(|(weights, share)| weights[pixel] = share);
        }
        group
    }

    /// The pixels' levels, counted from the middle.
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, line: &[u8]) -> i16x16<S> {
        let [left, right] = self.starts;
        let windows = u8x16::from_slice(simd, &line[left..left + WINDOW])
            .combine(u8x16::from_slice(simd, &line[right..right + WINDOW]));
        let picks = u8x32::load_array(simd, self.picks);
        let mut sum = i16x16::splat(simd, ONE / 2 - ONE * MIDDLE);
        for (picks, tap) in [(picks, 0), (picks + 2, 2)] {
            let pairs: u16x16<S> = windows.swizzle_dyn_within_blocks(picks).bitcast();
            sum += (pairs & 0xff).bitcast::<i16x16<S>>() * i16x16::load_array(simd, self.weights[tap]);
            sum += (pairs >> 8).bitcast::<i16x16<S>>() * i16x16::load_array(simd, self.weights[tap + 1]);
        }
        sum >> BITS
    }
}

struct Stretch<'a> {
    source: Source<'a>,
    /// Its weight in the frame, out of [`ONE`].
    share: i16,
    groups: Vec<Group>,
    /// Rows after the pass across, each in the place of its number modulo four.
    rows: [(Option<usize>, Channels); 4],
}

impl<'a> Stretch<'a> {
    fn new(source: Source<'a>, share: i16, width: usize) -> Self {
        let position = |x: usize| source.corner[0] + x.min(width - 1) as f64 * source.across[0];
        let taps = |x: usize| Taps::at(position(x), source.keyframe.size.width());
        let group = |first: usize| Group::new(std::array::from_fn(|x| taps(first + x)));
        let groups: Vec<Group> = (0..width).step_by(2 * BLOCK).map(group).collect();
        let rows = std::array::from_fn(|_| (None, std::array::from_fn(|_| vec![0; 2 * BLOCK * groups.len()])));
        Self { source, share, groups, rows }
    }

    #[inline(always)]
    fn pass_across<S: Simd>(&mut self, simd: S, row: usize) {
        let (number, channels) = &mut self.rows[row % 4];
        if number.replace(row) == Some(row) {
            return;
        }
        let lines = [0, 1, 2].map(|channel| self.source.keyframe.line(row, channel));
        let [reds, greens, blues] = channels.each_mut().map(|levels| levels.as_chunks_mut::<{ 2 * BLOCK }>().0);
        for (((group, red), green), blue) in self.groups.iter().zip(reds).zip(greens).zip(blues) {
            let levels = [group.apply(simd, lines[0]), group.apply(simd, lines[1]), group.apply(simd, lines[2])];
            [*red, *green, *blue] = [levels[0].into(), levels[1].into(), levels[2].into()];
        }
    }

    /// Adds this keyframe's share of the frame's row `y`.
    #[inline(always)]
    fn pass_down<S: Simd>(&mut self, simd: S, y: usize, sums: &mut Channels) {
        let Source { keyframe, corner, down, .. } = self.source;
        let taps = Taps::at(corner[1] + y as f64 * down[1], keyframe.size.height());
        let (rows, weights) = ([0, 1, 2, 3].map(|tap| taps.first + tap), taps.shares(self.share));
        for row in rows {
            self.pass_across(simd, row);
        }
        for (channel, sums) in sums.iter_mut().enumerate() {
            let [first, second, third, fourth] = rows.map(|row| &self.rows[row % 4].1[channel]);
            let lines = first.iter().zip(second).zip(third.iter().zip(fourth));
            for (sum, ((a, b), (c, d))) in sums.iter_mut().zip(lines) {
                *sum += (a * weights[0] + b * weights[1]) + (c * weights[2] + d * weights[3]);
            }
        }
    }
}

#[inline(always)]
fn level(sum: i16) -> u8 {
    ((sum >> BITS) + MIDDLE).clamp(0, 255) as u8
}

#[inline(always)]
pub fn blend<S: Simd>(simd: S, sources: &[Source], size: Size, pixels: &mut [[u8; 3]]) {
    let (width, mut weight, mut shared) = (size.width() as usize, 0.0, 0);
    let mut stretches = Vec::new();
    for &source in sources {
        // Rounding the running total keeps the shares' sum exact.
        weight += source.weight;
        let before = std::mem::replace(&mut shared, (weight * f32::from(ONE)).round() as i16);
        stretches.push(Stretch::new(source, shared - before, width));
    }
    let mut sums: Channels = std::array::from_fn(|_| vec![0; width]);
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        for sums in &mut sums {
            sums.fill(ONE / 2);
        }
        for stretch in &mut stretches {
            stretch.pass_down(simd, y, &mut sums);
        }
        let [reds, greens, blues] = &sums;
        for (((pixel, &red), &green), &blue) in row.iter_mut().zip(reds).zip(greens).zip(blues) {
            *pixel = [level(red), level(green), level(blue)];
        }
    }
}
