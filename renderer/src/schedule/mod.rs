//! Decides which job comes next. Nothing here touches a sample, but for the few thousand of the first stage.

mod encode_queue;
mod handouts;
mod limit;
mod output;
mod paint_queue;
mod progress;
mod reference_cache;
mod rendering;
mod scheduler;

pub use output::{Colouring, Encoding};
pub use progress::Progress;
pub use scheduler::Scheduler;
