//! Merges the steps of a BLA table's finest level into ever coarser levels, in short slices.

use super::cuts::{Depths, Grouping};
use super::level::BlaLevel;
use super::step::BlaStep;
use crate::Formula;
use crate::formula::Phase;
use crate::fuel::Fuel;
use crate::number::FloatExp;

/// In units of fuel.
const COST_PER_MERGE: usize = 600;

/// A level under construction.
pub(crate) struct Draft {
    pub level: BlaLevel,
    /// That of each step's first point.
    depths: Vec<i64>,
    /// The first point, or finer BLA step, that is not yet in a step.
    pub next: usize,
}

impl Draft {
    pub fn new(formula: &Formula) -> Self {
        Self { level: BlaLevel::new(formula), depths: Vec::new(), next: 0 }
    }

    /// Adds a step that starts at a point of this depth, with these folds, and ends before `end`.
    pub fn push(&mut self, step: BlaStep, folded: &[FloatExp], depth: i64, end: usize) {
        debug_assert!(end > self.next, "a step is not empty");
        self.level.push(step, folded);
        self.depths.push(depth);
        self.next = end;
    }

    /// Takes back the steps from this one on, in a finest level.
    pub fn truncate(&mut self, count: usize) {
        self.next = self.level.steps[count].start as usize;
        self.level.steps.truncate(count);
        self.level.folds.truncate(count);
        self.depths.truncate(count);
    }
}

pub(crate) struct LevelMerger {
    phase: Phase,
    tolerance: f64,
    levels: Vec<BlaLevel>,
    /// The depths of the last level's steps, and the rule that groups them.
    depths: Vec<i64>,
    grouping: Grouping,
    draft: Draft,
}

impl LevelMerger {
    /// `closing` is the BLA step of no length at the orbit's last point.
    pub fn above(finest: Draft, closing: BlaStep, phase: &Phase, tolerance: f64) -> Self {
        let Draft { mut level, depths, .. } = finest;
        level.push(closing, &[]);
        let (grouping, draft) = (grouping(&depths), Draft::new(&phase.formula));
        Self { phase: phase.clone(), tolerance, levels: vec![level], depths, grouping, draft }
    }

    /// Runs until a level has a single step, or the fuel ends.
    ///
    /// The last level's steps are cut into groups at their deepest dips, and each group is merged into one step.
    pub fn advance(&mut self, fuel: &mut Fuel) -> Option<Vec<BlaLevel>> {
        while let Some(finer) = self.levels.last().filter(|level| level.len() > 1) {
            if !fuel.remains() {
                return None;
            }
            let (start, count) = (self.draft.next, finer.len());
            if start < count {
                let end = self.grouping.group_end(start, count, |index| self.depths[index]);
                let step = BlaStep { child: start as u32, ..finer.merged(start..end, &self.phase, self.tolerance) };
                self.draft.push(step, finer.folds.at(start), self.depths[start], end);
                fuel.burn((end - start) * COST_PER_MERGE);
            } else {
                let Draft { mut level, depths, .. } =
                    std::mem::replace(&mut self.draft, Draft::new(&self.phase.formula));
                level.push(BlaStep { child: count as u32, ..finer.steps[count] }, &[]);
                self.levels.push(level);
                self.grouping = grouping(&depths);
                self.depths = depths;
            }
        }
        Some(std::mem::take(&mut self.levels))
    }
}

fn grouping(depths: &[i64]) -> Grouping {
    let mut histogram = Depths::default();
    // Every level is cut at the first point, so that one says nothing.
    for &depth in depths.iter().skip(1) {
        histogram.add(depth);
    }
    Grouping::of_bla_steps(&histogram)
}
