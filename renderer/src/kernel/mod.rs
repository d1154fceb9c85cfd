//! The iteration kernels, each written once for every SIMD level. docs/algorithms.md has the mathematics.

mod batch;
mod direct;
pub(crate) mod exact;
mod general;
mod head_start;
mod lanes;
mod lattice;
mod leaping;
mod map;
mod multiplier;
mod offset;
mod paged;
mod perturbed;
mod refining;
mod renormalised;
mod rhythm;
mod rounds;
mod route;
mod sensitivity;
mod series;
mod skip;
mod sweep;
mod terms;
mod tiers;
mod walk;

pub(crate) use batch::Batch;
pub(crate) use lanes::BATCH;
pub(crate) use lattice::Lattice;
pub(crate) use refining::Refining;
pub(crate) use route::{Route, needs_reference};
