//! The picture that fills the window, and the gestures on it.

mod colours;
mod gestures;
pub mod image;
mod inset;
mod layer;
mod layers;
mod pacing;
mod picture;
mod report;

pub use gestures::Gestures;
pub use inset::Inset;
pub use picture::Picture;
pub use report::Report;
