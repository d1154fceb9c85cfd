//! Jobs, and the workers that run them. All that takes time for each pixel happens here.

mod antialiasing;
mod deflate;
mod fill;
mod job;
mod kept;
mod lookahead;
mod painting;
mod points;
mod scene;
mod strip;
mod ticket;
mod wire;
mod worker;

pub(crate) use antialiasing::AntialiasingTask;
pub use job::{Job, Outcome};
pub(crate) use job::{OrbitTask, Report, Task};
pub use kept::KeptOrbit;
pub(crate) use lookahead::{LookaheadResult, LookaheadTask};
pub(crate) use painting::PaintTask;
pub use painting::Painted;
pub(crate) use points::{Effort, PointsTask};
pub(crate) use scene::{Scene, SharedReference};
pub use strip::Strip;
pub(crate) use strip::{Depth, Layout, Packing, StripTask};
pub use ticket::Ticket;
pub use wire::{JobReader, JobWriter};
pub use worker::Worker;
