//! `deepbrot bench`: the benchmarks. docs/performance.md gives their results and methods.

mod command;
mod kernel;
mod looks;
mod motion;
mod pictures;
mod places;
mod serial;
mod timing;
mod video;
mod window;

pub use command::Bench;
