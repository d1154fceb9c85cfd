//! The iteration kernels, each written once for every SIMD level. docs/algorithms.md has the mathematics.

pub(crate) mod batch;
pub(crate) mod channels;
pub(crate) mod direct;
pub(crate) mod exact;
pub(crate) mod inside;
pub(crate) mod lanes;
pub(crate) mod lattice;
pub(crate) mod perturbed;
pub(crate) mod plan;
pub(crate) mod route;
pub(crate) mod sensitivity;
pub(crate) mod series;
pub(crate) mod trials;
pub(crate) mod typed;
