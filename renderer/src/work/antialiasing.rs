//! Antialiases one cell: finds its uneven pixels, and computes their extra samples, one of each at a time.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::points::{Effort, Round, ids_where, total_count};
use super::scene::Scene;
use crate::channels::{Channels, WantedChannels};
use crate::frame::{Area, CELL, Excerpt, Extras, Plane, Shortfall};
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::lattice::Lattice;
use crate::kernel::plan::Plan;
use crate::{Sample, SimdLevel};

/// A pixel is uneven if its count bends by more than this between its neighbours…
const BEND: f64 = 0.1;
/// …or differs from one of them by more than this.
const STEP: f64 = 2.0;
/// A texture is held to the same bounds after it is multiplied by this.
const TEXTURE_IN_COUNTS: f64 = 0.6;
/// Stands for no count: level with its like, and a cliff beside any count.
const NO_COUNT: f64 = -1e18;

#[derive(Serialize, Deserialize)]
pub(crate) struct AntialiasingTask {
    /// The whole cell, and the pixels of it that are in the frame.
    pub cell: Area,
    pub area: Area,
    /// Those pixels with their neighbours, and the extras that the cell had in an earlier frame.
    pub excerpt: Excerpt,
    pub per_pixel: usize,
}

#[inline(always)]
fn is_uneven(before: f64, here: f64, after: f64) -> bool {
    ((before + after - 2.0 * here).abs() > BEND) | ((after - here).abs() > STEP)
}

impl AntialiasingTask {
    /// A value for each pixel of the area and a border of one, in which the image's edge repeats. A row of another band
    /// is NaN, which makes no pixel uneven: that band flags its own.
    fn bordered_values<P: Plane>(&self, height: u32, value: impl Fn(&P) -> f64 + Copy) -> Vec<f64> {
        let (bordered, known, mut samples) = (self.area.with_border(), self.excerpt.area, Vec::new());
        self.excerpt.read(known, &mut samples);
        let mut values = Vec::with_capacity(bordered.len());
        for row in bordered.rows() {
            if u32::try_from(row).is_ok_and(|row| row < height && !self.excerpt.rows.wanted.contains(&row)) {
                values.resize(values.len() + bordered.width(), f64::NAN);
                continue;
            }
            let row = &samples[known.index(known.left, row.clamp(known.top, known.bottom - 1))..][..known.width()];
            values.extend((known.left > bordered.left).then(|| value(&row[0])));
            values.extend(row.iter().map(value));
            values.extend((known.right < bordered.right).then(|| value(&row[row.len() - 1])));
        }
        values
    }

    /// Flags the uneven pixels of the whole cell. It has no branches, so that it becomes a vector loop.
    fn flag_uneven(&self, values: &[f64], uneven: &mut [bool]) {
        let (area, bordered) = (self.area, self.area.with_border());
        for row in area.rows() {
            let line =
                |across: i32, down: i32| &values[bordered.index(area.left + across, row + down)..][..area.width()];
            let (above, before, here, after, below) = (line(0, -1), line(-1, 0), line(0, 0), line(1, 0), line(0, 1));
            let flags = &mut uneven[self.cell.index(area.left, row)..][..area.width()];
            for x in 0..area.width() {
                flags[x] |= is_uneven(before[x], here[x], after[x]) | is_uneven(above[x], here[x], below[x]);
            }
        }
    }
}

pub(super) struct AntialiasingWork {
    task: AntialiasingTask,
    extras: Extras,
    /// The uneven pixels that had no extras before, and their places among all of them.
    new_pixels: Vec<u32>,
    slots: Vec<u32>,
    /// One extra sample for each pixel of the whole cell.
    samples: Vec<Sample>,
    channels: Channels,
    round: Round,
    effort: Effort,
}

impl AntialiasingWork {
    pub fn new(task: AntialiasingTask, scene: &Scene) -> Self {
        debug_assert_eq!([task.cell.width(), task.cell.height()], [CELL as usize; 2]);
        let (wanted_channels, mut uneven) = (task.excerpt.standard.wanted_channels, vec![false; task.cell.len()]);
        let counts = task.bordered_values(scene.height(), |sample: &Sample| sample.count().unwrap_or(NO_COUNT));
        task.flag_uneven(&counts, &mut uneven);
        if wanted_channels.averaging.is_some() {
            task.flag_uneven(
                &task.bordered_values(scene.height(), |&texture: &f32| f64::from(texture) * TEXTURE_IN_COUNTS),
                &mut uneven,
            );
        }
        // A file has only the colours of extra samples.
        let in_extras = WantedChannels { escape: false, ..wanted_channels };
        let earlier = task.excerpt.extras.first().map(|placed| &*placed.extras);
        let earlier_pixels = earlier.map_or(&[][..], |extras| &extras.pixels);
        for &pixel in earlier_pixels {
            uneven[usize::from(pixel)] = true;
        }
        let pixels: Vec<u16> = ids_where(uneven.into_iter()).into_iter().map(|id| id as u16).collect();
        let least_count = || counts.iter().copied().filter(|&count| count > NO_COUNT).fold(f64::INFINITY, f64::min);
        let mut extras = Extras {
            base: earlier.map_or_else(|| if pixels.is_empty() { 0.0 } else { least_count() }, |extras| extras.base),
            per_pixel: task.per_pixel,
            shortfall: earlier.map(|extras| extras.shortfall).unwrap_or_default(),
            values: vec![0.0; pixels.len() * task.per_pixel],
            channels: Channels::blank(in_extras, pixels.len() * task.per_pixel),
            pixels,
        };

        // Both lists of pixels rise, and the earlier is part of the new one.
        let (mut new_pixels, mut slots, mut kept) = (Vec::new(), Vec::new(), 0);
        for (slot, &pixel) in extras.pixels.iter().enumerate() {
            if let Some(earlier) = earlier.filter(|_| earlier_pixels.get(kept) == Some(&pixel)) {
                for (to, from) in extras.points_of(slot..slot + 1).zip(earlier.points_of(kept..kept + 1)) {
                    extras.values[to] = earlier.values[from];
                    extras.channels.copy_point(to, &earlier.channels, from);
                }
                kept += 1;
            } else {
                new_pixels.push(u32::from(pixel));
                slots.push(slot as u32);
            }
        }
        let samples = vec![Sample::UNKNOWN; if slots.is_empty() { 0 } else { task.cell.len() }];
        let round = Round::new(Lattice { plane: 1, ..scene.lattice(1, task.cell) }, new_pixels.clone());
        Self {
            task,
            extras,
            new_pixels,
            slots,
            channels: Channels::blank(in_extras, samples.len()),
            samples,
            round,
            effort: Effort::default(),
        }
    }

    pub fn advance(
        &mut self,
        simd_level: SimdLevel,
        plan: &Plan,
        batch: &mut Batch,
    ) -> Option<(Option<Arc<Extras>>, Effort)> {
        let mut fuel = Fuel::slice();
        while !self.slots.is_empty() && self.round.lattice.plane as usize <= self.task.per_pixel {
            if !self.round.advance(simd_level, plan, batch, (&mut self.samples, &mut self.channels), &mut fuel) {
                return None;
            }
            self.keep_plane();
            let next = Lattice { plane: self.round.lattice.plane + 1, ..self.round.lattice };
            self.round = Round::new(next, self.new_pixels.clone());
        }
        let (pixels, values) = (std::mem::take(&mut self.extras.pixels), std::mem::take(&mut self.extras.values));
        let channels = std::mem::take(&mut self.extras.channels);
        Some(((!pixels.is_empty()).then(|| Arc::new(Extras { pixels, values, channels, ..self.extras })), self.effort))
    }

    /// Moves the finished round's samples into the extras.
    fn keep_plane(&mut self) {
        let take = |&id: &u32| std::mem::replace(&mut self.samples[id as usize], Sample::UNKNOWN);
        let samples: Vec<Sample> = self.new_pixels.iter().map(take).collect();
        let plane = self.round.lattice.plane as usize - 1;
        for ((&slot, &id), &sample) in self.slots.iter().zip(&self.new_pixels).zip(&samples) {
            let point = slot as usize * self.task.per_pixel + plane;
            self.extras.values[point] = self.extras.pack(sample);
            if sample.count().is_some() {
                self.extras.channels.copy_point(point, &self.channels, id as usize);
            }
        }
        self.extras.shortfall = self.extras.shortfall.and(Shortfall::of(&samples, self.task.excerpt.standard));
        self.effort.iterations += total_count(&samples);
    }
}
