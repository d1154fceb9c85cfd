//! Regions of a Julia set's plane that no orbit leaves, so that a pixel is inside as soon as it enters one.
//!
//! c is the same for all pixels, so the cycle that they tend to is found once. It wins where that cycle is parabolic or
//! attracts weakly. Periodicity checking then takes millions of steps, or never ends.

mod cycle;
mod disc;
mod petals;
pub(crate) mod region;
mod taylor;
