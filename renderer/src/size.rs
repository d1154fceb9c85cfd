//! An image's size, and its pixels' places on the screen.

use crate::{Error, limits};

/// An image's width and height in pixels, each at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    width: u32,
    height: u32,
}

impl Size {
    /// Refuses sides of zero or beyond [`limits::IMAGE_SIDE`].
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        let fits = |side| (1..=limits::IMAGE_SIDE).contains(&side);
        if fits(width) && fits(height) { Ok(Self { width, height }) } else { Err(Error::Size) }
    }

    /// Pixels across.
    pub fn width(self) -> u32 {
        self.width
    }

    /// Pixels down.
    pub fn height(self) -> u32 {
        self.height
    }

    /// The screen position of a point given in pixels from the top left corner.
    /// The centre of pixel `(x, y)` is `[x + 0.5, y + 0.5]`.
    pub fn position(self, pixel: [f64; 2]) -> [f64; 2] {
        self.centred(pixel).map(|part| part / f64::from(self.height))
    }

    /// The inverse of [`Self::position`].
    pub fn pixel(self, [right, up]: [f64; 2]) -> [f64; 2] {
        let height = f64::from(self.height);
        [f64::from(self.width) / 2.0 + right * height, height / 2.0 - up * height]
    }

    /// The width over the height.
    pub fn aspect(self) -> f64 {
        f64::from(self.width) / f64::from(self.height)
    }

    /// Like [`Self::position`], but still in pixels.
    pub(crate) fn centred(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x - f64::from(self.width) / 2.0, f64::from(self.height) / 2.0 - y]
    }

    /// Pixels from the middle to a corner.
    pub(crate) fn radius(self) -> f64 {
        f64::from(self.width).hypot(f64::from(self.height)) / 2.0
    }
}
