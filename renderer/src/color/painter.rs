//! Paints patches of a frame.

use super::{Fit, Palette};
use crate::{Frame, Patch};

const TABLE_SIZE: usize = 2048;

/// A palette and a fit, ready to colour samples.
pub struct Painter {
    table: Vec<[u8; 4]>,
    fit: Fit,
}

impl Painter {
    /// Prepares the colour table.
    pub fn new(palette: &Palette, fit: Fit) -> Self {
        Self { table: palette.table(TABLE_SIZE), fit }
    }

    /// The patch's points, row by row, as opaque sRGB.
    pub fn paint(&self, frame: &Frame, patch: &Patch) -> Vec<[u8; 4]> {
        let mut pixels = Vec::with_capacity(patch.area());
        for row in patch.rows.clone() {
            let samples = frame.stage_row(patch.stride, row);
            pixels.extend(patch.columns.clone().map(
                |column| match samples[(column * patch.stride) as usize].count() {
                    None => [0, 0, 0, 255],
                    Some(count) => {
                        let turns = 0.3 * (1.0 + ((count - self.fit.low).max(0.0) / self.fit.spread) as f32).log2();
                        self.table[(turns * TABLE_SIZE as f32) as usize % TABLE_SIZE]
                    }
                },
            ));
        }
        pixels
    }
}
