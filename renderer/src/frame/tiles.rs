//! Cuts a frame into stages, from coarse to fine, and each stage into tiles.

use std::ops::Range;

use crate::Size;

/// The first stage has at least this many points, enough to choose a limit and colours from.
const LEAST_PROBES: u64 = 2000;
/// Each stage has this many times more points along each side.
const REFINEMENT: u32 = 4;
/// Points along a tile's side. Early stages have few points, and still need a tile for every core.
const FIRST_STAGE_SIDE: u32 = 16;
const MIDDLE_STAGE_SIDE: u32 = 32;
const LAST_STAGE_SIDE: u32 = 64;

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

    pub(super) fn pixel_rows(&self) -> Range<u32> {
        self.rows.start * self.stride..self.rows.end * self.stride
    }

    fn pixel_columns(&self) -> Range<u32> {
        self.columns.start * self.stride..self.columns.end * self.stride
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let meet = |ours: Range<u32>, theirs: Range<u32>| ours.start < theirs.end && theirs.start < ours.end;
        meet(self.pixel_columns(), other.pixel_columns()) && meet(self.pixel_rows(), other.pixel_rows())
    }

    /// Its tiles, nearest to the screen position `focus` first.
    fn tiles(&self, side: u32, size: Size, focus: [f64; 2]) -> Vec<Self> {
        let pieces =
            |all: Range<u32>| all.clone().step_by(side as usize).map(move |start| start..all.end.min(start + side));
        let row_of_tiles = |rows: Range<u32>| {
            pieces(self.columns.clone()).map(move |columns| Self { stride: self.stride, columns, rows: rows.clone() })
        };
        let mut tiles: Vec<Self> = pieces(self.rows.clone()).flat_map(row_of_tiles).collect();
        tiles.sort_by_cached_key(|tile| {
            let middle = [tile.pixel_columns(), tile.pixel_rows()].map(|span| f64::from(span.start + span.end) / 2.0);
            let [right, up] = size.position(middle);
            (right - focus[0]).hypot(up - focus[1]).to_bits()
        });
        tiles
    }
}

/// The stride of the first stage, for `rows` rows of an image.
pub(super) fn first_stride(size: Size, rows: &Range<u32>) -> u32 {
    let pixels = u64::from(size.width()) * rows.len() as u64;
    let stride = 1 << (pixels / LEAST_PROBES).max(1).ilog(4);
    stride.min(1 << rows.len().max(1).ilog2())
}

/// The tiles of the first stage, or else of all later ones, in the order to compute them.
pub(super) fn queue(size: Size, rows: &Range<u32>, focus: [f64; 2], first_stage: bool) -> Vec<Patch> {
    let first = first_stride(size, rows);
    let strides = std::iter::successors(Some(first), |&stride| (stride > 1).then(|| stride.div_ceil(REFINEMENT)));
    let tiles = strides.filter(|&stride| (stride == first) == first_stage).flat_map(|stride| {
        let side = match stride {
            _ if first_stage => FIRST_STAGE_SIDE,
            1 => LAST_STAGE_SIDE,
            _ => MIDDLE_STAGE_SIDE,
        };
        Patch::within(stride, 0..size.width(), rows.clone()).tiles(side, size, focus)
    });
    tiles.collect()
}

/// Tiles that cover every pixel.
pub(super) fn of_pixels(size: Size, rows: &Range<u32>, focus: [f64; 2]) -> Vec<Patch> {
    Patch::within(1, 0..size.width(), rows.clone()).tiles(LAST_STAGE_SIDE, size, focus)
}
