//! `deepbrot bench`: the benchmarks. docs/performance.md gives their results and methods.

mod cliffs;
mod command;
mod kernel;
mod looks;
mod motion;
mod pictures;
mod places;
mod random_dive;
mod serial;
mod timing;
mod video;
mod window;

pub use command::Bench;
