//! The inner loops of perturbation and BLA, which are all that differs between formulas.
//!
//! z² + c has loops of its own in `quadratic`, and `lines` has those of any other formula. Those run the straight code
//! of `shaped` where they can, and otherwise evaluate each line's expression in the perturbation algebra of `algebra`.

pub(crate) mod algebra;
pub(crate) mod lines;
pub(crate) mod loops;
pub(crate) mod quadratic;
pub(crate) mod shaped;
pub(crate) mod tape;
