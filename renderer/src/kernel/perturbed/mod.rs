//! Perturbation: pixels iterate as small offsets δ from the reference orbit Z, in f64, however deep the view is.
//!
//! The method is K. I. Martin's. By itself it glitches where a pixel's z = Z + δ comes nearer to zero than δ is large, since
//! z has then lost its digits. Rebasing, due to Zhuoran Yu, avoids that: such a pixel takes z itself as its offset, and goes
//! on from the start of the reference, where Z is 0. So one reference serves every pixel, and no glitch has to be detected.
//!
//! `sweep` moves a batch along the reference and rebases it. The steps that it takes are those of `plain`, `bla` or
//! `higher_order`, and `inner` has their loops for each kind of formula.

pub(crate) mod bla;
pub(crate) mod higher_order;
pub(crate) mod inner;
pub(crate) mod jet;
pub(crate) mod levels;
pub(crate) mod offset;
pub(crate) mod place;
pub(crate) mod plain;
pub(crate) mod sweep;
