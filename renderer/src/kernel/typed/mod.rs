//! The kernels of typed formulas. docs/typed-formulas.md has the mathematics.
//!
//! The lines of other formulas have one critical point, at 0, and their kernels build on that. A typed formula may have
//! any number, and poles and cuts, so its pixels take a route of their own:
//!
//! ```text
//! shallow view ─────────────────────────────────────────┐
//!                   ┌──── rebased, or forked ────┐      ▼
//! deep view ─► skipping (BLA) ─► single steps of offsets ─► direct ─► ending
//!                                                └─► exact ───────────────┘
//! ```
//!
//! A program is interpreted once for a group of vectors, so no pixel pays for that alone.

pub(crate) mod batch;
mod direct;
mod ending;
mod exact;
mod functions;
mod offsets;
mod perturbed;
mod pixel;
mod reference;
pub(crate) mod route;
mod single_steps;
mod skipping;
mod vectors;
