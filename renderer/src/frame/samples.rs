//! The samples of one frame, finished or not.

use std::ops::Range;

use super::Request;
use super::extras::Extras;
use super::rows::Rows;
use super::tiles::{Patch, first_stride};
use crate::{Sample, Size};

/// Two views share samples if their pixels line up to within this share of a pixel.
const ALIGNMENT: f64 = 1e-6;

/// A request and what has been computed of it.
#[derive(Clone)]
pub struct Frame {
    request: Request,
    pub(super) rows: Rows,
    pub(super) limit: u64,
    /// The computed rows, one after the other.
    samples: Vec<Sample>,
    pub(super) extras: Extras,
}

impl Frame {
    /// `storage` only lends its memory.
    pub(super) fn new(request: Request, limit: u64, mut storage: Vec<Sample>) -> Self {
        let rows = Rows::of(&request);
        storage.clear();
        storage.resize(rows.computed.len() * request.size.width() as usize, Sample::UNKNOWN);
        Self { request, rows, limit, samples: storage, extras: Extras::default() }
    }

    /// Gives every row samples of its own, for a picture without the set's symmetry.
    pub(super) fn unmirror(&mut self) {
        self.rows = Rows::unmirrored(self.rows());
        self.samples.resize(self.rows().len() * self.request.size.width() as usize, Sample::UNKNOWN);
    }

    pub(super) fn into_storage(self) -> Vec<Sample> {
        self.samples
    }

    /// What was asked for.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The iteration limit in use. An automatic one rises until the first stage is done.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// The rows of the image that this frame holds.
    pub fn rows(&self) -> Range<u32> {
        self.rows.wanted.clone()
    }

    /// The samples of row `y` of the image, left to right.
    ///
    /// # Panics
    /// If `y` is not in [`Self::rows`].
    #[inline]
    pub fn row(&self, y: u32) -> &[Sample] {
        assert!(self.rows.wanted.contains(&y), "row {y} is not in this frame");
        &self.samples[self.span(self.rows.source(y))]
    }

    #[inline]
    pub(super) fn span(&self, computed_row: u32) -> Range<usize> {
        let width = self.request.size.width() as usize;
        let start = (computed_row - self.rows.computed.start) as usize * width;
        start..start + width
    }

    /// The pixel row that holds a stage's row. A mirrored one takes the nearest that the stage computes.
    pub(crate) fn stage_row(&self, stride: u32, row: u32) -> &[Sample] {
        let computed = Patch::within(stride, 0..0, self.rows.computed.clone()).rows;
        let nearest = (self.rows.source(row * stride) + stride / 2) / stride;
        &self.samples[self.span(nearest.clamp(computed.start, computed.end - 1) * stride)]
    }

    /// The samples of the first stage, an even spread over the middle `size` of the picture.
    pub(crate) fn probes(&self, size: Size) -> Vec<Sample> {
        let stride = first_stride(self.request.size, &self.rows.computed);
        let middle = |whole: u32, part: u32| whole.saturating_sub(part) / 2..whole - whole.saturating_sub(part) / 2;
        let (columns, rows) =
            (middle(self.request.size.width(), size.width()), middle(self.request.size.height(), size.height()));
        self.read(&Patch::within(
            stride,
            columns,
            rows.start.max(self.rows.computed.start)..rows.end.min(self.rows.computed.end),
        ))
    }

    pub(super) fn read(&self, tile: &Patch) -> Vec<Sample> {
        let mut samples = Vec::with_capacity(tile.area());
        for row in tile.rows.clone().filter(|_| !tile.columns.is_empty()) {
            let row = &self.samples[self.span(row * tile.stride)][(tile.columns.start * tile.stride) as usize..];
            match tile.stride {
                1 => samples.extend_from_slice(&row[..tile.columns.len()]),
                stride => samples.extend(row.iter().step_by(stride as usize).take(tile.columns.len())),
            }
        }
        samples
    }

    pub(super) fn write(&mut self, tile: &Patch, samples: &[Sample]) {
        for (row, samples) in tile.rows.clone().zip(samples.chunks(tile.columns.len())) {
            let span = self.span(row * tile.stride);
            let row = &mut self.samples[span][(tile.columns.start * tile.stride) as usize..];
            match tile.stride {
                1 => row[..samples.len()].copy_from_slice(samples),
                stride => row.iter_mut().step_by(stride as usize).zip(samples).for_each(|(slot, new)| *slot = *new),
            }
        }
    }

    /// Forgets the samples that a higher limit could change.
    pub(super) fn raise_limit(&mut self, limit: u64) {
        if limit > self.limit {
            self.limit = limit;
            self.forget(Sample::is_unresolved);
        }
    }

    fn forget(&mut self, is_outdated: impl Fn(Sample) -> bool) {
        for sample in self.samples.iter_mut().chain(&mut self.extras.samples) {
            *sample = if is_outdated(*sample) { Sample::UNKNOWN } else { *sample };
        }
    }

    /// Takes over the samples of an earlier frame, if this one is the same picture moved by whole pixels.
    pub(super) fn inherit(&mut self, earlier: &mut Self) {
        let Some([across, down]) = self.shift_within(earlier) else { return };
        let overlap = |ours: Range<u32>, theirs: Range<u32>, shift: i64| {
            i64::from(ours.start).max(i64::from(theirs.start) - shift)
                ..i64::from(ours.end).min(i64::from(theirs.end) - shift)
        };
        let columns = overlap(0..self.request.size.width(), 0..earlier.request.size.width(), across);
        let rows = overlap(self.rows.computed.clone(), earlier.rows(), down);
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let per_pixel = self.extras_per_pixel();
        let with_extras = per_pixel == earlier.extras_per_pixel()
            && self.extras.succeed(&mut earlier.extras, self.samples.len(), per_pixel);
        let width = (columns.end - columns.start) as usize;
        for y in rows {
            let to = self.span(y as u32).start + columns.start as usize;
            let from = earlier.span(earlier.rows.source((y + down) as u32)).start + (columns.start + across) as usize;
            self.samples[to..to + width].copy_from_slice(&earlier.samples[from..from + width]);
            if with_extras {
                self.extras.groups[to..to + width].copy_from_slice(&earlier.extras.groups[from..from + width]);
            }
        }
        let limit = std::mem::replace(&mut self.limit, earlier.limit);
        self.raise_limit(limit);
        if self.request.interior && !earlier.request.interior {
            self.forget(|sample| sample.count().is_none() && !sample.is_unresolved());
        }
    }

    /// The pixel of `earlier` that is this frame's top left one, if its samples hold here.
    fn shift_within(&self, earlier: &Self) -> Option<[i64; 2]> {
        let (ours, theirs) = (&self.request, &earlier.request);
        let limit_holds = match ours.iterations.limit() {
            Some(limit) => limit >= earlier.limit,
            None => theirs.iterations.limit().is_none(),
        };
        let alike = ours.pixel() == theirs.pixel() && ours.view.axes() == theirs.view.axes();
        if !limit_holds || !alike || ours.destination.is_some() || (ours.exact && !theirs.exact) {
            return None;
        }
        let corner = theirs.view.locate(&ours.view, ours.size.position([0.0; 2]));
        let [left, top] = theirs.size.centred([0.0; 2]);
        let height = f64::from(theirs.size.height());
        let shift = [corner[0] * height - left, top - corner[1] * height];
        let whole = |pixels: &f64| (pixels - pixels.round()).abs() < ALIGNMENT && pixels.abs() < f64::from(u32::MAX);
        shift.iter().all(whole).then(|| shift.map(|pixels| pixels.round() as i64))
    }
}
