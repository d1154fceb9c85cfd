//! The reference of a typed formula: orbits in full precision, which are traced only as far as pixels follow them.
//!
//! It starts with the orbit of the view's centre. Another is added for each critical point that an orbit comes near,
//! and wherever pixels cannot follow an orbit, as across a branch cut. Each depends only on where it starts, so a pixel's
//! result does not depend on which others came before it.

mod bla;
mod bounds;
mod critical;
mod orbit;
mod orbits;
mod step;
mod tracer;
mod values;

pub(super) use bla::Bla;
pub(super) use critical::Polynomial;
pub(super) use orbit::{ALIGNMENT, MOST_GROWTH_BY_LINK};
pub(super) use orbits::{Fork, Reference};
pub(super) use step::{Link, Place, Step, size};
pub(super) use values::{Expansion, Values};
