//! Turns some whole rows of a frame into their part of a file.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::deflate::Deflater;
use crate::color::{Brush, Scratch};
use crate::frame::{Area, Excerpt};
use crate::fuel::Fuel;
use crate::{SimdLevel, packed};

/// Work for each pixel or extra sample, and for each pixel compressed, in units of fuel.
const COST_OF_PAINTING: usize = 40;
const COST_OF_COMPRESSING: usize = 30;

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

#[derive(Serialize, Deserialize)]
pub(crate) struct StripTask {
    pub area: Area,
    pub excerpt: Excerpt,
    /// Of the whole image.
    pub height: u32,
}

impl StripTask {
    fn strip(&self, bytes: Vec<u8>, checksum: u32) -> Strip {
        Strip { rows: self.area.to_patch(1).rows, bytes, checksum }
    }

    pub(super) fn counts(&self) -> Strip {
        let (mut values, mut samples) = (Vec::with_capacity(self.area.len()), Vec::new());
        for row in self.area.rows() {
            self.excerpt.read_wanted(Area { top: row, bottom: row + 1, ..self.area }, &mut samples);
            values.extend(samples.iter().map(|sample| sample.count().unwrap_or(f64::INFINITY).to_le_bytes()));
        }
        self.strip(values.into_flattened(), 0)
    }
}

/// Paints the strip part by part, and then compresses it row by row.
pub(super) struct PngWork {
    task: StripTask,
    unpainted: Vec<Area>,
    pixels: Vec<u32>,
    deflater: Option<Deflater>,
    rows_compressed: usize,
}

impl PngWork {
    pub fn new(task: StripTask) -> Self {
        let (unpainted, pixels) = (Brush::parts(task.area).collect(), vec![0; task.area.len()]);
        Self { deflater: Some(Deflater::new(task.area.len())), task, unpainted, pixels, rows_compressed: 0 }
    }

    pub fn advance(&mut self, level: SimdLevel, brush: &Brush, scratch: &mut Scratch) -> Option<Strip> {
        let (StripTask { area, excerpt, height }, mut fuel) = (&self.task, Fuel::slice());
        let most_samples = 1 + excerpt.extras.first().map_or(0, |placed| placed.extras.per_pixel);
        while fuel.remains() {
            if let Some(part) = self.unpainted.pop() {
                let target = &mut self.pixels[area.index(part.left, part.top)..];
                brush.paint(level, excerpt, (part, *height), scratch, (target, area.width()));
                fuel.burn(part.len() * most_samples * COST_OF_PAINTING);
            } else if let Some(row) = self.pixels.chunks(area.width()).nth(self.rows_compressed) {
                self.deflater.as_mut()?.write_row(level, row);
                self.rows_compressed += 1;
                fuel.burn(row.len() * COST_OF_COMPRESSING);
            } else {
                let (chunk, checksum) = self.deflater.take()?.finish();
                return Some(self.task.strip(chunk, checksum));
            }
        }
        None
    }
}
