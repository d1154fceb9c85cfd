//! The parts that the steps of an orbit fold, kept from the full precision.
//!
//! Near a fold's axis, a rounded point would not even give the sign of the part that is folded.

use serde::{Deserialize, Serialize};

use super::definition::Formula;
use crate::number::FloatExp;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Folds {
    parts: Vec<FloatExp>,
    /// The most in any line. Other lines are padded.
    per_step: usize,
}

impl Folds {
    pub fn new(formula: &Formula) -> Self {
        Self { parts: Vec::new(), per_step: formula.most_folds() }
    }

    /// Appends those of one step.
    #[inline]
    pub fn push(&mut self, folded: &[FloatExp]) {
        if self.per_step > 0 {
            let end = self.parts.len() + self.per_step;
            self.parts.extend_from_slice(folded);
            self.parts.resize(end, FloatExp::ZERO);
        }
    }

    #[inline(always)]
    pub fn at(&self, step: usize) -> &[FloatExp] {
        &self.parts[step * self.per_step..][..self.per_step]
    }

    pub fn drop_first(&mut self, steps: usize) {
        self.parts = self.parts[steps * self.per_step..].to_vec();
    }

    pub fn truncate(&mut self, steps: usize) {
        self.parts.truncate(steps * self.per_step);
    }
}
