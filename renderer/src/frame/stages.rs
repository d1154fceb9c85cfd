//! Chooses a frame's stages, from coarse to fine, and the size of their cells.
//!
//! None of it depends on the number of threads, or the automatic limit would.

use std::ops::Range;

use super::area::Area;
use super::grid::Grid;
use super::request::Request;

/// The first stage has at least this many points, enough to choose a limit and colours from.
const LEAST_PROBES: u64 = 2000;
/// Points along the side of a cell of the last stage: two batches of the kernel.
pub(crate) const CELL: u32 = 64;
/// A stage takes smaller cells if it would have fewer than this many, one for each thread of a large machine.
const LEAST_CELLS: usize = 64;
/// The smallest cell fills the lanes of the widest processor once. A smaller one would take no less time.
const LEAST_CELL_POINTS: usize = 32;
/// A stage between the first and the last has points enough for cells that keep the lanes full.
const LEAST_MIDDLE_CELL_POINTS: usize = 1024;

/// The stride of the first stage, for so many rows of an image.
fn first_stride(width: u32, rows: usize) -> u32 {
    let stride = 1 << (u64::from(width) * rows as u64 / LEAST_PROBES).max(1).ilog(4);
    stride.min(1 << rows.max(1).ilog2())
}

/// The largest cell of `least_points` or more that leaves enough cells. It is square, unless the stage is a thin strip.
fn cell_for(points: Area, least_points: usize) -> [usize; 2] {
    let wanted = (points.len() / LEAST_CELLS).clamp(least_points, (CELL * CELL) as usize);
    let count = 1 << wanted.ilog2();
    let within = |side: usize| side.next_power_of_two().min(count);
    let height = (1 << (wanted.ilog2() / 2)).max(count / within(points.width())).min(within(points.height()));
    [count / height, height]
}

/// The stages for these computed rows. The last has every pixel, and a cell of it lies at `last_cell` if that is given.
pub(super) fn plan(request: &Request, rows: &Range<u32>, last_cell: Option<Area>) -> Vec<Grid> {
    let pixels = Area::new(&(0..request.size.width()), rows);
    let first = first_stride(request.size.width(), rows.len());
    let refinement = if request.gradual { 2 } else { 4 };
    let later = std::iter::successors(Some(first), |&stride| Some(stride.div_ceil(refinement))).skip(1);
    let grid = |stride: u32, least_points: usize| {
        let points = pixels.restrided(1, stride);
        let [width, height] = cell_for(points, least_points);
        Grid::new(stride, points, Area { right: width as i32, bottom: points.top + height as i32, ..points })
    };
    let mut stages = vec![grid(first, LEAST_CELL_POINTS)];
    stages.extend(later.take_while(|&stride| stride > 1).map(|stride| grid(stride, LEAST_MIDDLE_CELL_POINTS)));
    // Even after a first stage that has every pixel: its cells are too small to fill, smooth or paint.
    // The cells are counted from the image's corner, so that they are the same however it is cut into bands.
    let corner = Area::new(&(0..CELL), &(0..CELL));
    stages.push(Grid::new(1, pixels, last_cell.unwrap_or(corner)));
    stages
}
