//! The picture that fills the window, and the gestures on it.

mod colours;
mod gestures;
pub mod image;
mod layer;
mod layers;
mod likeness;
mod pacing;
mod pane;
mod picture;
mod report;

pub use gestures::Gestures;
pub use pane::Pane;
pub use picture::Picture;
pub use report::Report;
