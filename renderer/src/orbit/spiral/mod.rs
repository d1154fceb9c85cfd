//! Finds Misiurewicz points: the centres of spirals and stars, whose orbits land on a repelling cycle.

mod guess;
mod search;
mod similarity;
mod solver;
mod trail;

pub use search::{Spiral, SpiralSearch};
