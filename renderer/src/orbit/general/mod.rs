//! References for every other formula, and for Julia sets: a braid of orbits, one for each line that a pixel can be at.

mod braid;
mod builder;
mod course;
mod solver;
mod tracer;

pub(crate) use braid::{Braid, Strand};
pub(super) use builder::BraidBuilder;
pub(super) use solver::{GeneralSolver, cost_with_derivatives};
pub(super) use tracer::StrandTracer;
