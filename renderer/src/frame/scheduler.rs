//! The state machine that hands out jobs and takes their results. It has no thread and no clock.

use std::collections::VecDeque;
use std::sync::Arc;

use super::job::{Job, Outcome, Report, Task, Ticket, TileTask};
use super::supply::Supply;
use super::tiles::{self, Patch};
use super::{Frame, Request, auto_limit};
use crate::kernel::Lattice;
use crate::orbit::{Anchor, Ending};
use crate::{Error, Sample};

/// How far a frame has come.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Steps of the reference orbit so far, while the pixels wait for it.
    pub orbit: Option<u64>,
    /// Whether the first stage is complete, and with it the choice of an automatic limit.
    pub surveyed: bool,
    /// The share of the tiles' points that is complete, from 0 to 1.
    pub share: f64,
    /// The sum of the escape counts computed for this frame, skipped iterations included.
    pub iterations: f64,
    /// Whether nothing is left to do: the frame is complete, has failed or was stopped.
    pub finished: bool,
    /// Why the frame could not be completed.
    pub error: Option<Error>,
}

/// Renders one frame after another, reusing the reference and the samples where they still hold.
///
/// An executor takes jobs from [`Self::next_job`], runs each on a [`crate::Worker`] for as long as
/// [`Self::wants`] it, and passes the outcomes to [`Self::submit`].
#[derive(Default)]
pub struct Scheduler {
    run: Option<Run>,
    supply: Supply,
    tickets: u64,
    spare_storage: Vec<Sample>,
}

struct Run {
    frame: Frame,
    view: Arc<Anchor>,
    waiting: VecDeque<Patch>,
    handed_out: Vec<(Ticket, Patch)>,
    fresh: Vec<Patch>,
    points_left: usize,
    points: usize,
    probe_work: u64,
    progress: Progress,
}

impl Scheduler {
    /// Starts a frame, and gives up the one in progress.
    pub fn start(&mut self, request: Request) {
        let view = Arc::new(request.anchor());
        let limit = request.iterations.limit().unwrap_or(auto_limit::LEAST);
        let mut frame = Frame::new(request, limit, std::mem::take(&mut self.spare_storage));
        if let Some(earlier) = self.run.take() {
            frame.inherit(&earlier.frame);
            self.spare_storage = earlier.frame.into_storage();
        }
        let mut run = Run {
            frame,
            view,
            waiting: VecDeque::new(),
            handed_out: Vec::new(),
            fresh: Vec::new(),
            points_left: 0,
            points: 0,
            probe_work: 0,
            progress: Progress::default(),
        };
        run.enqueue(true);
        run.require_reference(&mut self.supply);
        run.move_on(&mut self.supply);
        self.run = Some(run);
    }

    /// Gives up the frame in progress. What has been computed stays.
    pub fn stop(&mut self) {
        self.supply.cancel();
        if let Some(run) = &mut self.run {
            run.waiting.clear();
            run.handed_out.clear();
            run.progress.finished = true;
        }
    }

    /// The next job, if one can start now. More may follow any call to [`Self::submit`].
    pub fn next_job(&mut self) -> Option<Job> {
        let run = self.run.as_mut()?;
        self.tickets += 1;
        let ticket = Ticket(self.tickets);
        loop {
            if self.supply.awaited().is_some() {
                return self.supply.hand_out(ticket).map(|task| Job { ticket, task, reference: None });
            }
            let tile = run.take_free_tile()?;
            let samples = run.frame.read(&tile);
            if samples.iter().all(|sample| sample.is_known()) {
                run.complete(tile, &mut self.supply);
                continue;
            }
            let task = Task::Tile(run.task(&tile, samples));
            run.handed_out.push((ticket, tile));
            return Some(Job { ticket, task, reference: self.supply.reference().cloned() });
        }
    }

    /// Whether this job's result would still be used.
    pub fn wants(&self, ticket: Ticket) -> bool {
        self.supply.awaits(ticket) || self.run.iter().flat_map(|run| &run.handed_out).any(|(ours, _)| *ours == ticket)
    }

    /// Takes a worker's outcome. One that is no longer wanted is dropped.
    pub fn submit(&mut self, Outcome { ticket, report }: Outcome) {
        let wanted = self.wants(ticket);
        let Some(run) = self.run.as_mut().filter(|_| wanted) else { return };
        match report {
            Report::OrbitReached(reached) => self.supply.note_progress(reached),
            Report::Orbit(reference) => {
                self.supply.deliver(reference);
                run.require_reference(&mut self.supply);
            }
            Report::Tile { samples, iterations, work } => {
                let Some(tile) = run.take_handed_out(ticket) else { return };
                run.frame.write(&tile, &samples);
                run.progress.iterations += iterations;
                run.probe_work += work;
                run.complete(tile, &mut self.supply);
            }
            Report::OrbitTooLong | Report::Unreadable => {
                let too_long = matches!(report, Report::OrbitTooLong);
                run.progress.error = Some(if too_long { Error::OrbitTooLong } else { Error::Message });
                self.stop();
            }
        }
    }

    /// Takes back a job whose worker was lost, to hand it out again.
    pub fn abandon(&mut self, ticket: Ticket) {
        if self.supply.awaits(ticket) {
            self.supply.take_back();
        } else if let Some(run) = &mut self.run
            && let Some(tile) = run.take_handed_out(ticket)
        {
            run.waiting.push_front(tile);
        }
    }

    /// The latest frame, finished or not.
    pub fn frame(&self) -> Option<&Frame> {
        self.run.as_ref().map(|run| &run.frame)
    }

    /// How far the latest frame has come.
    pub fn progress(&self) -> Progress {
        match &self.run {
            Some(run) => Progress { orbit: self.supply.awaited(), ..run.progress.clone() },
            None => Progress { finished: true, ..Progress::default() },
        }
    }

    /// The parts of the latest frame that were completed since the last call.
    pub fn take_patches(&mut self) -> Vec<Patch> {
        self.run.as_mut().map(|run| std::mem::take(&mut run.fresh)).unwrap_or_default()
    }
}

impl Run {
    fn is_automatic(&self) -> bool {
        self.frame.request().iterations.limit().is_none()
    }

    fn enqueue(&mut self, first_stage: bool) {
        let request = self.frame.request();
        self.waiting = tiles::queue(request.size, &self.frame.rows.computed, request.focus, first_stage);
        self.points = self.waiting.iter().map(Patch::area).sum();
        self.points_left = self.points;
    }

    fn require_reference(&mut self, supply: &mut Supply) {
        let limit = self.frame.limit;
        let allowance = if self.is_automatic() { limit.max(auto_limit::ORBIT_ALLOWANCE) } else { limit };
        supply.require(&self.view, limit, allowance);
        if let Some(reference) = supply.reference().filter(|_| self.is_automatic() && supply.awaited().is_none())
            && reference.validity.ending != Ending::Limit
        {
            self.frame.raise_limit(auto_limit::for_orbit(reference.validity.length));
        }
    }

    /// The first waiting tile that shares no point with a coarser one still out.
    fn take_free_tile(&mut self) -> Option<Patch> {
        let stride = self.waiting.front()?.stride;
        let is_free = |tile: &Patch| !self.handed_out.iter().any(|(_, out)| out.stride > stride && out.overlaps(tile));
        let index = self.waiting.iter().take_while(|tile| tile.stride == stride).position(is_free)?;
        self.waiting.remove(index)
    }

    fn take_handed_out(&mut self, ticket: Ticket) -> Option<Patch> {
        let index = self.handed_out.iter().position(|(ours, _)| *ours == ticket)?;
        Some(self.handed_out.swap_remove(index).1)
    }

    fn task(&self, tile: &Patch, samples: Vec<Sample>) -> TileTask {
        let request = self.frame.request();
        let corner = [tile.columns.start, tile.rows.start].map(|point| f64::from(point * tile.stride) + 0.5);
        let lattice = Lattice::new(request.size.centred(corner), tile.stride, tile.columns.len(), request.view.axes());
        let fill = tile.stride == 1 && !request.exact;
        TileTask { view: self.view.clone(), limit: self.frame.limit, lattice, fill, samples }
    }

    fn complete(&mut self, tile: Patch, supply: &mut Supply) {
        self.points_left -= tile.area();
        if self.progress.surveyed {
            self.progress.share = 1.0 - self.points_left as f64 / self.points as f64;
            let reflection = self.frame.rows.reflection(&tile.pixel_rows());
            let mirrored = Patch { rows: Patch::within(tile.stride, 0..0, reflection).rows, ..tile.clone() };
            self.fresh.extend([tile, mirrored].into_iter().filter(|patch| patch.area() > 0));
        }
        self.move_on(supply);
    }

    /// Once the queued stages are complete, repeats the first with a higher limit, queues the rest, or ends.
    fn move_on(&mut self, supply: &mut Supply) {
        if self.points_left == 0 && !self.progress.surveyed {
            let raised = || auto_limit::raised(self.frame.limit, &self.frame.probes(), self.probe_work);
            if let Some(limit) = self.is_automatic().then(raised).flatten() {
                self.frame.raise_limit(limit);
                self.require_reference(supply);
                return self.enqueue(true);
            }
            let size = self.frame.request().size;
            let stride = tiles::first_stride(size, &self.frame.rows.computed);
            self.fresh.push(Patch::within(stride, 0..size.width(), self.frame.rows()));
            self.progress.surveyed = true;
            self.enqueue(false);
        }
        if self.points_left == 0 {
            (self.progress.share, self.progress.finished) = (1.0, true);
            supply.cancel();
        }
    }
}
