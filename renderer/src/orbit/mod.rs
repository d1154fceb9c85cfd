//! The reference orbit that deep pixels are offsets from, and the tables that skip along it.

mod anchor;
mod any;
mod any_tracer;
mod bignum;
mod builder;
mod checkpoints;
mod general;
mod grouping;
mod growth;
mod nucleus;
mod period;
mod point;
mod reference;
mod search;
mod table;
mod tabling;
mod trace;
mod trap;

pub(crate) use anchor::{Anchor, Ending, Validity};
pub(crate) use any::{AnyBuilder, AnyReference};
pub(crate) use bignum::Crew;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(crate) use builder::ReferenceBuilder;
pub(crate) use general::{Braid, Strand};
pub(crate) use period::{DEGREE, PeriodMap};
pub use point::{PointOrbit, PointTrace};
pub(crate) use reference::Reference;
pub use search::{Minibrot, Search, SearchProgress};
pub(crate) use table::{Segment, Stage};
pub(crate) use trace::working_bits;
