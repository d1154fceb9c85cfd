//! A part of a frame, as its users name it.

use std::ops::Range;

/// A rectangle of one stage's points. Point `(column, row)` is pixel `(column · stride, row · stride)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Patch {
    /// Pixels between neighbouring points.
    pub stride: u32,
    /// The points' columns.
    pub columns: Range<u32>,
    /// The points' rows.
    pub rows: Range<u32>,
}

impl Patch {
    /// The points with the given stride among these columns and rows of pixels.
    pub fn within(stride: u32, columns: Range<u32>, rows: Range<u32>) -> Self {
        let points = |pixels: Range<u32>| pixels.start.div_ceil(stride)..pixels.end.div_ceil(stride);
        Self { stride, columns: points(columns), rows: points(rows) }
    }

    /// The number of points.
    pub(crate) fn area(&self) -> usize {
        self.columns.len() * self.rows.len()
    }
}
