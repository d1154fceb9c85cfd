//! Paints one cell for the screen.

use serde::{Deserialize, Serialize};

use crate::color::{Brush, Canvas, Scratch};
use crate::frame::{Area, Excerpt};
use crate::{Patch, SimdLevel, packed};

/// A patch of a frame, ready to show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Painted {
    /// Where it lies.
    pub patch: Patch,
    /// Its points row by row, as sRGB with alpha. Red is the lowest byte.
    pub pixels: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PaintTask {
    /// The cell's points, and their mirror image if it is in the frame.
    pub areas: Vec<Area>,
    pub excerpt: Excerpt,
    /// Of the image's place, in pixels.
    pub height: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Pixels {
    stride: u32,
    area: Area,
    #[serde(with = "packed")]
    pixels: Vec<u32>,
}

impl From<Pixels> for Painted {
    fn from(Pixels { stride, area, pixels }: Pixels) -> Self {
        Self { patch: area.to_patch(stride), pixels }
    }
}

pub(super) struct PaintWork {
    task: PaintTask,
    painted: Vec<Pixels>,
}

impl PaintWork {
    pub fn new(task: PaintTask) -> Self {
        Self { task, painted: Vec::new() }
    }

    /// One area is a slice.
    pub fn advance(&mut self, simd_level: SimdLevel, brush: &Brush, scratch: &mut Scratch) -> Option<Vec<Pixels>> {
        let PaintTask { areas, excerpt, height } = &mut self.task;
        if let Some(area) = areas.pop() {
            let mut canvas = Canvas::Bytes(vec![0; area.len()]);
            for part in Brush::parts(area) {
                brush.paint(simd_level, excerpt, (part, *height), scratch, (&mut canvas, area));
            }
            self.painted.push(Pixels { stride: excerpt.stride, area, pixels: canvas.into_bytes() });
        }
        areas.is_empty().then(|| std::mem::take(&mut self.painted))
    }
}
