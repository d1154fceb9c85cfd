//! Builds an orbit's BLA table, level by level, in short slices.

use serde::{Deserialize, Serialize};

use super::cuts::Grouping;
use super::level::BlaLevel;
use super::merge::{Draft, LevelMerger};
use super::step::BlaStep;
use crate::fuel::Fuel;
use crate::number::ZERO_EXPONENT;
use crate::reference::checkpoints;
use crate::reference::points::Orbit;

/// Work for each point of the finest level, in units of fuel: for z² + c, and for any other formula.
const COST_PER_POINT: [usize; 2] = [150, 800];

/// What a table must allow for, over all the views that it serves.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct TableRules {
    /// The largest offset with which a pixel leaves the orbit.
    pub handover: f64,
    /// The largest relative error that a view of a folded set may take.
    pub tolerance: f64,
    /// Present if offsets can be floatexp. A pixel that fails in the finest level goes on in plain f64, so none may fail
    /// at a fold whose clearance has a lower exponent than this.
    pub least_clearance: Option<i64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Table {
    /// Indices at which plain perturbation tests its pixels, from 0 to the last point.
    pub checkpoints: Vec<u32>,
    /// From the finest to one that spans the orbit in a single BLA step.
    pub levels: Vec<BlaLevel>,
}

impl Table {
    /// The coarsest level is repeated, or those beyond `count` are dropped.
    pub fn set_level_count(&mut self, count: usize) {
        while let Some(top) = self.levels.last().filter(|_| self.levels.len() < count) {
            let mut repeated = top.clone();
            for (step, child) in repeated.steps.iter_mut().zip(0..) {
                step.child = child;
            }
            self.levels.push(repeated);
        }
        self.levels.truncate(count);
    }
}

pub(crate) struct TableBuilder {
    rules: TableRules,
    grouping: Grouping,
    finest: Draft,
    checkpoints: Vec<u32>,
    /// Present once the finest level is complete.
    merger: Option<LevelMerger>,
}

impl TableBuilder {
    pub fn new(orbit: &Orbit, rules: TableRules) -> Self {
        let (grouping, finest) = (Grouping::of_points(&orbit.depths), Draft::new(&orbit.phase.formula));
        Self { rules, grouping, finest, checkpoints: Vec::new(), merger: None }
    }

    /// Runs until the table is complete or the fuel ends. The points are cut into groups at their dips, and each group
    /// becomes a BLA step of the finest level.
    pub fn advance(&mut self, orbit: &Orbit, fuel: &mut Fuel) -> Option<Table> {
        let Self { rules, grouping, finest, checkpoints, merger } = self;
        let count = orbit.len();
        while merger.is_none() && finest.next < count {
            if !fuel.remains() {
                return None;
            }
            let start = finest.next;
            let end = grouping.group_end(start, count, |index| depth_for_finest(orbit, index, rules));
            let step =
                BlaStep { child: checkpoints.len() as u32, ..BlaStep::across(orbit, start, end, rules.tolerance) };
            finest.push(step, orbit.folds.at(start), orbit.depth(start), end);
            checkpoints::extend(checkpoints, &orbit.phase, &orbit.points, start..end, rules.handover);
            fuel.burn((end - start) * COST_PER_POINT[usize::from(!orbit.phase.formula.is_quadratic())]);
        }
        let merger = merger.get_or_insert_with(|| {
            let closing = BlaStep { child: checkpoints.len() as u32, ..BlaStep::single(count, orbit.point(count)) };
            let finest = std::mem::replace(finest, Draft::new(&orbit.phase.formula));
            LevelMerger::above(finest, closing, &orbit.phase, rules.tolerance)
        });
        let levels = merger.advance(fuel)?;
        checkpoints.push(count as u32);
        Some(Table { checkpoints: std::mem::take(checkpoints), levels })
    }
}

#[inline]
fn depth_for_finest(orbit: &Orbit, index: usize, rules: &TableRules) -> i64 {
    if let Some(least) = rules.least_clearance
        && let folded @ [_, ..] = orbit.folds.at(index)
        && let Some(clearance) = orbit.phase.line(index).clearance(orbit.point(index), folded)
        && clearance.exponent < least
    {
        return ZERO_EXPONENT;
    }
    orbit.depth(index)
}
