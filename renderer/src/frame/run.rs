//! One frame's way through its stages.

use std::collections::VecDeque;
use std::sync::Arc;

use super::job::{Ticket, TileTask};
use super::supply::Supply;
use super::tiles::{self, Patch};
use super::{Frame, Progress, Request, auto_limit};
use crate::Sample;
use crate::kernel::Lattice;
use crate::orbit::{Anchor, Ending};

/// A tile's own points, or for `plane` above 0, one extra sample of each uneven pixel.
struct Tile {
    patch: Patch,
    plane: u32,
}

pub(super) struct Run {
    pub frame: Frame,
    pub fresh: Vec<Patch>,
    pub progress: Progress,
    view: Arc<Anchor>,
    waiting: VecDeque<Tile>,
    handed_out: Vec<(Ticket, Tile)>,
    /// Points in the queued stages, and how many of them are complete.
    points: usize,
    points_done: usize,
    work: u64,
}

impl Run {
    pub fn new(frame: Frame, supply: &mut Supply) -> Self {
        let mut run = Self {
            view: Arc::new(frame.request().anchor()),
            frame,
            fresh: Vec::new(),
            progress: Progress::default(),
            waiting: VecDeque::new(),
            handed_out: Vec::new(),
            points: 0,
            points_done: 0,
            work: 0,
        };
        run.require_reference(supply);
        run.enqueue(run.tiles(true), 0..=0);
        run.move_on(supply);
        run
    }

    pub fn stop(&mut self) {
        self.waiting.clear();
        self.handed_out.clear();
        self.progress.finished = true;
    }

    pub fn require_reference(&mut self, supply: &mut Supply) {
        let (request, limit) = (self.frame.request(), self.frame.limit);
        let allowance = if self.is_automatic() { limit.max(auto_limit::ORBIT_ALLOWANCE) } else { limit };
        let destination = request.destination.clone().map(|(view, size)| Request::new(view, size).anchor());
        supply.require(&self.view, destination, limit, allowance);
        if let Some(reference) = supply.reference().filter(|_| self.is_automatic())
            && reference.validity.ending != Ending::Limit
            && reference.validity.anchor.suits(&self.view)
        {
            self.frame.raise_limit(auto_limit::for_orbit(reference.validity.length));
        }
    }

    /// Hands out the first waiting tile that shares no point with a coarser one still out.
    /// A tile with nothing left to compute is completed instead, which gives `Some(None)`.
    pub fn hand_out(&mut self, ticket: Ticket, supply: &mut Supply) -> Option<Option<TileTask>> {
        let stride = self.waiting.front()?.patch.stride;
        let blocks = |out: &Patch, tile: &Tile| out.stride > stride && out.overlaps(&tile.patch);
        let is_free = |tile: &Tile| !self.handed_out.iter().any(|(_, out)| blocks(&out.patch, tile));
        let index = self.waiting.iter().take_while(|tile| tile.patch.stride == stride).position(is_free)?;
        let tile = self.waiting.remove(index)?;
        let samples = match tile.plane {
            0 => self.frame.read(&tile.patch),
            plane => self.frame.read_extras(&tile.patch, plane),
        };
        if samples.iter().all(|sample| sample.is_known()) {
            self.complete(tile.patch, tile.plane == 0, supply);
            return Some(None);
        }
        let task = self.task(&tile, samples);
        self.handed_out.push((ticket, tile));
        Some(Some(task))
    }

    pub fn awaits(&self, ticket: Ticket) -> bool {
        self.handed_out.iter().any(|(ours, _)| *ours == ticket)
    }

    pub fn take_back(&mut self, ticket: Ticket) {
        if let Some(tile) = self.take_handed_out(ticket) {
            self.waiting.push_front(tile);
        }
    }

    pub fn deliver(&mut self, ticket: Ticket, samples: &[Sample], work: u64, supply: &mut Supply) {
        let Some(Tile { patch, plane }) = self.take_handed_out(ticket) else { return };
        match plane {
            0 => self.frame.write(&patch, samples),
            plane => self.frame.write_extras(&patch, plane, samples),
        }
        self.work += work;
        self.complete(patch, true, supply);
    }

    fn is_automatic(&self) -> bool {
        self.frame.request().iterations.limit().is_none()
    }

    fn tiles(&self, first_stage: bool) -> Vec<Patch> {
        let request = self.frame.request();
        tiles::queue(request.size, &self.frame.rows.computed, request.focus, first_stage)
    }

    fn enqueue(&mut self, patches: Vec<Patch>, planes: std::ops::RangeInclusive<u32>) {
        let of_plane = |plane| patches.iter().map(move |patch| Tile { patch: patch.clone(), plane });
        self.waiting = planes.flat_map(of_plane).collect();
        (self.points, self.points_done) = (self.waiting.iter().map(|tile| tile.patch.area()).sum(), 0);
    }

    fn take_handed_out(&mut self, ticket: Ticket) -> Option<Tile> {
        let index = self.handed_out.iter().position(|(ours, _)| *ours == ticket)?;
        Some(self.handed_out.swap_remove(index).1)
    }

    fn task(&self, &Tile { ref patch, plane }: &Tile, samples: Vec<Sample>) -> TileTask {
        let request = self.frame.request();
        let corner = [patch.columns.start, patch.rows.start].map(|point| f64::from(point * patch.stride) + 0.5);
        let lattice =
            Lattice::new(request.size.centred(corner), patch.stride, patch.columns.len(), request.view.axes());
        TileTask {
            view: self.view.clone(),
            limit: self.frame.limit,
            lattice: Lattice { plane, ..lattice },
            fill: patch.stride == 1 && plane == 0 && !request.exact && !request.interior,
            interior: request.interior,
            samples,
        }
    }

    fn complete(&mut self, patch: Patch, is_news: bool, supply: &mut Supply) {
        self.points_done += patch.area();
        if self.progress.surveyed {
            // The extra samples are counted as if every second pixel wanted them.
            let (share, extra) =
                (self.points_done as f64 / self.points as f64, f64::from(self.frame.request().samples() - 1));
            self.progress.share = if self.progress.sharp { 2.0 + share * extra } else { 2.0 * share } / (2.0 + extra);
        }
        if self.progress.surveyed && is_news {
            let reflection = self.frame.rows.reflection(&patch.pixel_rows());
            let mirrored = Patch { rows: Patch::within(patch.stride, 0..0, reflection).rows, ..patch.clone() };
            self.fresh.extend([patch, mirrored].into_iter().filter(|patch| patch.area() > 0));
        }
        self.move_on(supply);
    }

    /// Once the queued stages are complete, repeats the first with a higher limit, queues the next, or ends.
    fn move_on(&mut self, supply: &mut Supply) {
        while self.points_done == self.points && !self.progress.finished {
            let (request, rows) = (self.frame.request(), &self.frame.rows);
            if self.progress.sharp {
                (self.progress.share, self.progress.finished) = (1.0, true);
                supply.cancel();
            } else if self.progress.surveyed {
                self.progress.sharp = true;
                let patches = tiles::of_pixels(request.size, &rows.computed, request.focus);
                self.enqueue(patches, 1..=request.samples() - 1);
            } else if let Some(limit) = self.raised_limit() {
                self.frame.raise_limit(limit);
                self.require_reference(supply);
                self.enqueue(self.tiles(true), 0..=0);
            } else {
                let stride = tiles::first_stride(request.size, &rows.computed);
                self.fresh.push(Patch::within(stride, 0..request.size.width(), self.frame.rows()));
                self.progress.surveyed = true;
                self.enqueue(self.tiles(false), 0..=0);
            }
        }
    }

    fn raised_limit(&self) -> Option<u64> {
        self.is_automatic()
            .then(|| auto_limit::raised(self.frame.limit, &self.frame.probes(self.frame.request().size), self.work))?
    }
}
