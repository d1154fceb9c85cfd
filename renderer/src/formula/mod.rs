//! What is iterated: lines of operations on z, and for a Julia set its constant.

mod fractal;
mod line;
mod lines;
mod names;
mod operation;
mod outline;
mod shape;

pub(crate) use fractal::{Fractal, Start};
pub(crate) use line::{Line, Registers};
pub use lines::Formula;
pub use names::Family;
pub(crate) use operation::{Operation, Part};
pub(crate) use outline::outline;
pub(crate) use shape::{Reflection, Shape};
