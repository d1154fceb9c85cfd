//! A frame: what was asked for, and the samples that are known of it.

mod area;
mod block;
mod excerpt;
mod extras;
mod grid;
mod inherit;
mod julia;
mod patch;
mod request;
mod rows;
mod samples;
mod stages;
mod storage;
mod survey;

pub(crate) use area::Area;
pub(crate) use block::{Block, Plane, Shortfall, Standard};
pub(crate) use excerpt::Excerpt;
pub(crate) use extras::Extras;
pub(crate) use inherit::Remains;
pub use patch::Patch;
pub use request::{Iterations, Precision, Request};
pub use samples::Frame;
pub(crate) use stages::CELL;
