//! The extra samples that antialias the uneven pixels of one cell.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::area::Area;
use super::block::{Shortfall, Standard};
use super::stages::CELL;
use crate::channels::{Channels, WantedChannels};
use crate::sample::Inside;
use crate::{Sample, packed};

/// An inside sample is stored with these bits set, which makes it less than any difference of counts. The others hold
/// its period, and its room without the last bits.
const INSIDE_MARK: u32 = 0xf000_0000;
const LOST_BITS_OF_ROOM: u32 = 11;

/// They can be many times the frame's own samples, so each is an f32: its count less one from nearby.
/// That keeps seven digits of what colours depend on, which is a count's distance from the picture's lowest.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Extras {
    pub base: f64,
    pub per_pixel: usize,
    pub shortfall: Shortfall,
    /// The uneven pixels in rising order, each as `row · CELL + column` within the cell.
    #[serde(with = "packed")]
    pub pixels: Vec<u16>,
    /// `per_pixel` for each of them.
    #[serde(with = "packed")]
    pub values: Vec<f32>,
    /// For each value.
    pub channels: Channels,
}

impl Extras {
    pub fn pack(&self, sample: Sample) -> f32 {
        match sample.count() {
            Some(count) => (count - self.base) as f32,
            None if sample.is_inside() => {
                let Inside { room, log_period } = sample.inside();
                f32::from_bits(INSIDE_MARK | room.to_bits() >> LOST_BITS_OF_ROOM << 8 | u32::from(log_period))
            }
            None => f32::INFINITY,
        }
    }

    #[inline]
    pub fn unpack(&self, value: f32) -> Sample {
        if let Some(bits) = value.to_bits().checked_sub(INSIDE_MARK) {
            let room = f32::from_bits(bits >> 8 << LOST_BITS_OF_ROOM);
            Sample::INSIDE.with_inside(Inside { room, log_period: bits as u8 })
        } else {
            Sample::counted(self.base + f64::from(value))
        }
    }

    /// Whether some that were read from a file can be those of a frame with so many samples in a pixel.
    pub fn is_sound(&self, samples: u32, wanted: WantedChannels) -> bool {
        (self.per_pixel == samples as usize - 1 && self.values.len() == self.pixels.len() * self.per_pixel)
            && (self.per_pixel > 0 && self.pixels.is_sorted_by(|one, next| one < next))
            && self.pixels.last().is_none_or(|&last| u32::from(last) < CELL * CELL)
            && self.channels.has_shape(WantedChannels { escape: false, ..wanted }, self.values.len())
    }

    /// Where the values and the channels of some of its `pixels` are.
    pub fn points_of(&self, pixels: Range<usize>) -> Range<usize> {
        pixels.start * self.per_pixel..pixels.end * self.per_pixel
    }

    /// Those of its `pixels` whose numbers lie in a range.
    fn between(&self, numbers: Range<i32>) -> Range<usize> {
        let first_from = |number: i32| self.pixels.partition_point(|&pixel| i32::from(pixel) < number);
        first_from(numbers.start)..first_from(numbers.end)
    }
}

/// A cell's extras, and where the cell lies.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PlacedExtras {
    /// The whole cell, also where it reaches beyond the image.
    pub cell: Area,
    pub extras: Arc<Extras>,
}

impl PlacedExtras {
    pub fn meets(&self, standard: Standard) -> bool {
        self.extras.shortfall.meets(standard)
    }

    /// Those of its `pixels` that lie in one row and among some columns, and what turns their numbers into columns.
    pub fn in_row(&self, row: i32, columns: Range<i32>) -> (Range<usize>, i32) {
        let shift = self.cell.left - (row - self.cell.top) * CELL as i32;
        let columns = columns.start.max(self.cell.left)..columns.end.min(self.cell.right);
        let is_in = self.cell.rows().contains(&row) && !columns.is_empty();
        (if is_in { self.extras.between(columns.start - shift..columns.end - shift) } else { 0..0 }, shift)
    }

    /// Only the given rows, for a worker that has to be sent a copy.
    pub fn cropped(&self, rows: Range<i32>) -> Self {
        let number = |row: i32| (row - self.cell.top) * CELL as i32;
        let kept = self.extras.between(number(rows.start)..number(rows.end));
        if kept.len() == self.extras.pixels.len() {
            return self.clone();
        }
        let (points, mut channels) = (self.extras.points_of(kept.clone()), Channels::default());
        channels.extend(&self.extras.channels, points.clone(), false);
        let (pixels, values) = (self.extras.pixels[kept].to_vec(), self.extras.values[points].to_vec());
        Self { cell: self.cell, extras: Arc::new(Extras { pixels, values, channels, ..*self.extras }) }
    }
}
