//! Colouring: samples in, pixels out. Colours are floating point until a file or the screen takes them.

mod brush;
mod canvas;
mod effects;
mod finish;
mod fit;
mod hex;
mod layer;
mod look;
mod overlay;
mod painter;
mod palette;
mod rows;
mod shading;
mod srgb;
mod surface;
mod tones;
mod turns;

pub(crate) use brush::{Brush, Scratch};
pub(crate) use canvas::Canvas;
pub use effects::{Filaments, Lighting, Texture};
pub use fit::{Curve, Fit};
pub use layer::{BlendMode, Layer, Source};
pub use look::Look;
pub use painter::Painter;
pub use palette::{Blend, Palette};
pub use shading::Shading;
pub(crate) use srgb::{WHITE, to_linear};
