//! What is iterated: lines that are each an expression in z, and for a Julia set its constant.
//!
//! Names (`names`) and Fraktaler 3's words (`words`) are both compiled to the one form in `expression`. So is ordinary
//! notation that says the same; any other is `typed`.

mod definition;
mod derivative;
mod exact;
mod exact_orbit;
mod expression;
mod facts;
mod folds;
mod fractal;
mod line;
mod names;
mod outline;
mod phase;
mod shape;
pub(crate) mod typed;
mod typed_outline;
mod words;

pub use definition::Formula;
pub(crate) use exact_orbit::ExactOrbit;
pub(crate) use expression::{Arithmetic, Part};
pub(crate) use folds::Folds;
pub(crate) use fractal::{Fractal, Start};
pub(crate) use line::Line;
pub use names::Family;
pub(crate) use outline::outline;
pub(crate) use phase::Phase;
pub(crate) use shape::{Reflection, Shape};
