//! The reference: orbits in full precision, which deep pixels are small offsets from.
//!
//! z² + c needs one orbit. A formula of several lines needs one for each phase, since a pixel that rebases must go on with
//! the line that it is at, and a Julia set needs one more for its view's centre. `tracer` computes an orbit,
//! `orbit_builder` gives it its table, `builder` gathers them all, and `finished` is the result.
//!
//! Derivatives are 2×2 matrices for every formula. Types that were generic in them, with complex numbers for z² + c,
//! would save a fifth of a table's memory, but would compile the whole route twice. Only the loops over single points
//! are quicker in complex numbers, so only those have a second form.

pub(crate) mod anchor;
pub(crate) mod bignum;
pub(crate) mod builder;
pub(crate) mod checkpoints;
pub(crate) mod chunks;
pub(crate) mod finished;
pub(crate) mod growth;
pub(crate) mod interpolation;
pub(crate) mod orbit_builder;
pub(crate) mod points;
pub(crate) mod records;
pub(crate) mod tolerance;
pub(crate) mod tracer;
