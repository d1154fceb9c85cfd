//! Runs jobs in short slices.

use std::sync::Arc;

use super::antialiasing::AntialiasingWork;
use super::job::{Job, OrbitTask, Outcome, Report, Task};
use super::lookahead::LookaheadWork;
use super::painting::PaintWork;
use super::points::PointsWork;
use super::scene::{Scene, SharedReference};
use super::strip::{StripTask, StripWork};
use super::ticket::Ticket;
use crate::SimdLevel;
use crate::color::{Brush, Scratch};
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::plan::Plan;
use crate::kernel::trials::Trials;
use crate::reference::bignum::helper::Helper;
use crate::reference::builder::ReferenceBuilder;
use crate::reference::orbit_builder::Switches;

/// A long orbit reports how far it has come after this many slices.
const SLICES_BETWEEN_NEWS: u32 = 100;

/// Runs one job at a time. Keep it between jobs: it owns the kernels' memory.
pub struct Worker {
    simd_level: SimdLevel,
    /// Made for the first job that computes points.
    batch: Option<Batch>,
    scratch: Scratch,
    job: Option<(Ticket, Work)>,
}

enum Work {
    Orbit { builder: Box<ReferenceBuilder>, slices: u32 },
    Trials(Box<Trials>),
    Help(Arc<Helper>),
    Points(Box<PointsWork>, Arc<Scene>),
    Lookahead(Box<LookaheadWork>, Arc<Scene>),
    Antialiasing(Box<AntialiasingWork>, Arc<Scene>),
    Paint(PaintWork, Arc<Brush>),
    Strip(Box<StripWork>, Arc<Brush>),
    Counts(StripTask),
    Unreadable,
}

impl Default for Worker {
    fn default() -> Self {
        Self::new(SimdLevel::best())
    }
}

impl Worker {
    pub(crate) fn new(simd_level: SimdLevel) -> Self {
        Self { simd_level, batch: None, scratch: Scratch::default(), job: None }
    }

    /// Takes a job, and drops the one in progress.
    pub fn begin(&mut self, Job { ticket, task, scene, brush }: Job) {
        let scene = scene.filter(|scene| scene.plan().is_ok());
        if scene.is_some() {
            self.batch.get_or_insert_default().begin(&[]);
        }
        let work = match (task, scene, brush) {
            (Task::Orbit(OrbitTask { anchor, limit, needed, helper }), ..) => {
                let switches = Switches { to_optional: needed.unwrap_or(limit), ..Switches::for_view(&anchor) };
                Work::Orbit { builder: Box::new(ReferenceBuilder::new(switches, anchor, limit, helper)), slices: 0 }
            }
            (Task::Help(helper), ..) => Work::Help(helper),
            (Task::Points(task), Some(scene), _) => Work::Points(Box::new(PointsWork::new(task, &scene)), scene),
            (Task::Lookahead(task), Some(scene), _) => {
                Work::Lookahead(Box::new(LookaheadWork::new(task, &scene)), scene)
            }
            (Task::Antialiasing(task), Some(scene), _) => {
                Work::Antialiasing(Box::new(AntialiasingWork::new(task, &scene)), scene)
            }
            (Task::Paint(task), _, Some(brush)) => Work::Paint(PaintWork::new(task), brush),
            (Task::Strip(task), _, Some(brush)) => Work::Strip(Box::new(StripWork::new(task)), brush),
            (Task::Strip(task), _, None) => Work::Counts(task),
            _ => Work::Unreadable,
        };
        self.job = Some((ticket, work));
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
        let Self { simd_level, batch, scratch, job } = self;
        let ((ticket, work), simd_level) = (job.as_mut()?, *simd_level);
        let report = match work {
            Work::Orbit { builder, slices } => match builder.advance(simd_level, &mut Fuel::slice()) {
                Ok(Some(reference)) => {
                    *work = Work::Trials(Box::new(Trials::new(Arc::new(reference))));
                    return None;
                }
                Err(_) => Report::OrbitTooLong,
                Ok(None) => {
                    *slices = (*slices + 1) % SLICES_BETWEEN_NEWS;
                    (*slices == 0).then(|| Report::OrbitReached(builder.length()))?
                }
            },
            Work::Trials(trials) => {
                let reference = trials.advance(simd_level, batch.get_or_insert_default())?;
                Report::Orbit(Arc::new(SharedReference::new(*ticket, reference)))
            }
            Work::Help(helper) => {
                helper.help(simd_level, &mut Fuel::slice());
                return None;
            }
            Work::Points(work, scene) => {
                let (plan, batch) = prepared(scene, batch)?;
                work.advance(simd_level, plan, batch).map(|(block, effort)| Report::Points(block, effort))?
            }
            Work::Lookahead(work, scene) => {
                let (plan, batch) = prepared(scene, batch)?;
                Report::Lookahead(work.advance(simd_level, plan, batch)?)
            }
            Work::Antialiasing(work, scene) => {
                let (plan, batch) = prepared(scene, batch)?;
                work.advance(simd_level, plan, batch).map(|(extras, effort)| Report::Antialiasing(extras, effort))?
            }
            Work::Paint(work, brush) => Report::Paint(work.advance(simd_level, brush, scratch)?),
            Work::Strip(work, brush) => Report::Strip(work.advance(simd_level, brush, scratch)?),
            Work::Counts(task) => Report::Strip(task.counts()),
            Work::Unreadable => Report::Unreadable,
        };
        let outcome = Outcome { ticket: *ticket, report };
        if outcome.is_final() {
            self.job = None;
        }
        Some(outcome)
    }
}

/// `None` while the batch is still doing what all of a view's pixels share. That is not counted as a job's work, which
/// must not depend on the worker that it goes to.
fn prepared<'a>(scene: &'a Scene, batch: &'a mut Option<Batch>) -> Option<(&'a Plan, &'a mut Batch)> {
    let (plan, batch) = (scene.plan().expect("it was checked at the start"), batch.get_or_insert_default());
    plan.prepare(batch).then_some((plan, batch))
}
