//! The samples of one frame, finished or not.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::area::Area;
use super::block::{Block, Standard};
use super::excerpt::Excerpt;
use super::extras::{Extras, PlacedExtras};
use super::grid::Grid;
use super::patch::Patch;
use super::request::Request;
use super::rows::Rows;
use super::stages;
use crate::{Sample, Size};

/// How far one cell of the last stage is antialiased.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Antialiasing {
    pub extras: Option<Arc<Extras>>,
    /// The pixels for which those are up to date.
    pub area: Area,
}

/// A request and what has been computed of it. A clone shares the samples, so it is quick to make.
#[derive(Clone)]
pub struct Frame {
    request: Request,
    pub(crate) rows: Rows,
    pub(super) limit: u64,
    /// Whether its cost has stopped an automatic limit. A pan keeps this, since samples that it inherits seem to be
    /// free.
    pub(crate) is_limit_too_dear: bool,
    /// The complete survey of its place, if it has one.
    pub(crate) survey: Option<Arc<Frame>>,
    /// From coarse to fine. There are at least two, and each repeats the samples of the one before.
    pub(crate) stages: Vec<Grid>,
    /// For each cell of the last stage.
    pub(super) antialiasing: Vec<Antialiasing>,
    /// Computed rows that [`Self::row`] has put together since the last change.
    lines: OnceLock<Arc<[OnceLock<Vec<Sample>>]>>,
}

impl Frame {
    pub(super) fn blank(request: Request, rows: Rows, limit: u64, last_cell: Option<Area>) -> Self {
        let stages = stages::plan(&request, &rows.computed, last_cell);
        let antialiasing = vec![Antialiasing::default(); stages[stages.len() - 1].len()];
        Self {
            request,
            rows,
            limit,
            is_limit_too_dear: false,
            survey: None,
            stages,
            antialiasing,
            lines: OnceLock::new(),
        }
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

    /// The samples of row `y` of the image, left to right. The frame keeps this copy of them, unlike [`Self::points`].
    ///
    /// # Panics
    /// If `y` is not in [`Self::rows`].
    pub fn row(&self, y: u32) -> &[Sample] {
        assert!(self.rows.wanted.contains(&y), "row {y} is not in this frame");
        let lines = self.lines.get_or_init(|| self.rows.computed.clone().map(|_| OnceLock::new()).collect());
        let line = &lines[self.rows.source(1, y as i32) as usize - self.rows.computed.start as usize];
        line.get_or_init(|| self.points(&Patch::within(1, 0..self.request.size.width(), y..y + 1)))
    }

    /// The samples of a patch, row by row. In a coarse stage, a mirrored row takes the nearest that the stage has.
    ///
    /// # Panics
    /// If the patch is not within the frame, or belongs to no stage of it.
    pub fn points(&self, patch: &Patch) -> Vec<Sample> {
        let mut samples = Vec::new();
        let area = self.checked_area(patch);
        self.excerpt(patch.stride, self.rows.sources(patch.stride, area)).read_wanted(area, &mut samples);
        samples
    }

    /// All points of the first stage.
    pub fn first_stage(&self) -> Patch {
        Patch::within(self.stages[0].stride, 0..self.request.size.width(), self.rows())
    }

    pub(crate) fn checked_area(&self, patch: &Patch) -> Area {
        let whole = Patch::within(patch.stride, 0..self.request.size.width(), self.rows());
        assert!(patch.area() == 0 || Area::of(&whole).contains(Area::of(patch)), "{patch:?} is not in this frame");
        Area::of(patch)
    }

    pub(crate) fn standard(&self) -> Standard {
        Standard { limit: self.limit, interior: self.request.interior, wanted_channels: self.request.wanted_channels }
    }

    /// The stage that has every pixel.
    pub(crate) fn pixels(&self) -> &Grid {
        &self.stages[self.stages.len() - 1]
    }

    /// The computed samples of the first stage, an even spread over the middle `size` of the picture.
    pub(crate) fn probes(&self, size: Size) -> Vec<Sample> {
        let middle = |whole: u32, part: u32| whole.saturating_sub(part) / 2..whole - whole.saturating_sub(part) / 2;
        let (whole, first) = (self.request.size, &self.stages[0]);
        let pixels = Area::new(&middle(whole.width(), size.width()), &middle(whole.height(), size.height()));
        let (area, mut samples) = (pixels.restrided(1, first.stride).meet(first.points), Vec::new());
        self.excerpt(first.stride, area).read(area, &mut samples);
        samples
    }

    /// The samples of the whole first stage, with those of mirrored rows.
    pub(crate) fn first_samples(&self) -> Vec<Sample> {
        self.points(&self.first_stage())
    }

    /// All that is known of some computed points.
    pub(crate) fn excerpt(&self, stride: u32, area: Area) -> Excerpt {
        let area = area.meet(self.pixels().points.restrided(1, stride));
        let standard = self.standard();
        let cells = |grid: &Grid| grid.cells(area.restrided(stride, grid.stride));
        // The finest stage that is done here knows all that the coarser ones do. If it has this stride, it knows all.
        let is_done = |grid: &Grid| grid.stride >= stride && cells(grid).all(|cell| grid.is_done(cell, standard));
        let coarsest = self.stages.iter().rposition(is_done);
        let needed = match coarsest {
            Some(stage) if self.stages[stage].stride == stride => stage..stage + 1,
            _ => coarsest.unwrap_or(0)..self.stages.len(),
        };
        let blocks =
            self.stages[needed].iter().flat_map(|grid| cells(grid).filter_map(|cell| grid.blocks[cell].clone()));
        Excerpt { stride, area, rows: self.rows.clone(), standard, blocks: blocks.collect(), extras: Vec::new() }
    }

    /// All that painting these wanted points takes: their neighbours and their extra samples too.
    pub(crate) fn excerpt_to_paint(&self, stride: u32, areas: &[Area]) -> Excerpt {
        let sources = |border: fn(Area) -> Area| {
            let sources =
                areas.iter().filter(|area| !area.is_empty()).map(|&area| self.rows.sources(stride, border(area)));
            sources.reduce(|one, other| Area {
                top: one.top.min(other.top),
                bottom: one.bottom.max(other.bottom),
                ..one
            })
        };
        let mut excerpt = self.excerpt(stride, sources(Area::with_border).unwrap_or_default());
        if stride == 1 && self.request.samples() > 1 {
            let cells = self.pixels().cells(sources(|area| area).unwrap_or_default());
            excerpt.extras = cells.filter_map(|cell| self.extras(cell)).collect();
        }
        excerpt
    }

    /// The extra samples of a cell of the last stage, as far as they still hold.
    pub(crate) fn extras(&self, cell: usize) -> Option<PlacedExtras> {
        let extras = PlacedExtras { cell: self.pixels().whole(cell), extras: self.antialiasing[cell].extras.clone()? };
        extras.meets(self.standard()).then_some(extras)
    }

    /// Whether nothing is left to antialias in a cell of the last stage.
    pub(crate) fn is_antialiased(&self, cell: usize) -> bool {
        let Antialiasing { extras, area } = &self.antialiasing[cell];
        area.contains(self.pixels().area(cell))
            && extras.as_ref().is_none_or(|extras| extras.shortfall.meets(self.standard()))
    }

    pub(crate) fn set_block(&mut self, stage: usize, cell: usize, block: Block) {
        debug_assert_eq!((block.stride, block.area), (self.stages[stage].stride, self.stages[stage].area(cell)));
        self.stages[stage].blocks[cell] = Some(block);
        self.lines.take();
        if stage + 1 == self.stages.len() {
            // New samples can make their neighbours uneven.
            for cell in self.pixels().around(cell) {
                self.antialiasing[cell].area = Area::default();
            }
        }
    }

    pub(crate) fn set_extras(&mut self, cell: usize, extras: Option<Arc<Extras>>) {
        self.antialiasing[cell] = Antialiasing { extras, area: self.pixels().area(cell) };
    }

    /// The samples that reached the old limit count as unknown from now on.
    pub(crate) fn raise_limit(&mut self, limit: u64) {
        self.limit = self.limit.max(limit);
        self.lines.take();
    }
}
