//! Tests of the renderer as a whole.

mod kernels;
mod scheduling;
mod search;
mod shortcuts;
mod views;
