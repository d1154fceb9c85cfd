//! The desktop.

pub mod dialogs;
mod engine;
mod files;
pub mod host;
mod storage;
mod task;

pub use engine::Engine;
pub use files::PendingFile;
pub use storage::Storage;
pub use task::Task;

pub use crate::cli::run;
