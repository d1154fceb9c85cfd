//! Tests of the renderer as a whole.

mod channels;
mod colours;
mod flights;
mod formulas;
mod hard_places;
mod inside;
mod kept_orbits;
mod kept_samples;
mod kernels;
mod notation;
mod outputs;
mod points;
mod proofs;
mod scheduling;
mod search;
mod shortcuts;
mod spirals;
mod surveys;
mod typed;
mod views;
