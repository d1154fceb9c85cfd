//! The part of the app's platform module that its library needs.

#[path = "../../src/platform/native/files.rs"]
mod files;
#[path = "../../src/platform/source.rs"]
mod source;
#[path = "../../src/platform/step.rs"]
mod step;
#[path = "../../src/platform/native/storage.rs"]
mod storage;

pub use files::PendingFile;
pub use source::Source;
pub use step::{Status, Step};
pub use storage::Storage;
