//! Orbit chunks: an orbit that is too long to keep is cut into pieces, each of which can be computed again.
//!
//! Pixels cross most chunks in one BLA step, and need the points of only a few. So memory stays small, at the price of
//! computing those few twice.

pub(crate) mod builder;
mod cache;
pub(crate) mod reader;
pub(crate) mod store;
