//! One level of a BLA table.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::step::BlaStep;
use crate::Formula;
use crate::formula::{Folds, Phase};
use crate::number::FloatExp;

/// BLA steps that cover the orbit end to end. Once it is closed, one of no length follows, which holds the last point.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct BlaLevel {
    pub steps: Vec<BlaStep>,
    /// Those of each step's first line.
    pub folds: Folds,
    /// The least validity radius of any step: offsets that leave this level are at least about ε times this.
    pub least_validity: FloatExp,
}

impl BlaLevel {
    pub fn new(formula: &Formula) -> Self {
        Self { steps: Vec::new(), folds: Folds::new(formula), least_validity: FloatExp::ONE }
    }

    pub fn push(&mut self, step: BlaStep, folded: &[FloatExp]) {
        self.least_validity = self.least_validity.min(step.validity_u).min(step.validity_d);
        self.steps.push(step);
        self.folds.push(folded);
    }

    /// The number of steps of a closed level, without the closing one.
    pub fn len(&self) -> usize {
        self.steps.len() - 1
    }

    /// Some of its steps as one, for an orbit of this phase.
    pub fn merged(&self, indices: Range<usize>, phase: &Phase, tolerance: f64) -> BlaStep {
        let mut merged = self.steps[indices.start];
        for index in indices.skip(1) {
            let next = &self.steps[index];
            merged = merged.then(next, phase.line(next.start as usize), self.folds.at(index), tolerance);
        }
        merged
    }
}
