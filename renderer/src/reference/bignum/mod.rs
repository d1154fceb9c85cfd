//! Steps an orbit in full precision, with the arithmetic that is fastest at each width.
//!
//! `limbs` wins up to a few hundred bits, and is level with `digits` at a thousand. The columns of `digits` win from there to
//! about 4,000 bits, and `transform` beyond. `stepper` chooses.

pub(crate) mod cells;
pub(crate) mod digit_orbit;
pub(crate) mod digits;
pub(crate) mod helper;
pub(crate) mod integers;
pub(crate) mod limbs;
pub(crate) mod roots;
pub(crate) mod split;
pub(crate) mod stepper;
pub(crate) mod transform;
