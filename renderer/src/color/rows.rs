//! A row of colours, and the table that it is filled from.

use std::sync::Arc;

use fearless_simd::f32x4;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::Palette;
use super::srgb::{WHITE, from_linear, to_linear};
use crate::packed;

/// A table has 2 to this power of colours, and runs straight between them.
const INDEX_BITS: u32 = 11;
const ENTRIES: usize = 1 << INDEX_BITS;
/// Red, green, blue, and a number that fills the vector.
const ENTRY_NUMBERS: usize = 4;

/// A place in a palette. A whole turn is 2³².
pub(super) type Position = u32;

#[inline(always)]
pub(super) fn position(turns: f32) -> Position {
    // Adding 1 leaves the fraction in the mantissa. A cast would cost several tests.
    (turns - turns.floor() + 1.0).to_bits() << (Position::BITS + 1 - f32::MANTISSA_DIGITS)
}

/// One turn of a palette, and its first colour again.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Table(#[serde(with = "packed")] Arc<Vec<f32>>);

impl Table {
    pub fn new(palette: &Palette, hue: f64) -> Self {
        let colors = palette.sample_exactly(ENTRIES, hue);
        let entry = |&[red, green, blue]: &[f32; 3]| [red * WHITE, green * WHITE, blue * WHITE, 0.0];
        Self(Arc::new(colors.iter().chain(&colors[..1]).flat_map(entry).collect()))
    }

    #[inline(always)]
    fn entries(&self) -> &[[f32; ENTRY_NUMBERS]; ENTRIES + 1] {
        self.0.as_chunks().0.try_into().expect("a table has this size")
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, position: Position) -> [f32; 3] {
        look_up(simd, self.entries(), position)
    }
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, entries: &[[f32; ENTRY_NUMBERS]; ENTRIES + 1], position: Position) -> [f32; 3] {
    const STEP: u32 = 1 << (Position::BITS - INDEX_BITS);
    let (index, share) = ((position / STEP) as usize, (position % STEP) as i32 as f32 * (STEP as f32).recip());
    let (before, after) = (f32x4::from_slice(simd, &entries[index]), f32x4::from_slice(simd, &entries[index + 1]));
    let color = (after - before) * share + before;
    [color[0], color[1], color[2]]
}

/// Red, green and blue of some points, as sRGB numbers from 0 to [`WHITE`].
#[derive(Default)]
pub(super) struct ColourRows(pub [Vec<f32>; 3]);

impl ColourRows {
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, table: &Table, positions: impl ExactSizeIterator<Item = Position>) {
        self.0.iter_mut().for_each(|row| row.resize(positions.len(), 0.0));
        let ([reds, greens, blues], entries) = (&mut self.0, table.entries());
        for (((red, green), blue), position) in reds.iter_mut().zip(greens).zip(blues).zip(positions) {
            [*red, *green, *blue] = look_up(simd, entries, position);
        }
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> [f32; 3] {
        [self.0[0][at], self.0[1][at], self.0[2][at]]
    }

    #[inline(always)]
    pub fn set(&mut self, at: usize, color: [f32; 3]) {
        each!(part in 3 => self.0[part][at] = color[part]);
    }

    /// Changes each point by its entry of a channel. Nothing changes if that is empty.
    #[inline(always)]
    pub fn change<T: Copy>(&mut self, channel: &[T], change: impl Fn([f32; 3], T) -> [f32; 3]) {
        let [reds, greens, blues] = &mut self.0;
        for (((red, green), blue), &entry) in reds.iter_mut().zip(greens).zip(blues).zip(channel) {
            [*red, *green, *blue] = change([*red, *green, *blue], entry);
        }
    }

    /// Gives each `uneven` pixel the mean of itself and its extra samples, which follow the row's `width` pixels. They
    /// are averaged as light, since a mean of sRGB numbers would darken fine detail.
    #[inline(always)]
    pub fn average_extras(&mut self, width: usize, uneven: &[usize], sums: &mut Vec<f32>) {
        let per_pixel = (self.0[0].len() - width) / uneven.len();
        let share = ((per_pixel + 1) as f32).recip();
        for row in &mut self.0 {
            let (pixels, extras) = row.split_at_mut(width);
            sums.clear();
            sums.extend(uneven.iter().map(|&pixel| pixels[pixel]));
            for number in extras.iter_mut() {
                *number = to_linear(*number);
            }
            for number in sums.iter_mut() {
                *number = to_linear(*number);
            }
            for (sum, extras) in sums.iter_mut().zip(extras.chunks_exact(per_pixel)) {
                *sum = extras.iter().fold(*sum, |sum, light| sum + light);
            }
            for sum in sums.iter_mut() {
                *sum = from_linear(*sum * share);
            }
            for (&pixel, &mean) in uneven.iter().zip(&*sums) {
                pixels[pixel] = mean;
            }
        }
    }
}
