//! Runs jobs in short slices.

use std::sync::Arc;

use super::fill::Square;
use super::job::{Job, Outcome, Report, SharedReference, Task, Ticket, TileTask};
use crate::fuel::Fuel;
use crate::kernel::{BATCH, Batch, Route};
use crate::orbit::ReferenceBuilder;
use crate::{Sample, SimdLevel};

/// A long orbit reports how far it has come after this many slices.
const SLICES_BETWEEN_NEWS: u32 = 100;

/// Runs one job at a time. Keep it between jobs: it owns the kernels' memory.
pub struct Worker {
    level: SimdLevel,
    batch: Batch,
    job: Option<(Ticket, Work)>,
}

enum Work {
    Orbit { builder: Box<ReferenceBuilder>, slices: u32 },
    Tile(Box<TileWork>),
    Unreadable,
}

struct TileWork {
    task: TileTask,
    route: Route,
    /// Samples to compute in this round, and how many of them have been started.
    wanted: Vec<u32>,
    started: usize,
    /// Squares whose interiors wait for the second round.
    squares: Vec<Square>,
    iterations: f64,
    work: u64,
}

impl Default for Worker {
    fn default() -> Self {
        Self::new(SimdLevel::best())
    }
}

impl Worker {
    pub(crate) fn new(level: SimdLevel) -> Self {
        Self { level, batch: Batch::default(), job: None }
    }

    /// Takes a job, and drops the one in progress.
    pub fn begin(&mut self, job: Job) {
        let work = match (job.task, job.reference.map(|shared| shared.data()).transpose()) {
            (_, Err(_)) => Work::Unreadable,
            (Task::Orbit { anchor, limit }, _) => {
                Work::Orbit { builder: Box::new(ReferenceBuilder::new(anchor, limit)), slices: 0 }
            }
            (Task::Tile(task), Ok(reference)) => {
                self.batch.begin(&[]);
                let route = Route::new(&task.view, task.limit, reference).with_multipliers(task.interior);
                Work::Tile(Box::new(TileWork::new(task, route)))
            }
        };
        self.job = Some((job.ticket, work));
    }

    /// The job in progress.
    pub fn ticket(&self) -> Option<Ticket> {
        self.job.as_ref().map(|(ticket, _)| *ticket)
    }

    /// Drops the job in progress.
    pub fn cancel(&mut self) {
        self.job = None;
    }

    /// Works for about a millisecond at most. Pass every outcome to the scheduler.
    pub fn advance(&mut self) -> Option<Outcome> {
        let (ticket, work) = self.job.as_mut()?;
        let mut fuel = Fuel::slice();
        let report = match work {
            Work::Unreadable => Report::Unreadable,
            Work::Tile(tile) => tile.advance(self.level, &mut self.batch, &mut fuel)?,
            Work::Orbit { builder, slices } => match builder.advance(self.level, &mut fuel) {
                Ok(Some(reference)) => Report::Orbit(Arc::new(SharedReference::new(*ticket, reference))),
                Err(_) => Report::OrbitTooLong,
                Ok(None) => {
                    *slices = (*slices + 1) % SLICES_BETWEEN_NEWS;
                    (*slices == 0).then(|| Report::OrbitReached(builder.length()))?
                }
            },
        };
        let outcome = Outcome { ticket: *ticket, report };
        if outcome.is_final() {
            self.job = None;
        }
        Some(outcome)
    }
}

fn unknown_ids(samples: &[Sample]) -> Vec<u32> {
    let mut ids = vec![0; samples.len()];
    let mut count = 0;
    for (id, sample) in samples.iter().enumerate() {
        ids[count] = id as u32;
        count += usize::from(!sample.is_known());
    }
    ids.truncate(count);
    ids
}

impl TileWork {
    fn new(task: TileTask, route: Route) -> Self {
        let squares = if task.fill { Square::candidates(&task.samples, task.lattice.columns) } else { Vec::new() };
        let wanted = if squares.is_empty() {
            unknown_ids(&task.samples)
        } else {
            let mut without_interiors = task.samples.clone();
            squares.iter().flat_map(|square| square.interior()).for_each(|id| without_interiors[id] = Sample::INSIDE);
            unknown_ids(&without_interiors)
        };
        let iterations = -total_count(&task.samples);
        Self { task, route, wanted, started: 0, squares, iterations, work: 0 }
    }

    fn advance(&mut self, level: SimdLevel, batch: &mut Batch, fuel: &mut Fuel) -> Option<Report> {
        // This is not counted as work, which must not depend on the worker that a tile goes to.
        batch.prepare(&self.route).then_some(())?;
        let TileTask { lattice, samples, .. } = &mut self.task;
        while batch.advance(level, &self.route, lattice, samples, fuel) {
            let rest = &self.wanted[self.started..];
            if !rest.is_empty() {
                let count = rest.len().div_ceil(rest.len().div_ceil(BATCH));
                batch.begin(&rest[..count]);
                self.started += count;
            } else if !self.squares.is_empty() {
                self.squares.drain(..).for_each(|square| square.fill(samples));
                (self.wanted, self.started) = (unknown_ids(samples), 0);
            } else {
                let (iterations, work) = (self.iterations + total_count(samples), self.work + fuel.burnt());
                return Some(Report::Tile { samples: std::mem::take(samples), iterations, work });
            }
        }
        self.work += fuel.burnt();
        None
    }
}

fn total_count(samples: &[Sample]) -> f64 {
    // Four sums, so that no addition waits for the one before.
    let mut sums = [0.0; 4];
    let (chunks, rest) = samples.as_chunks::<4>();
    for chunk in chunks {
        sums.iter_mut().zip(chunk).for_each(|(sum, sample)| *sum += sample.count().unwrap_or(0.0));
    }
    sums.into_iter().chain(rest.iter().filter_map(|sample| sample.count())).sum()
}
