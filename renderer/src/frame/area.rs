//! A rectangle of points, which unlike a patch may reach beyond the image.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::patch::Patch;

/// Columns `left..right` and rows `top..bottom` of the points of some stride.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Area {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Area {
    pub fn new(columns: &Range<u32>, rows: &Range<u32>) -> Self {
        Self { left: columns.start as i32, top: rows.start as i32, right: columns.end as i32, bottom: rows.end as i32 }
    }

    pub fn of(patch: &Patch) -> Self {
        Self::new(&patch.columns, &patch.rows)
    }

    pub fn to_patch(self, stride: u32) -> Patch {
        debug_assert!(self.left >= 0 && self.top >= 0, "a patch lies within the image");
        Patch { stride, columns: self.left as u32..self.right as u32, rows: self.top as u32..self.bottom as u32 }
    }

    pub fn width(self) -> usize {
        (self.right - self.left).max(0) as usize
    }

    pub fn height(self) -> usize {
        (self.bottom - self.top).max(0) as usize
    }

    pub fn len(self) -> usize {
        self.width() * self.height()
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn rows(self) -> Range<i32> {
        self.top..self.bottom
    }

    /// A point's place when the area is stored row by row.
    #[inline]
    pub fn index(self, column: i32, row: i32) -> usize {
        debug_assert!((self.left..self.right).contains(&column) && self.rows().contains(&row));
        (row - self.top) as usize * self.width() + (column - self.left) as usize
    }

    /// The points that both have.
    pub fn meet(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.meet(other) == other
    }

    /// With one more point on every side.
    pub fn with_border(self) -> Self {
        Self { left: self.left - 1, top: self.top - 1, right: self.right + 1, bottom: self.bottom + 1 }
    }

    pub fn moved(self, [across, down]: [i32; 2]) -> Self {
        Self { left: self.left + across, top: self.top + down, right: self.right + across, bottom: self.bottom + down }
    }

    /// Its mirror image, in which row `y` becomes row `sum − y`.
    pub fn flipped(self, sum: i32) -> Self {
        Self { top: sum + 1 - self.bottom, bottom: sum + 1 - self.top, ..self }
    }

    /// The points of stride `to` that lie from the first to the last of these points of stride `from`.
    pub fn restrided(self, from: u32, to: u32) -> Self {
        if from == to {
            return self;
        }
        let (from, to) = (from as i32, to as i32);
        let start = |first: i32| (first * from + to - 1).div_euclid(to);
        let end = |end: i32| ((end - 1) * from).div_euclid(to) + 1;
        Self { left: start(self.left), top: start(self.top), right: end(self.right), bottom: end(self.bottom) }
    }
}
