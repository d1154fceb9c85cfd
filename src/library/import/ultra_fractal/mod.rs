//! Ultra Fractal's parameters and gradients.

mod entries;
mod place;

pub use entries::is_marker;
#[cfg(not(target_arch = "wasm32"))]
pub use place::gradient_named;
pub use place::read;
