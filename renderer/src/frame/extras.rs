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

#[inline(always)]
fn is_uneven(before: Sample, here: Sample, after: Sample) -> bool {
    match (before.count(), here.count(), after.count()) {
        (Some(before), Some(here), Some(after)) => {
            ((before + after - 2.0 * here).abs() > BEND) | ((after - here).abs() > STEP)
        }
        counts => counts != (None, None, None),
    }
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

    /// The extra samples numbered `plane`, from 1, of a tile. Those of even pixels are marked as known.
    pub(super) fn read_extras(&mut self, tile: &Patch, plane: u32) -> Vec<Sample> {
        let (per_pixel, rows) = (self.extras_per_pixel(), self.rows());
        let mut extras = std::mem::take(&mut self.extras);
        extras.groups.resize(self.rows.computed.len() * self.request().size.width() as usize, NONE);
        let mut wanted = Vec::with_capacity(tile.area());
        for y in tile.rows.clone() {
            let (first, last) = (tile.columns.start as usize, tile.columns.end as usize);
            let groups = &mut extras.groups[self.span(y)][first..last];
            if plane == 1 {
                let neighbours = [y.saturating_sub(1).max(rows.start), y, (y + 1).min(rows.end - 1)];
                let [above, row, below] = neighbours.map(|y| self.row(y));
                for (x, group) in (first..).zip(groups.iter_mut()) {
                    let (left, right) = (row[x.saturating_sub(1)], row[(x + 1).min(row.len() - 1)]);
                    if (is_uneven(left, row[x], right) | is_uneven(above[x], row[x], below[x])) && *group == NONE {
                        *group = (extras.samples.len() / per_pixel) as u32;
                        extras.samples.extend(std::iter::repeat_n(Sample::UNKNOWN, per_pixel));
                    }
                }
            }
            wanted.extend(groups.iter().map(|&group| match group {
                NONE => Sample::INSIDE,
                group => extras.samples[group as usize * per_pixel + plane as usize - 1],
            }));
        }
        self.extras = extras;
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
