//! Gives a reference the aids that repay their time: a higher-order BLA, and proofs of the inside. A few trial pixels decide.
//!
//! They are measured in fuel, and under a limit of their own, so a reference depends only on its anchor.

use std::sync::Arc;

use super::batch::Batch;
use super::lanes::BATCH;
use super::lattice::Lattice;
use super::route::Route;
use crate::approx::higher_order::builder::HigherOrderBuilder;
use crate::channels::{Channels, WantedChannels};
use crate::fuel::Fuel;
use crate::interior::prover::Prover;
use crate::reference::anchor::{Ending, Validity};
use crate::reference::finished::Reference;
use crate::view::Axes;
use crate::{Sample, SimdLevel};

/// Columns and rows of trial pixels.
const TRIAL: [usize; 2] = [6, 4];
/// In a smaller picture, the trials would take about as long as all its pixels.
const LEAST_PIXELS: f64 = 128.0;
/// A small frame is cut into about so many batches.
const BATCHES_IN_A_FRAME: f64 = 64.0;
/// They may run for so many times the orbit's length, and at least this far.
const LIMIT_IN_LENGTHS: u64 = 64;
const LEAST_LIMIT: u64 = 1 << 16;
/// An aid is built on one thread, while pixels take all. So they must cost this many times as much.
const WORK_PER_COST: f64 = 4.0;
/// Most components that a view may touch turn out to lie just beyond it.
const PROOFS_PER_SUCCESS: f64 = 8.0;
/// A pixel that takes less fuel than this has little to gain from higher-order steps.
const LEAST_WORK_FOR_HIGHER_ORDER: f64 = 1200.0;
/// Higher-order steps are kept if they take less than this share of the fuel.
const LARGEST_SHARE_WITH_HIGHER_ORDER: f64 = 0.55;
/// They are kept too for pixels that take more fuel than this with them. The trials would take too long.
const MOST_WORK_COMPARED: f64 = 20_000.0;

/// Measures the fuel that a pixel takes, up to some amount.
struct Trial {
    route: Box<Route>,
    lattice: Lattice,
    samples: Vec<Sample>,
    /// Each batch of the frame will take about the steps that this one does.
    usual_batch: f64,
    work: f64,
    most: f64,
}

impl Trial {
    fn new(reference: &Arc<Reference>, higher_order: bool, most: f64, batch: &mut Batch) -> Self {
        let (view, axes) = (&reference.validity.anchor, Axes { right: [1.0, 0.0], up: [0.0, 1.0] });
        let Validity { ending, length, .. } = reference.validity;
        let limit = if ending == Ending::Limit { length } else { (LIMIT_IN_LENGTHS * length).max(LEAST_LIMIT) };
        let route = Route::new(view, axes, limit, WantedChannels::default(), Some(reference.clone()));
        let [columns, rows] = TRIAL.map(|count| count as f64);
        let spacing = 2.0 * (view.radius / view.pixel).to_f64() / columns.hypot(rows);
        let first = [spacing * (1.0 - columns) / 2.0, spacing * (rows - 1.0) / 2.0];
        let ids: Vec<u32> = (0..(TRIAL[0] * TRIAL[1]) as u32).collect();
        batch.begin(&ids);
        Self {
            route: Box::new(if higher_order { route } else { route.without_higher_order() }),
            lattice: Lattice { first, spacing, columns: TRIAL[0], axes, plane: 0 },
            samples: vec![Sample::UNKNOWN; ids.len()],
            usual_batch: (view.pixels() / BATCHES_IN_A_FRAME).clamp(ids.len() as f64, BATCH as f64),
            work: 0.0,
            most,
        }
    }

    /// Works for a slice, and returns the result once there is one.
    fn advance(&mut self, simd_level: SimdLevel, batch: &mut Batch) -> Option<f64> {
        if !batch.prepare(&self.route) {
            return None;
        }
        let mut fuel = Fuel::slice();
        let is_done = batch.advance(
            simd_level,
            &self.route,
            &self.lattice,
            (&mut self.samples, &mut Channels::default()),
            &mut fuel,
        );
        self.work += fuel.on_pixels() as f64 / self.samples.len() as f64 + fuel.on_batches() as f64 / self.usual_batch;
        (is_done || self.work >= self.most).then_some(self.work.min(self.most))
    }
}

enum Phase {
    Start,
    BeforeHigherOrder(Trial, HigherOrderBuilder),
    Building(HigherOrderBuilder),
    WithHigherOrder(Trial),
    WithoutHigherOrder(Trial),
    BeforeProof(Trial, Box<Prover>),
    Proving(Box<Prover>),
    Done,
}

pub(crate) struct Trials {
    reference: Arc<Reference>,
    phase: Phase,
}

impl Trials {
    pub fn new(reference: Arc<Reference>) -> Self {
        Self { reference, phase: Phase::Start }
    }

    /// Works for a slice, and returns the reference once it is complete.
    pub fn advance(&mut self, simd_level: SimdLevel, batch: &mut Batch) -> Option<Arc<Reference>> {
        let phase = std::mem::replace(&mut self.phase, Phase::Done);
        self.phase = self.after(phase, simd_level, batch);
        matches!(self.phase, Phase::Done).then(|| self.reference.clone())
    }

    fn after(&mut self, phase: Phase, simd_level: SimdLevel, batch: &mut Batch) -> Phase {
        match phase {
            Phase::Start if self.reference.validity.ending.is_interior() => Phase::Done,
            Phase::Start if self.reference.validity.anchor.pixels() < LEAST_PIXELS => Phase::Done,
            Phase::Start => self.before_higher_order(batch),
            Phase::BeforeHigherOrder(mut trial, builder) => match trial.advance(simd_level, batch) {
                None => Phase::BeforeHigherOrder(trial, builder),
                Some(work) if work < trial.most => self.before_proof(Some(work), batch),
                Some(_) => Phase::Building(builder),
            },
            Phase::Building(mut builder) => {
                let Some(trees) = builder.advance(&self.reference, &mut Fuel::slice()) else {
                    return Phase::Building(builder);
                };
                self.change(batch, |reference| reference.set_higher_order(trees));
                Phase::WithHigherOrder(Trial::new(&self.reference, true, MOST_WORK_COMPARED, batch))
            }
            Phase::WithHigherOrder(mut trial) => match trial.advance(simd_level, batch) {
                None => Phase::WithHigherOrder(trial),
                Some(work) if work >= trial.most => self.before_proof(None, batch),
                Some(work) => Phase::WithoutHigherOrder(Trial::new(
                    &self.reference,
                    false,
                    work / LARGEST_SHARE_WITH_HIGHER_ORDER,
                    batch,
                )),
            },
            Phase::WithoutHigherOrder(mut trial) => {
                let Some(work) = trial.advance(simd_level, batch) else { return Phase::WithoutHigherOrder(trial) };
                if work < trial.most {
                    drop(trial);
                    self.change(batch, |reference| reference.set_higher_order(Vec::new()));
                }
                self.before_proof(Some(work), batch)
            }
            Phase::BeforeProof(mut trial, prover) => match trial.advance(simd_level, batch) {
                None => Phase::BeforeProof(trial, prover),
                Some(work) if work < trial.most => Phase::Done,
                Some(_) => Phase::Proving(prover),
            },
            Phase::Proving(mut prover) => {
                let Some(found) = prover.advance(&mut Fuel::slice()) else { return Phase::Proving(prover) };
                if !found.is_empty() {
                    self.change(batch, |reference| reference.components.extend(found));
                }
                Phase::Done
            }
            Phase::Done => Phase::Done,
        }
    }

    /// The work on each pixel at which an aid of this cost begins to pay.
    fn break_even(&self, cost: f64) -> f64 {
        WORK_PER_COST * cost / self.reference.validity.anchor.pixels()
    }

    fn before_higher_order(&self, batch: &mut Batch) -> Phase {
        let Some(builder) = HigherOrderBuilder::new(&self.reference) else { return self.before_proof(None, batch) };
        let most = self.break_even(HigherOrderBuilder::cost(&self.reference)).max(LEAST_WORK_FOR_HIGHER_ORDER);
        Phase::BeforeHigherOrder(Trial::new(&self.reference, false, most, batch), builder)
    }

    /// `work` is that on each pixel, if a trial has shown it.
    fn before_proof(&self, work: Option<f64>, batch: &mut Batch) -> Phase {
        let prover = Prover::new(&self.reference.validity.anchor, self.reference.untried.clone());
        let Some(prover) = prover.map(Box::new) else { return Phase::Done };
        let most = self.break_even(prover.cost() * PROOFS_PER_SUCCESS);
        match work {
            Some(work) if work < most => Phase::Done,
            Some(_) => Phase::Proving(prover),
            None => Phase::BeforeProof(Trial::new(&self.reference, true, most, batch), prover),
        }
    }

    fn change(&mut self, batch: &mut Batch, change: impl FnOnce(&mut Reference)) {
        batch.forget_reference();
        change(Arc::get_mut(&mut self.reference).expect("no trial is under way"));
    }
}
