//! Formulas in ordinary notation, such as `c*sin(z) from pi/2`. docs/typed-formulas.md has the language.
//!
//! ```text
//! text ─► tokens ─► parser ─► graph ─► program, for the step and for the start
//! ```
//!
//! A graph that is a line of operations, as `z^2 + c` is, becomes that line instead, and takes its tuned route.

mod critical_points;
mod definition;
mod exact;
mod exact_node;
mod graph;
pub(crate) mod interpreter;
mod line_match;
mod node;
mod number;
mod parameters;
mod parser;
mod program;
mod threshold;
mod tokens;

pub(super) use critical_points::critical_points;
pub(crate) use definition::Typed;
pub(super) use definition::{Compiled, compile};
pub(crate) use exact::{ExactProgram, Flips};
pub(crate) use node::{C, Function, Node, P, Z};
pub(crate) use number::Number;
pub(crate) use program::Program;
pub(crate) use threshold::Threshold;
