//! Turns places and tours into files.

mod bands;
mod image;
mod names;
mod npy;
mod png;
mod text;
#[cfg(not(target_arch = "wasm32"))]
pub mod video;

pub use image::{Format, ImageExport, ImageOptions};
pub use names::file_name;
pub use text::write_text;
