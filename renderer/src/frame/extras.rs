//! Antialiasing: which pixels get extra samples, and where those are kept.

use std::ops::Range;

use super::{Frame, Patch};
use crate::Sample;

/// A pixel is uneven if its count bends by more than this between its neighbours…
const BEND: f64 = 0.1;
/// …or differs from one of them by more than this.
const STEP: f64 = 2.0;
const NONE: u32 = u32::MAX;

/// The extra samples of a frame's uneven pixels.
#[derive(Clone, Default)]
pub(super) struct Extras {
    /// For each computed pixel, the number of its group of samples, or [`NONE`].
    pub groups: Vec<u32>,
    pub samples: Vec<Sample>,
}

/// Stands for no count: level with its like, and a cliff beside any count.
const NO_COUNT: f64 = -1e18;

#[inline(always)]
fn is_uneven(before: f64, here: f64, after: f64) -> bool {
    ((before + after - 2.0 * here).abs() > BEND) | ((after - here).abs() > STEP)
}

impl Extras {
    /// Makes room for the groups of a frame of `pixels`, and takes over the samples of an earlier one.
    /// They are moved, not sorted out, so they are dropped instead once the dead ones could double the memory.
    pub fn succeed(&mut self, earlier: &mut Self, pixels: usize, per_pixel: usize) -> bool {
        let is_worthwhile = (1..2 * pixels * per_pixel).contains(&earlier.samples.len());
        if is_worthwhile {
            *self = Self { groups: vec![NONE; pixels], samples: std::mem::take(&mut earlier.samples) };
        }
        is_worthwhile
    }
}

impl Frame {
    pub(super) fn extras_per_pixel(&self) -> usize {
        self.request().samples() as usize - 1
    }

    /// Whether each pixel of a tile is uneven. It runs under the scheduler's lock, so it has no branches.
    fn uneven(&self, tile: &Patch) -> Vec<bool> {
        let (width, rows) = (tile.columns.len(), self.rows());
        let (left, right) = (tile.columns.start as usize, tile.columns.end as usize);
        let level = |sample: &Sample| sample.count().unwrap_or(NO_COUNT);
        // The tile and one pixel around it, where the picture's edge repeats.
        let mut levels = Vec::with_capacity((width + 2) * (tile.rows.len() + 2));
        for y in tile.rows.start..tile.rows.end + 2 {
            let row = self.row(y.saturating_sub(1).clamp(rows.start, rows.end - 1));
            levels.push(level(&row[left.saturating_sub(1)]));
            levels.extend(row[left..right].iter().map(level));
            levels.push(level(&row[right.min(row.len() - 1)]));
        }
        let mut uneven = vec![false; tile.area()];
        for (y, flags) in uneven.chunks_exact_mut(width).enumerate() {
            let run = |down: usize, across: usize| &levels[(y + down) * (width + 2) + across..][..width];
            let (above, before, here, after, below) = (run(0, 1), run(1, 0), run(1, 1), run(1, 2), run(2, 1));
            for x in 0..width {
                flags[x] = is_uneven(before[x], here[x], after[x]) | is_uneven(above[x], here[x], below[x]);
            }
        }
        uneven
    }

    /// The extra samples numbered `plane`, from 1, of a tile. Those of even pixels are marked as known.
    /// A tile with no uneven pixel has none.
    pub(super) fn read_extras(&mut self, tile: &Patch, plane: u32) -> Vec<Sample> {
        let (per_pixel, width) = (self.extras_per_pixel(), tile.columns.len());
        let starts: Vec<usize> = tile.rows.clone().map(|y| self.span(y).start + tile.columns.start as usize).collect();
        let uneven = if plane == 1 { self.uneven(tile) } else { Vec::new() };
        let pixels = self.rows.computed.len() * self.request().size.width() as usize;
        let Extras { groups, samples } = &mut self.extras;
        groups.resize(pixels, NONE);
        for (&start, flags) in starts.iter().zip(uneven.chunks(width)).filter(|(_, flags)| flags.contains(&true)) {
            for (group, &is_uneven) in groups[start..].iter_mut().zip(flags) {
                if is_uneven && *group == NONE {
                    *group = (samples.len() / per_pixel) as u32;
                    samples.extend(std::iter::repeat_n(Sample::UNKNOWN, per_pixel));
                }
            }
        }
        let rows = starts.iter().map(|&start| &groups[start..start + width]);
        if rows.clone().all(|row| row.iter().fold(NONE, |common, group| common & group) == NONE) {
            return Vec::new();
        }
        let mut wanted = Vec::with_capacity(tile.area());
        for row in rows {
            wanted.extend(row.iter().map(|&group| match group {
                NONE => Sample::INSIDE,
                group => samples[group as usize * per_pixel + plane as usize - 1],
            }));
        }
        wanted
    }

    pub(super) fn write_extras(&mut self, tile: &Patch, plane: u32, samples: &[Sample]) {
        let per_pixel = self.extras_per_pixel();
        for (y, samples) in tile.rows.clone().zip(samples.chunks(tile.columns.len())) {
            let groups = &self.extras.groups[self.span(y).start + tile.columns.start as usize..];
            for (&group, &sample) in groups.iter().zip(samples).filter(|(group, _)| **group != NONE) {
                self.extras.samples[group as usize * per_pixel + plane as usize - 1] = sample;
            }
        }
    }

    /// Appends the known extra samples of some pixels of row `y`, each with its pixel's place among them.
    pub(crate) fn extras(&self, y: u32, columns: Range<u32>, found: &mut Vec<(usize, Sample)>) {
        let per_pixel = self.extras_per_pixel();
        let Some(groups) = self.extras.groups.get(self.span(self.rows.source(y))) else { return };
        for (pixel, &group) in groups[columns.start as usize..columns.end as usize].iter().enumerate() {
            if group != NONE {
                let samples = &self.extras.samples[group as usize * per_pixel..][..per_pixel];
                found.extend(samples.iter().filter(|sample| sample.is_known()).map(|&sample| (pixel, sample)));
            }
        }
    }
}
