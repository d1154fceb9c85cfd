//! Interior detection: proofs that a pixel or a whole view is inside the set, so that it need not run to the limit.

pub(crate) mod component;
pub(crate) mod contraction;
pub(crate) mod cycle;
pub(crate) mod julia;
pub(crate) mod planner;
pub(crate) mod prover;
