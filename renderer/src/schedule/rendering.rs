//! One frame's way through its stages.
//!
//! It has up to four phases, and each waits for the one before. The survey of its place, if it has one, is repeated
//! until the limit is high enough. So is the first stage, unless the survey has seen all of it. The later stages
//! overlap: a cell can start once the coarser cells under it are done. Antialiasing comes last.

use std::collections::VecDeque;
use std::sync::Arc;

use super::handouts::Handouts;
use super::limit::doubling::{self, Finding};
use super::limit::lookahead::Lookahead;
use super::limit::trial::Trial;
use super::progress::Progress;
use super::reference_cache::ReferenceCache;
use crate::frame::{Area, Block, Extras, Remains};
use crate::reference::anchor::{Anchor, Ending};
use crate::work::{AntialiasingTask, Effort, LookaheadResult, LookaheadTask, PointsTask, Scene, Task, Ticket};
use crate::{Frame, Patch, Request, limits};

/// For the share that is done, one pixel in so many is taken to be uneven.
const PIXELS_PER_UNEVEN: f64 = 2.0;

/// One cell of one stage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tile {
    pub stage: usize,
    pub cell: usize,
}

/// What came of asking for a job.
#[allow(clippy::large_enum_variant, reason = "it is taken apart at once, and a box would cost time under the lock")]
pub(super) enum Offer {
    Job(Task, Arc<Scene>),
    /// The next tile had nothing left to compute, so it is complete.
    Skipped(Tile),
    Nothing,
}

pub(super) struct Rendering {
    /// The one that is being computed: the survey, and then the one that was asked for.
    pub frame: Frame,
    /// The one that was asked for, while it waits for its survey.
    after_survey: Option<Frame>,
    pub progress: Progress,
    /// For each tile, whether it has had its turn. One that came complete from an earlier frame waits for that too.
    pub complete: Vec<Vec<bool>>,
    /// For [`super::Scheduler::take_patches`].
    pub fresh: Vec<Patch>,
    /// The cells of an earlier frame that this one has no use for.
    remains: Vec<Remains>,
    /// What the reference has to serve.
    anchor: Anchor,
    lookahead: Option<Lookahead>,
    /// Made anew for each limit and each reference.
    scene: Option<Arc<Scene>>,
    waiting: VecDeque<Tile>,
    handed_out: Handouts<Tile>,
    /// Points in this phase, and how many of them are complete.
    points: usize,
    points_done: usize,
    /// The fuel that the first stage has taken.
    work: u64,
}

impl Rendering {
    pub fn new(frame: Frame, remains: Vec<Remains>, references: &mut ReferenceCache) -> Self {
        let mut rendering = Self::unbegun(frame, remains);
        if let Some(survey) = rendering.frame.request().survey_request().filter(|_| rendering.frame.survey.is_none()) {
            let limit = doubling::first(survey.iterations);
            let survey = Frame::after(None, survey, limit, &mut Vec::new());
            rendering.after_survey = Some(std::mem::replace(&mut rendering.frame, survey));
        }
        rendering.begin_frame(references);
        rendering.move_on(references);
        rendering
    }

    /// For a frame that was read from a file. If that is complete, it needs no reference.
    pub fn resumed(frame: Frame, references: &mut ReferenceCache) -> Self {
        if !frame.is_complete() {
            return Self::new(frame, Vec::new(), references);
        }
        references.cancel();
        let mut rendering = Self::unbegun(frame, Vec::new());
        rendering.complete = rendering.frame.stages.iter().map(|grid| vec![true; grid.len()]).collect();
        rendering.progress = Progress { sharp: true, share: 1.0, finished: true, ..Progress::default() };
        rendering.announce_first_stage();
        rendering.fresh.push(Patch::within(1, 0..rendering.frame.request().size.width(), rendering.frame.rows()));
        rendering
    }

    fn unbegun(frame: Frame, remains: Vec<Remains>) -> Self {
        Self {
            anchor: frame.request().anchor_with_survey(),
            frame,
            after_survey: None,
            lookahead: None,
            complete: Vec::new(),
            progress: Progress::default(),
            fresh: Vec::new(),
            remains,
            scene: None,
            waiting: VecDeque::new(),
            handed_out: Handouts::default(),
            points: 0,
            points_done: 0,
            work: 0,
        }
    }

    fn begin_frame(&mut self, references: &mut ReferenceCache) {
        if let Some(survey) = self.frame.survey.clone() {
            self.frame.raise_limit(survey.limit());
            self.frame.is_limit_too_dear |= survey.is_limit_too_dear;
        }
        self.complete = self.frame.stages.iter().map(|grid| vec![false; grid.len()]).collect();
        self.work = 0;
        self.require_reference(references);
        self.enqueue(0..1);
    }

    /// The frame that was asked for.
    pub fn wanted_frame(&self) -> &Frame {
        self.after_survey.as_ref().unwrap_or(&self.frame)
    }

    /// That frame, and the cells that it had no use for.
    pub fn into_parts(self) -> (Frame, Vec<Remains>) {
        (self.after_survey.unwrap_or(self.frame), self.remains)
    }

    pub fn stop(&mut self) {
        self.waiting.clear();
        self.handed_out = Handouts::default();
        self.lookahead = None;
        self.progress.finished = true;
    }

    pub fn require_reference(&mut self, references: &mut ReferenceCache) {
        let (request, limit) = (self.frame.request(), self.frame.limit());
        let unasked = doubling::ORBIT_ALLOWANCE.min(self.anchor.longest_unasked_orbit());
        let allowance = if self.is_automatic() { limit.max(unasked) } else { limit };
        let destination = request.destination.clone().map(|(view, size)| Request::new(view, size).anchor());
        self.scene = None;
        references.require(&self.anchor, destination, limit, allowance);
        if let Some(reference) = references.reference().filter(|_| self.is_automatic())
            && reference.validity.ending != Ending::Limit
            && reference.validity.anchor.suits(&self.anchor)
        {
            self.frame.raise_limit(doubling::for_orbit(reference.validity.lead));
        }
    }

    /// Offers the first waiting tile of the coarsest stage whose coarser points are all known.
    pub fn offer(&mut self, ticket: Ticket, references: &mut ReferenceCache) -> Offer {
        if let Some(Trial { limit, ids }) = self.lookahead.as_mut().and_then(|lookahead| lookahead.hand_out(ticket)) {
            let first = &self.frame.stages[0];
            let task = Task::Lookahead(LookaheadTask { stride: first.stride, area: first.points, ids });
            return Offer::Job(task, Arc::new(self.new_scene(references).for_lookahead(limit)));
        }
        let stage = self.waiting.front().map(|tile| tile.stage);
        let mut candidates = self.waiting.iter().take_while(|tile| Some(tile.stage) == stage);
        let index = candidates.position(|&tile| self.is_unblocked(tile));
        let Some(tile) = index.and_then(|index| self.waiting.remove(index)) else { return Offer::Nothing };
        let Some(task) = (if self.progress.sharp { self.antialiasing_task(tile) } else { self.points_task(tile) })
        else {
            self.note_complete(tile, !self.progress.sharp, references);
            return Offer::Skipped(tile);
        };
        self.handed_out.add(ticket, tile);
        let scene = self.scene.take().unwrap_or_else(|| Arc::new(self.new_scene(references)));
        Offer::Job(task, self.scene.insert(scene).clone())
    }

    fn new_scene(&self, references: &ReferenceCache) -> Scene {
        Scene::new(&self.frame, self.frame.request().anchor(), references.reference().cloned())
    }

    pub fn awaits(&self, ticket: Ticket) -> bool {
        self.handed_out.has(ticket) || self.lookahead.as_ref().is_some_and(|lookahead| lookahead.awaits(ticket))
    }

    pub fn take_back(&mut self, ticket: Ticket) {
        if let Some(tile) = self.handed_out.take(ticket) {
            // Before those of its own stage, but after coarser ones that it may be waiting for.
            self.waiting.insert(self.waiting.partition_point(|other| other.stage < tile.stage), tile);
        } else if let Some(lookahead) = &mut self.lookahead {
            lookahead.take_back(ticket);
        }
    }

    pub fn deliver_lookahead(&mut self, ticket: Ticket, result: LookaheadResult, references: &mut ReferenceCache) {
        if let Some(lookahead) = &mut self.lookahead {
            lookahead.deliver(ticket, result);
            self.move_on(references);
        }
    }

    pub fn deliver_points(
        &mut self,
        ticket: Ticket,
        block: Block,
        effort: Effort,
        references: &mut ReferenceCache,
    ) -> Option<Tile> {
        let tile = self.handed_out.take(ticket)?;
        self.frame.set_block(tile.stage, tile.cell, block);
        self.progress.iterations += effort.iterations;
        self.work += effort.work;
        self.note_complete(tile, true, references);
        Some(tile)
    }

    /// Returns the tile if its pixels have changed.
    pub fn deliver_extras(
        &mut self,
        ticket: Ticket,
        extras: Option<Arc<Extras>>,
        effort: Effort,
        references: &mut ReferenceCache,
    ) -> Option<Tile> {
        let (tile, is_news) = (self.handed_out.take(ticket)?, extras.is_some());
        self.frame.set_extras(tile.cell, extras);
        self.progress.iterations += effort.iterations;
        self.note_complete(tile, is_news, references);
        is_news.then_some(tile)
    }

    /// A tile's points, and their mirror image if it is in the frame.
    pub fn areas(&self, Tile { stage, cell }: Tile) -> impl Iterator<Item = Area> + use<> {
        let grid = &self.frame.stages[stage];
        [grid.area(cell), self.frame.rows.reflection(grid.stride, grid.area(cell))]
            .into_iter()
            .filter(|area| !area.is_empty())
    }

    /// Whether a cell of the last stage has all the samples that it will get.
    pub fn is_final(&self, cell: usize) -> bool {
        let is_sampled = self.complete[self.complete.len() - 1][cell];
        is_sampled && (self.frame.request().samples() == 1 || (self.progress.sharp && self.frame.is_antialiased(cell)))
    }

    fn is_automatic(&self) -> bool {
        self.frame.request().iterations.limit().is_none()
    }

    fn is_unblocked(&self, Tile { stage, cell }: Tile) -> bool {
        let Some(coarser) = stage.checked_sub(1) else { return true };
        let (ours, theirs) = (&self.frame.stages[stage], &self.frame.stages[coarser]);
        theirs.cells(ours.area(cell).restrided(ours.stride, theirs.stride)).all(|cell| self.complete[coarser][cell])
    }

    fn points_task(&mut self, Tile { stage, cell }: Tile) -> Option<Task> {
        let (grid, request) = (&self.frame.stages[stage], self.frame.request());
        let is_last = stage + 1 == self.frame.stages.len();
        (!grid.is_done(cell, self.frame.standard())).then(|| {
            Task::Points(PointsTask {
                excerpt: self.frame.excerpt(grid.stride, grid.area(cell)),
                fill: is_last && !request.exact && !request.interior && request.view.fractal.can_be_filled(),
                remains: if is_last { self.remains.pop() } else { None },
            })
        })
    }

    fn antialiasing_task(&self, Tile { cell, .. }: Tile) -> Option<Task> {
        (!self.frame.is_antialiased(cell)).then(|| {
            let (grid, per_pixel) = (self.frame.pixels(), self.frame.request().samples() as usize - 1);
            let mut excerpt = self.frame.excerpt(1, grid.area(cell).with_border());
            excerpt.extras.extend(self.frame.extras(cell));
            Task::Antialiasing(AntialiasingTask { cell: grid.whole(cell), area: grid.area(cell), excerpt, per_pixel })
        })
    }

    /// Queues these stages in turn, each outward from the focus. Cells that an earlier frame has on screen come last.
    fn enqueue(&mut self, stages: std::ops::Range<usize>) {
        let (frame, request) = (&self.frame, self.frame.request());
        let [x, y] = request.size.pixel(request.focus);
        self.points = frame.stages[stages.clone()].iter().map(|grid| grid.points.len()).sum();
        self.points_done = 0;
        for (stage, grid) in stages.clone().zip(&frame.stages[stages]) {
            // One number for each cell, since that sorts fastest.
            let rank = |cell: usize| {
                let (area, half_stride) = (grid.area(cell), f64::from(grid.stride) / 2.0);
                let (across, down) = (
                    f64::from(area.left + area.right) * half_stride - x,
                    f64::from(area.top + area.bottom) * half_stride - y,
                );
                let is_inherited = grid.is_done(cell, frame.standard());
                u64::from(is_inherited) << 63
                    | u64::from(((across * across + down * down) as f32).abs().to_bits()) << 32
                    | cell as u64
            };
            let mut ranks: Vec<u64> = (0..grid.len()).map(rank).collect();
            ranks.sort_unstable();
            self.waiting.extend(ranks.into_iter().map(|rank| Tile { stage, cell: rank as u32 as usize }));
        }
    }

    fn note_complete(&mut self, tile: Tile, is_news: bool, references: &mut ReferenceCache) {
        let grid = &self.frame.stages[tile.stage];
        self.complete[tile.stage][tile.cell] = true;
        self.points_done += grid.area(tile.cell).len();
        debug_assert!(self.points_done <= self.points, "a tile completes once in each phase");
        if self.progress.surveyed {
            let share = self.points_done as f64 / self.points as f64;
            let extra = f64::from(self.frame.request().samples() - 1) / PIXELS_PER_UNEVEN;
            self.progress.share = if self.progress.sharp { 1.0 + share * extra } else { share } / (1.0 + extra);
            // A first stage that has every pixel has been announced as a whole.
            if is_news && (self.progress.sharp || grid.stride < self.frame.stages[0].stride) {
                let patches = self.areas(tile).map(|area| area.to_patch(grid.stride));
                self.fresh.extend(patches);
            }
        }
        self.move_on(references);
    }

    /// Once the phase is complete, repeats the first stage with a higher limit, queues the next phase, or ends.
    fn move_on(&mut self, references: &mut ReferenceCache) {
        while self.points_done == self.points && !self.progress.finished {
            debug_assert!(self.waiting.is_empty() && self.handed_out.is_empty());
            let stages = self.frame.stages.len();
            if self.progress.sharp {
                self.progress.share = 1.0;
                self.progress.finished = true;
                references.cancel();
            } else if self.progress.surveyed {
                self.progress.sharp = true;
                if self.frame.request().samples() > 1 {
                    self.enqueue(stages - 1..stages);
                }
            } else {
                match self.judge_limit(references) {
                    None => return,
                    Some(Finding::RaiseTo(limit)) => {
                        self.frame.raise_limit(limit);
                        self.require_reference(references);
                        self.enqueue(0..1);
                    }
                    Some(finding) => {
                        self.frame.is_limit_too_dear = matches!(finding, Finding::TooDear);
                        self.end_first_stage(references);
                    }
                }
            }
        }
    }

    fn end_first_stage(&mut self, references: &mut ReferenceCache) {
        if let Some(wanted) = self.after_survey.take() {
            let survey = std::mem::replace(&mut self.frame, wanted);
            self.frame.survey = Some(Arc::new(survey));
            return self.begin_frame(references);
        }
        self.announce_first_stage();
        self.enqueue(1..self.frame.stages.len());
    }

    fn announce_first_stage(&mut self) {
        if !self.is_automatic() || self.frame.is_limit_too_dear {
            let samples = self.frame.first_samples();
            let undecided = samples.iter().filter(|sample| sample.is_unresolved()).count();
            self.progress.undecided = undecided as f64 / samples.len().max(1) as f64;
        }
        self.progress.surveyed = true;
        self.fresh.push(self.frame.first_stage());
    }

    /// What the complete first stage calls for; `None` while its lookahead runs.
    fn judge_limit(&mut self, references: &ReferenceCache) -> Option<Finding> {
        if let Some(lookahead) = &self.lookahead {
            let finding = lookahead.finding()?;
            self.lookahead = None;
            // A trial carries no channels, so rounding may let a probe escape there within the frame's own limit.
            let least = limits::ITERATIONS.min(2 * self.frame.limit());
            return Some(match finding {
                Finding::RaiseTo(limit) if limit <= self.frame.limit() => Finding::RaiseTo(least),
                other => other,
            });
        }
        let frame = &self.frame;
        if frame.is_limit_too_dear {
            return Some(Finding::TooDear);
        }
        let probes = frame.probes(frame.request().size);
        let is_within = frame.survey.as_ref().is_some_and(|survey| frame.request().lies_within(survey.request()));
        // A blank frame is worth more patience than the survey about it may have had.
        let is_surveyed = is_within && !doubling::is_blank(&probes);
        if !self.is_automatic() || is_surveyed {
            return Some(Finding::Enough);
        }
        let cut_short = references.reference().filter(|reference| reference.validity.ending == Ending::Limit);
        let highest = if cut_short.is_some() { self.anchor.longest_unasked_orbit() } else { limits::ITERATIONS };
        let finding = doubling::judge(frame.limit(), highest, &probes, self.work);
        let furthest = cut_short.map_or(highest, |reference| reference.validity.length);
        self.lookahead = match finding {
            Finding::Enough => Lookahead::for_bands(frame, self.work, furthest),
            Finding::RaiseTo(_) if doubling::calls_for_search(frame.request().view.formula(), &probes, self.work) => {
                Some(Lookahead::for_blank(frame, self.work, furthest, highest))
            }
            _ => None,
        };
        if self.lookahead.is_some() { self.judge_limit(references) } else { Some(finding) }
    }
}
