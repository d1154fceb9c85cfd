//! Turns frames into files.

mod image;
mod npy;

pub use image::{Format, ImageExport};
