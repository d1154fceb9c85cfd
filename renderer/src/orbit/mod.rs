//! The reference orbit that deep pixels are offsets from, and the tables that skip along it.

mod anchor;
mod builder;
mod checkpoints;
mod digit_orbit;
mod digits;
mod grouping;
mod nucleus;
mod period;
mod point;
mod reference;
mod search;
mod stepper;
mod table;
mod trace;
mod trap;

pub(crate) use anchor::{Anchor, Ending, Validity};
pub(crate) use builder::ReferenceBuilder;
pub(crate) use period::{DEGREE, PeriodMap};
pub use point::{PointOrbit, PointTrace};
pub(crate) use reference::Reference;
pub use search::{Minibrot, Search, SearchProgress};
pub(crate) use table::{Segment, Stage};
pub(crate) use trace::working_bits;
