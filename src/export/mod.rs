//! Turns places and tours into files.

mod bands;
mod container;
#[cfg(not(target_arch = "wasm32"))]
mod exr;
mod image;
mod jpeg;
mod names;
mod npy;
mod options;
mod png;
mod text;
#[cfg(not(target_arch = "wasm32"))]
pub mod video;

pub use image::ImageExport;
pub use names::file_name;
pub use options::{Format, ImageOptions};
pub use text::write_text;
