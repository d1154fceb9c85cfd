//! Turns some whole rows of a frame into their part of a file.

use std::ops::Range;

use fearless_simd::dispatch;
use serde::{Deserialize, Serialize};

use super::deflate::Deflater;
use crate::channels::Escape;
use crate::color::{Brush, Canvas, Scratch, WHITE, to_linear};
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
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Packing {
    pub depth: Depth,
    pub layout: Layout,
}

/// The form of red, green and blue: 8 or 16 bits of sRGB, or linear light as an f32.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Depth {
    Byte,
    Word,
    Linear,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Layout {
    Plain,
    Png,
    WithChannels,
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

    /// Sets `bytes` to the colours of some pixels of the canvas.
    fn pack_colours(&self, simd_level: SimdLevel, canvas: &Canvas, pixels: Range<usize>, bytes: &mut Vec<u8>) {
        #[inline(always)]
        fn pack<T: Copy, const N: usize>(values: &[T], bytes: &mut Vec<u8>, convert: impl Fn(T) -> [u8; N]) {
            bytes.resize(N * values.len(), 0);
            for (bytes, &value) in bytes.as_chunks_mut().0.iter_mut().zip(values) {
                *bytes = convert(value);
            }
        }
        dispatch!(simd_level.0, _simd => match canvas {
            Canvas::Bytes(all) => pack(&all[pixels], bytes, |pixel| [0, 8, 16].map(|shift| (pixel >> shift) as u8)),
            Canvas::Floats(all) if self.packing.depth == Depth::Word => {
                let word = |number: f32| (number * (f32::from(u16::MAX) / WHITE) + 0.5) as u16;
                pack(all[pixels].as_flattened(), bytes, |number| word(number).to_be_bytes());
            }
            Canvas::Floats(all) => pack(all[pixels].as_flattened(), bytes, |number| to_linear(number).to_le_bytes()),
        });
    }

    /// Appends what follows a row's colours in [`crate::Encoding::Channels`].
    fn write_channels(&self, row: i32, bytes: &mut Vec<u8>) {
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

/// Paints the strip part by part, and then packs it row by row.
pub(super) struct StripWork {
    task: StripTask,
    unpainted: Vec<Area>,
    canvas: Canvas,
    /// The colours of one row, as the file has them.
    row: Vec<u8>,
    /// A PNG's rows go into this, and all others into `bytes`.
    deflater: Option<Deflater>,
    bytes: Vec<u8>,
    rows_packed: usize,
}

impl StripWork {
    pub fn new(task: StripTask) -> Self {
        let (Packing { depth, layout }, pixels) = (task.packing, task.area.len());
        let canvas =
            if depth == Depth::Byte { Canvas::Bytes(vec![0; pixels]) } else { Canvas::Floats(vec![[0.0; 3]; pixels]) };
        let deflater = (layout == Layout::Png).then(|| Deflater::new(pixels, if depth == Depth::Byte { 3 } else { 6 }));
        let unpainted = Brush::parts(task.area).collect();
        Self { task, unpainted, canvas, row: Vec::new(), deflater, bytes: Vec::new(), rows_packed: 0 }
    }

    pub fn advance(&mut self, simd_level: SimdLevel, brush: &Brush, scratch: &mut Scratch) -> Option<Strip> {
        let (StripTask { area, excerpt, height, packing }, mut fuel) = (&self.task, Fuel::slice());
        let most_samples = 1 + excerpt.extras.first().map_or(0, |placed| placed.extras.per_pixel);
        while fuel.remains() {
            if let Some(part) = self.unpainted.pop() {
                brush.paint(simd_level, excerpt, (part, *height), scratch, (&mut self.canvas, *area));
                fuel.burn(part.len() * most_samples * COST_OF_PAINTING);
            } else if self.rows_packed < area.height() {
                let first = self.rows_packed * area.width();
                self.task.pack_colours(simd_level, &self.canvas, first..first + area.width(), &mut self.row);
                match &mut self.deflater {
                    Some(deflater) => deflater.write_row(simd_level, &self.row),
                    None => self.bytes.extend_from_slice(&self.row),
                }
                if packing.layout == Layout::WithChannels {
                    self.task.write_channels(area.top + self.rows_packed as i32, &mut self.bytes);
                }
                self.rows_packed += 1;
                fuel.burn(area.width() * COST_OF_PACKING);
            } else {
                let plain = (std::mem::take(&mut self.bytes), 0);
                let (bytes, checksum) = self.deflater.take().map_or(plain, Deflater::finish);
                return Some(self.task.strip(bytes, checksum));
            }
        }
        None
    }
}
