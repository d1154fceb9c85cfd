//! Which line each step of an orbit takes.

use serde::{Deserialize, Serialize};

use super::definition::{Formula, Wire};
use super::line::Line;

/// A formula, and the line that an orbit starts with.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Phase {
    #[serde(with = "Wire")]
    pub formula: Formula,
    first_line: u64,
}

impl Phase {
    pub fn new(formula: &Formula, first_line: u64) -> Self {
        Self { formula: formula.clone(), first_line }
    }

    /// The line of the step from the orbit's point number `index`.
    #[inline(always)]
    pub fn line(&self, index: usize) -> &Line {
        self.formula.line(self.first_line + index as u64)
    }

    /// The lines from there on, with no division for each.
    #[inline(always)]
    pub fn lines_from(&self, index: usize) -> impl Iterator<Item = &Line> {
        let lines = self.formula.lines();
        let mut next =
            if lines.len() == 1 { 0 } else { ((self.first_line + index as u64) % lines.len() as u64) as usize };
        std::iter::repeat_with(move || {
            let line = &lines[next];
            next = if next + 1 < lines.len() { next + 1 } else { 0 };
            line
        })
    }

    /// That of an orbit which starts so many steps later.
    pub fn after(&self, steps: usize) -> Self {
        Self::new(&self.formula, self.first_line + steps as u64)
    }
}
