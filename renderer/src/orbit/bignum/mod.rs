//! Steps an orbit in full precision, with the arithmetic that is fastest at each width.

mod crew;
mod digit_orbit;
mod digits;
mod integers;
mod limbs;
mod roots;
mod stepper;
mod transform;

pub(crate) use crew::Crew;
pub(super) use stepper::Stepper;
