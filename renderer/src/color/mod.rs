//! Colouring: samples in, pixels out.

mod fit;
mod painter;
mod palette;

pub use fit::Fit;
pub use painter::Painter;
pub use palette::Palette;
