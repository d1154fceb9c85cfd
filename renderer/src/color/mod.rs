//! Colouring: samples in, pixels out.

mod fit;
mod light;
mod look;
mod painter;
mod palette;
mod tones;

pub use fit::{Curve, Fit};
pub use look::{Look, Shading};
pub use painter::Painter;
pub use palette::{Blend, Palette};
