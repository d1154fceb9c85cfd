//! The desktop.

mod engine;
mod files;

pub use engine::Engine;
pub use files::PendingFile;
