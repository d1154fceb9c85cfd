//! The one form that every formula is compiled to, and its one interpreter.
//!
//! An expression is straight code that changes one value, z at first, and can store a copy of it for later. Whatever
//! needs to know what a formula does supplies an [`Arithmetic`], and never looks at the operations:
//!
//! | Arithmetic | Gives | File |
//! |---|---|---|
//! | degrees and reflections | what is true of the formula | `formula/facts.rs` |
//! | integers, digits | a step in full precision | `formula/exact.rs`, `reference/bignum/digit_orbit.rs` |
//! | f64 with tangents | the derivative | `formula/derivative.rs` |
//! | vectors | a step of the direct kernel | `kernel/direct/program.rs` |
//! | offsets with tangents | a step of perturbation | `kernel/perturbed/inner/algebra.rs` |
//!
//! So a new operation is one more case here, and the compiler names each arithmetic that lacks it.
//!
//! A tree of nodes would need a place in memory for each node's value. Code that works on one value leaves a group of
//! vectors in registers, and a wide number in the same buffer.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Part {
    Re,
    Im,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Operation {
    Square,
    Store,
    /// By the stored value.
    Multiply,
    /// Takes the absolute value of a part.
    Fold(Part),
    Negate(Part),
    /// Multiplies by `factor`, which is near the unit number of this angle.
    Turn {
        degrees: f32,
        factor: [f32; 2],
    },
}

/// What each operation does to values of the type `V`.
pub(crate) trait Arithmetic<V> {
    fn square(&mut self, value: &mut V);
    fn multiply(&mut self, value: &mut V, other: &V);
    /// Multiplies by a constant whose modulus is about 1.
    fn turn(&mut self, value: &mut V, factor: [f64; 2]);
    /// Takes the absolute value of one part.
    fn fold(&mut self, value: &mut V, part: Part);
    fn negate(&mut self, value: &mut V, part: Part);
}

/// A function of z. Each product has a store before it, and each store a product after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Expression(Vec<Operation>);

impl Expression {
    /// A product with no store before it is by z itself, and a store that no product reads is dropped.
    pub(super) fn new(operations: &[Operation]) -> Self {
        let mut needed = Vec::new();
        let mut awaits_store = false;
        for &operation in operations.iter().rev().chain(&[Operation::Store]) {
            match operation {
                Operation::Store if !awaits_store => continue,
                Operation::Store => awaits_store = false,
                Operation::Multiply => awaits_store = true,
                _ => {}
            }
            needed.push(operation);
        }
        needed.reverse();
        Self(needed)
    }

    pub(super) fn operations(&self) -> &[Operation] {
        &self.0
    }

    /// The number of operations, which is a measure of its cost.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Turns `value` from z into the result. `stored` is room for one more value, and may hold anything at first.
    #[inline(always)]
    pub fn evaluate<V: Clone>(&self, arithmetic: &mut impl Arithmetic<V>, value: &mut V, stored: &mut V) {
        for operation in &self.0 {
            // Each part has a case of its own, so that vector code has no branch on it.
            match *operation {
                Operation::Square => arithmetic.square(value),
                Operation::Store => stored.clone_from(value),
                Operation::Multiply => arithmetic.multiply(value, stored),
                Operation::Turn { factor: [re, im], .. } => arithmetic.turn(value, [re.into(), im.into()]),
                Operation::Fold(Part::Re) => arithmetic.fold(value, Part::Re),
                Operation::Fold(Part::Im) => arithmetic.fold(value, Part::Im),
                Operation::Negate(Part::Re) => arithmetic.negate(value, Part::Re),
                Operation::Negate(Part::Im) => arithmetic.negate(value, Part::Im),
            }
        }
    }
}
