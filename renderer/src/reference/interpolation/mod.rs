//! Period interpolation: a long orbit that goes round one period thousands of times takes each round as one polynomial.
//!
//! It wins on orbits of tens of millions of steps, which mostly lie deep in the surroundings of a minibrot.

pub(crate) mod period;
pub(crate) mod planner;
