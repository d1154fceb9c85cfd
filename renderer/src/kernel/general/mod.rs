//! The kernels for every other formula, and for Julia sets. They share the lanes, the sweep and the rounds with z² + c.

mod head_start;
mod low_power;
mod perturbed;
mod program;
mod series;
mod shaped;
mod skip;
mod tape;

pub(super) use head_start::BraidWalk;
pub(super) use low_power::{LowPower, Masked};
pub(super) use perturbed::StrandStepping;
pub(super) use program::Program;
pub(super) use skip::StrandSkipping;
