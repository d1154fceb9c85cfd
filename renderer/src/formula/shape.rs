//! The form that most lines have: mirror or fold, raise to a power, and mirror or fold again.
//!
//! The kernels have straight code for it, which is quicker than the interpreter.

use serde::{Deserialize, Serialize};

use super::expression::{Operation, Part};

/// Folds some parts, and then negates some.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reflection {
    pub folds: [bool; 2],
    pub negates: [bool; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub before: Reflection,
    pub power: u32,
    pub after: Reflection,
}

impl Reflection {
    /// The sum of the folds and negations among these.
    pub(super) fn of(operations: &[Operation]) -> Self {
        let mut reflection = Self::default();
        for operation in operations {
            match *operation {
                Operation::Fold(part) => {
                    reflection.folds[part as usize] = true;
                    reflection.negates[part as usize] = false;
                }
                Operation::Negate(part) => reflection.negates[part as usize] ^= true,
                _ => {}
            }
        }
        reflection
    }

    #[inline(always)]
    pub fn does_nothing(self) -> bool {
        self == Self::default()
    }

    fn operations(self) -> impl Iterator<Item = Operation> {
        let parts = |flags: [bool; 2]| [Part::Re, Part::Im].into_iter().filter(move |&part| flags[part as usize]);
        parts(self.folds).map(Operation::Fold).chain(parts(self.negates).map(Operation::Negate))
    }
}

impl Shape {
    /// For operations of this degree, in which every product has a store before it.
    pub(super) fn of(operations: &[Operation], power: u32) -> Option<Self> {
        let is_reflection = |operation: &Operation| matches!(operation, Operation::Fold(_) | Operation::Negate(_));
        let (before, rest) = operations.split_at(operations.iter().position(|operation| !is_reflection(operation))?);
        let (middle, after) = rest.split_at(rest.iter().position(is_reflection).unwrap_or(rest.len()));
        let turns = middle.iter().any(|operation| matches!(operation, Operation::Turn { .. }));
        if turns || !after.iter().all(is_reflection) {
            return None;
        }
        Some(Self { before: Reflection::of(before), power, after: Reflection::of(after) })
    }

    /// The power is reached by its binary digits.
    pub(super) fn operations(self) -> Vec<Operation> {
        let mut operations: Vec<Operation> = self.before.operations().collect();
        if !self.power.is_power_of_two() {
            operations.push(Operation::Store);
        }
        for digit in (0..self.power.ilog2()).rev() {
            operations.push(Operation::Square);
            if self.power >> digit & 1 == 1 {
                operations.push(Operation::Multiply);
            }
        }
        operations.extend(self.after.operations());
        operations
    }
}
