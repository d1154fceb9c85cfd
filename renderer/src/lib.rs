#![doc = include_str!("../README.md")]

/// A statement for each vector of a group. A closure would not inherit the processor's features.
macro_rules! each {
    ($vector:ident in $count:expr => $statement:expr) => {
        for $vector in 0..$count {
            $statement;
        }
    };
}

mod accelerator;
mod approx;
mod channels;
mod color;
mod error;
mod find;
mod flight;
mod formula;
mod frame;
mod fuel;
mod interior;
mod kernel;
pub mod limits;
mod number;
mod packed;
mod reference;
mod render;
mod sample;
mod schedule;
mod simd;
mod size;
mod stretch;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod verify;
mod view;
mod work;

pub use channels::Pattern;
pub use color::{
    Blend, BlendMode, Curve, Filaments, Fit, Layer, Lighting, Look, Painter, Palette, Shading, Source, Texture,
};
pub use error::Error;
pub use find::minibrot::{Minibrot, Search, SearchProgress};
pub use find::misiurewicz::search::{Spiral, SpiralSearch};
pub use find::point::{PointOrbit, PointTrace};
pub use flight::Flight;
pub use formula::{Family, Formula};
pub use frame::{Frame, Iterations, Patch, Precision, Request};
pub use render::{Image, render, render_request};
pub use sample::Sample;
pub use schedule::{Colouring, Encoding, Progress, Scheduler};
pub use simd::SimdLevel;
pub use size::Size;
pub use stretch::Stretch;
pub use verify::Verdict;
pub use view::View;
pub use work::{Job, JobReader, JobWriter, KeptOrbit, Outcome, Painted, Strip, Ticket, Worker};
