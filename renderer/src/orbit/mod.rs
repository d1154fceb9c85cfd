//! The reference orbit that deep pixels are offsets from, and the tables that skip along it.

mod anchor;
mod any;
mod any_tracer;
mod builder;
mod checkpoints;
mod digit_orbit;
mod digits;
mod general;
mod grouping;
mod nucleus;
mod period;
mod point;
mod reference;
mod search;
mod stepper;
mod table;
mod tabling;
mod trace;
mod trap;

pub(crate) use anchor::{Anchor, Ending, Validity};
pub(crate) use any::{AnyBuilder, AnyReference};
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(crate) use builder::ReferenceBuilder;
pub(crate) use general::{Braid, Strand};
pub(crate) use period::{DEGREE, PeriodMap};
pub use point::{PointOrbit, PointTrace};
pub(crate) use reference::Reference;
pub use search::{Minibrot, Search, SearchProgress};
pub(crate) use table::{Segment, Stage};
pub(crate) use trace::working_bits;
