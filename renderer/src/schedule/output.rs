//! What the workers are to make of a frame's samples.

use crate::work::{Depth, Layout, Packing};
use crate::{Fit, Look, Request, Size};

/// A look, and how to fit it to a frame. Start from [`Colouring::new`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Colouring {
    /// Unless it has a locked fit, it gets that of [`Fit::of`].
    pub look: Look,
    /// Fit it to this much of the frame's middle, unless the frame has a [place](Request::place).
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
    /// Three bytes of sRGB for each pixel.
    Rgb(Colouring),
    /// Each row as [`Self::Rgb`] has it, then as [`Self::Counts`] has it, and then with three little-endian f32s for
    /// each pixel. Two are a vector `[right, up]` that points away from the set, and whose length is the reciprocal of
    /// the distance in pixels. The third is the angle of the first z beyond the radius, in turns.
    Channels(Colouring),
    /// Like [`Self::Png`], for a 16-bit RGB image.
    Png16(Colouring),
    /// Three big-endian 16-bit numbers of sRGB for each pixel.
    Rgb16(Colouring),
    /// Like [`Self::Channels`], but each colour is three little-endian f32s of linear light.
    LinearChannels(Colouring),
}

impl Encoding {
    /// Makes a request find all that is encoded.
    pub fn prepare(&self, request: &mut Request) {
        self.colouring().map_or(&Look::default(), |colouring| &colouring.look).prepare(request);
        request.needs_fit &= self.colouring().is_some();
        if matches!(self, Self::Channels(_) | Self::LinearChannels(_)) {
            request.wanted_channels.slope = true;
            request.wanted_channels.escape = true;
        }
    }

    pub(super) fn colouring(&self) -> Option<&Colouring> {
        match self {
            Self::Counts => None,
            Self::Png(colouring)
            | Self::Rgb(colouring)
            | Self::Channels(colouring)
            | Self::Png16(colouring)
            | Self::Rgb16(colouring)
            | Self::LinearChannels(colouring) => Some(colouring),
        }
    }

    /// Its colours, unless it has none.
    pub fn colouring_mut(&mut self) -> Option<&mut Colouring> {
        match self {
            Self::Counts => None,
            Self::Png(colouring)
            | Self::Rgb(colouring)
            | Self::Channels(colouring)
            | Self::Png16(colouring)
            | Self::Rgb16(colouring)
            | Self::LinearChannels(colouring) => Some(colouring),
        }
    }

    pub(super) fn packing(&self) -> Packing {
        let (depth, layout) = match self {
            Self::Png(_) => (Depth::Byte, Layout::Png),
            Self::Png16(_) => (Depth::Word, Layout::Png),
            Self::Counts | Self::Rgb(_) => (Depth::Byte, Layout::Plain),
            Self::Rgb16(_) => (Depth::Word, Layout::Plain),
            Self::Channels(_) => (Depth::Byte, Layout::WithChannels),
            Self::LinearChannels(_) => (Depth::Linear, Layout::WithChannels),
        };
        Packing { depth, layout }
    }
}
