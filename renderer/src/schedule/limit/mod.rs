//! The automatic iteration limit.
//!
//! `doubling` raises it for as long as the first stage's probes keep escaping. Where that cannot tell, a `lookahead`
//! follows a few probes much further: `bands` for a picture with a large black part, and `blank` for one that is all
//! black.

mod bands;
mod blank;
pub(super) mod doubling;
pub(super) mod lookahead;
pub(super) mod trial;
