//! Turns some whole rows of a frame into their part of a file.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::deflate::Deflater;
use crate::channels::Escape;
use crate::color::{Brush, Scratch};
use crate::frame::{Area, Excerpt};
use crate::fuel::Fuel;
use crate::packed::{self, Plain};
use crate::{Sample, SimdLevel};

/// Work for each pixel or extra sample, and for each pixel packed, in units of fuel.
const COST_OF_PAINTING: usize = 40;
const COST_OF_PACKING: usize = 30;

/// Some whole rows of a frame, in the [`crate::Encoding`] that was asked for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strip {
    /// The rows of the image.
    pub rows: Range<u32>,
    /// What goes into the file.
    pub bytes: Vec<u8>,
    /// For a PNG, the Adler-32 of the rows as they were before compression.
    pub checksum: u32,
}

/// Keeps serde out of the public interface.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Strip")]
pub(super) struct Wire {
    rows: Range<u32>,
    #[serde(with = "packed")]
    bytes: Vec<u8>,
    checksum: u32,
}

/// What becomes of the pixels of a strip that is painted.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Packing {
    Png,
    Rgb,
    Channels,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StripTask {
    pub packing: Packing,
    pub area: Area,
    pub excerpt: Excerpt,
    /// Of the image's place, in pixels.
    pub height: f64,
}

fn count_bytes(sample: &Sample) -> [u8; 8] {
    sample.count().unwrap_or(f64::INFINITY).to_le_bytes()
}

impl StripTask {
    fn strip(&self, bytes: Vec<u8>, checksum: u32) -> Strip {
        Strip { rows: self.area.to_patch(1).rows, bytes, checksum }
    }

    pub(super) fn counts(&self) -> Strip {
        let (mut values, mut samples) = (Vec::with_capacity(self.area.len()), Vec::<Sample>::new());
        for row in self.area.rows() {
            self.excerpt.read_wanted(Area { top: row, bottom: row + 1, ..self.area }, &mut samples);
            values.extend(samples.iter().map(count_bytes));
        }
        self.strip(values.into_flattened(), 0)
    }

    /// Appends a row in the layout of [`crate::Encoding::Rgb`] or [`crate::Encoding::Channels`].
    fn write_row(&self, row: i32, pixels: &[u32], bytes: &mut Vec<u8>) {
        bytes.extend(pixels.iter().flat_map(|pixel| pixel.to_le_bytes().into_iter().take(3)));
        if self.packing == Packing::Channels {
            let area = Area { top: row, bottom: row + 1, ..self.area };
            let (mut samples, mut escapes) = (Vec::<Sample>::new(), Vec::<Escape>::new());
            self.excerpt.read_wanted(area, &mut samples);
            if self.excerpt.standard.wanted_channels.escape {
                self.excerpt.read_wanted(area, &mut escapes);
            }
            escapes.resize(samples.len(), Escape::default());
            bytes.extend(samples.iter().flat_map(count_bytes));
            bytes.extend(escapes.into_iter().flat_map(Escape::to_bytes));
        }
    }
}

/// Paints the strip part by part, and then packs it row by row.
pub(super) struct StripWork {
    task: StripTask,
    unpainted: Vec<Area>,
    pixels: Vec<u32>,
    /// A PNG's rows go into this, and all others into `bytes`.
    deflater: Option<Deflater>,
    bytes: Vec<u8>,
    rows_packed: usize,
}

impl StripWork {
    pub fn new(task: StripTask) -> Self {
        let (unpainted, pixels) = (Brush::parts(task.area).collect(), vec![0; task.area.len()]);
        let deflater = (task.packing == Packing::Png).then(|| Deflater::new(task.area.len()));
        Self { task, unpainted, pixels, deflater, bytes: Vec::new(), rows_packed: 0 }
    }

    pub fn advance(&mut self, simd_level: SimdLevel, brush: &Brush, scratch: &mut Scratch) -> Option<Strip> {
        let (StripTask { area, excerpt, height, .. }, mut fuel) = (&self.task, Fuel::slice());
        let most_samples = 1 + excerpt.extras.first().map_or(0, |placed| placed.extras.per_pixel);
        while fuel.remains() {
            if let Some(part) = self.unpainted.pop() {
                let target = &mut self.pixels[area.index(part.left, part.top)..];
                brush.paint(simd_level, excerpt, (part, *height), scratch, (target, area.width()));
                fuel.burn(part.len() * most_samples * COST_OF_PAINTING);
            } else if let Some(row) = self.pixels.chunks(area.width()).nth(self.rows_packed) {
                match &mut self.deflater {
                    Some(deflater) => deflater.write_row(simd_level, row),
                    None => self.task.write_row(area.top + self.rows_packed as i32, row, &mut self.bytes),
                }
                self.rows_packed += 1;
                fuel.burn(row.len() * COST_OF_PACKING);
            } else {
                let plain = (std::mem::take(&mut self.bytes), 0);
                let (bytes, checksum) = self.deflater.take().map_or(plain, Deflater::finish);
                return Some(self.task.strip(bytes, checksum));
            }
        }
        None
    }
}
