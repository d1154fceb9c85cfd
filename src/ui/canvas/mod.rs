//! The picture that fills the window, and the gestures on it.

mod gestures;
mod image;
mod inset;
mod layers;
mod picture;

pub use gestures::Gestures;
pub use image::image_of;
pub use inset::Inset;
pub use picture::{Picture, Report};
