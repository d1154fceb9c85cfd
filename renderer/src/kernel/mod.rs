//! The iteration kernels, each written once for every SIMD level. docs/algorithms.md has the mathematics.

/// A statement for each vector of a group. A closure would not inherit the processor's features.
macro_rules! each {
    ($vector:ident in $count:expr => $statement:expr) => {
        for $vector in 0..$count {
            $statement;
        }
    };
}

mod batch;
mod direct;
pub(crate) mod exact;
mod general;
mod head_start;
mod jet;
mod lanes;
mod lattice;
mod leaping;
mod loom;
mod map;
mod marking;
mod multiplier;
mod offset;
mod paged;
mod perturbed;
mod refining;
mod renormalised;
mod replay;
mod rhythm;
mod rounds;
mod route;
mod sensitivity;
mod series;
mod skip;
mod sweep;
mod terms;
mod tiers;
mod troop;
mod walk;

pub(crate) use batch::Batch;
pub(crate) use lanes::BATCH;
pub(crate) use lattice::Lattice;
pub(crate) use refining::Refining;
pub(crate) use route::{Route, needs_reference};
