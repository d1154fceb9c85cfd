//! Frames: what to compute, in which order, and the samples that come back.

mod auto_limit;
mod extras;
mod fill;
mod job;
mod julia;
mod packed;
mod request;
mod rows;
mod run;
mod samples;
mod scheduler;
mod supply;
mod tiles;
mod wire;
mod worker;

pub use job::{Job, Outcome, Ticket};
pub use request::{Iterations, Precision, Request};
pub use samples::Frame;
pub use scheduler::{Progress, Scheduler};
pub use tiles::Patch;
pub use wire::{JobReader, JobWriter};
pub use worker::Worker;
