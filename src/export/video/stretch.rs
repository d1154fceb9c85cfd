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

/// For each third of a group's bytes, and each channel, the pixel that a byte comes from, or else none.
const INTERLEAVING: [[[u8; 2 * BLOCK]; 3]; 3] = {
    let (mut picks, mut byte) = ([[[u8::MAX; 2 * BLOCK]; 3]; 3], 0);
    while byte < 3 * 2 * BLOCK {
        picks[byte / (2 * BLOCK)][byte % 3][byte % (2 * BLOCK)] = (byte / 3) as u8;
        byte += 1;
    }
    picks
};

type Pixels = [[u8; 3]; 2 * BLOCK];

/// The three channels of a group of pixels, counted from the middle.
#[derive(Clone, Default)]
#[repr(align(32))]
struct Levels([[i16; 2 * BLOCK]; 3]);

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
    /// A pair of taps is multiplied as one 16-bit number, so each second weight takes back what the first adds.
    weights: [[i16; 2 * BLOCK]; 4],
}

impl Group {
    fn new(taps: [Taps; 2 * BLOCK]) -> Self {
        let starts = [0, BLOCK].map(|first| taps[first].first.min(taps[first + BLOCK - 1].first));
        let mut group = Self { starts, ..Self::default() };
        for (pixel, taps) in taps.into_iter().enumerate() {
            let place = (taps.first - starts[pixel / BLOCK]) as u8;
            group.picks[2 * pixel..][..2].copy_from_slice(&[place, place + 1]);
            let [a, b, c, d] = taps.shares(ONE);
            let shares = [a, b.wrapping_sub(a << 8), c, d.wrapping_sub(c << 8)];
            group.weights.iter_mut().zip(shares).for_each(|(weights, share)| weights[pixel] = share);
        }
        group
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, line: &[u8]) -> i16x16<S> {
        let [left, right] = self.starts;
        let windows = u8x16::from_slice(simd, &line[left..left + WINDOW])
            .combine(u8x16::from_slice(simd, &line[right..right + WINDOW]));
        let picks = u8x32::load_array(simd, self.picks);
        let mut sum = i16x16::splat(simd, ONE / 2 - ONE * MIDDLE);
        for (picks, tap) in [(picks, 0), (picks + 2, 2)] {
            let pairs: u16x16<S> = windows.swizzle_dyn_within_blocks(picks).bitcast();
            sum += pairs.bitcast::<i16x16<S>>() * i16x16::load_array(simd, self.weights[tap]);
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
    rows: [(Option<usize>, Vec<Levels>); 4],
}

impl<'a> Stretch<'a> {
    fn new(source: Source<'a>, share: i16, width: usize) -> Self {
        let position = |x: usize| source.corner[0] + x.min(width - 1) as f64 * source.across[0];
        let taps = |x: usize| Taps::at(position(x), source.keyframe.size.width());
        let group = |first: usize| Group::new(std::array::from_fn(|x| taps(first + x)));
        let groups: Vec<Group> = (0..width).step_by(2 * BLOCK).map(group).collect();
        let rows = std::array::from_fn(|_| (None, vec![Levels::default(); groups.len()]));
        Self { source, share, groups, rows }
    }

    #[inline(always)]
    fn pass_across<S: Simd>(&mut self, simd: S, row: usize) {
        let (number, stretched) = &mut self.rows[row % 4];
        if number.replace(row) == Some(row) {
            return;
        }
        let lines = [0, 1, 2].map(|channel| self.source.keyframe.line(row, channel));
        for (group, levels) in self.groups.iter().zip(stretched) {
            let [red, green, blue] = lines;
            levels.0 = [group.apply(simd, red).into(), group.apply(simd, green).into(), group.apply(simd, blue).into()];
        }
    }

    /// The four rows that make the frame's row `y`, and their weights.
    #[inline(always)]
    fn rows_for<S: Simd>(&mut self, simd: S, y: usize) -> [(&[Levels], i16); 4] {
        let Source { keyframe, corner, down, .. } = self.source;
        let taps = Taps::at(corner[1] + y as f64 * down[1], keyframe.size.height());
        for row in taps.first..taps.first + 4 {
            self.pass_across(simd, row);
        }
        let weights = taps.shares(self.share);
        std::array::from_fn(|tap| (&self.rows[(taps.first + tap) % 4].1[..], weights[tap]))
    }
}

/// Sums the rows of one keyframe or two into a row of the frame.
#[inline(always)]
fn pass_down<S: Simd, const SOURCES: usize>(simd: S, rows: [[(&[Levels], i16); 4]; SOURCES], pixels: &mut [Pixels]) {
    for (group, pixels) in pixels.iter_mut().enumerate() {
        let mut sums = [i16x16::splat(simd, ONE / 2); 3];
        for (row, weight) in rows.as_flattened() {
            for (sum, &levels) in sums.iter_mut().zip(&row[group].0) {
                *sum += i16x16::load_array(simd, levels) * *weight;
            }
        }
        let [reds, greens, blues] = [narrowed(sums[0]), narrowed(sums[1]), narrowed(sums[2])];
        for (bytes, picks) in pixels.as_flattened_mut().chunks_exact_mut(2 * BLOCK).zip(INTERLEAVING) {
            let pick = |levels: u8x16<S>, channel: usize| levels.swizzle_dyn_precise(picks[channel]);
            (pick(reds, 0) | pick(greens, 1) | pick(blues, 2)).store_slice(bytes);
        }
    }
}

#[inline(always)]
fn narrowed<S: Simd>(sums: i16x16<S>) -> u8x16<S> {
    let (left, right) = (sums >> BITS).split();
    left.saturating_narrow(right).bitcast::<u8x16<S>>() ^ MIDDLE as u8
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
    stretches.retain(|stretch| stretch.share > 0);
    let mut groups = vec![Pixels::default(); width.div_ceil(2 * BLOCK)];
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        match &mut stretches[..] {
            [only] => pass_down(simd, [only.rows_for(simd, y)], &mut groups),
            [first, second] => pass_down(simd, [first.rows_for(simd, y), second.rows_for(simd, y)], &mut groups),
            _ => unreachable!("a frame has one keyframe or two"),
        }
        row.copy_from_slice(&groups.as_flattened()[..width]);
    }
}
