//! The kernels for every other formula, and for Julia sets. They share the lanes, the sweep and the rounds with z² + c.

/// A statement for each vector of a group. A closure would not inherit the processor's features.
macro_rules! each {
    ($vector:ident in $count:expr => $statement:expr) => {
        for $vector in 0..$count {
            $statement;
        }
    };
}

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
