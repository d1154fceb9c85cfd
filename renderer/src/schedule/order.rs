//! What the workers are to make of a frame's samples.

use crate::{Fit, Look, Size};

/// A look, and how to fit it to a frame. Start from [`Colouring::new`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Colouring {
    /// Unless it has a locked fit, it is fitted to the frame's first stage.
    pub look: Look,
    /// Fit it to this much of the frame's middle.
    pub middle: Option<Size>,
    /// Go only a share of the way from an earlier fit, so that the colours do not jump.
    pub easing: Option<(Fit, f64)>,
}

impl Colouring {
    /// Fitted to the whole frame.
    pub fn new(look: Look) -> Self {
        Self { look, middle: None, easing: None }
    }
}

/// How rows become the bytes of a [`crate::Strip`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Encoding {
    /// Smooth counts as little-endian f64s, with +inf where nothing escaped.
    Counts,
    /// One `IDAT` chunk of an 8-bit RGB image. Its deflate blocks are not final, and end on a whole byte.
    Png(Colouring),
}
