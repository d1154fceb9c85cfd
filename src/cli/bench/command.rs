//! Chooses the benchmark.

use anyhow::Result;
use clap::{Args, Subcommand};

use super::{cliffs, kernel, looks, motion, pictures, places, serial, video};
use crate::platform::OrbitCache;

/// Time this machine, by default on the built-in places at 1280x720
#[derive(Args)]
#[command(after_help = "Examples:\n  deepbrot bench\n  deepbrot bench kernel")]
pub struct Bench {
    #[command(subcommand)]
    part: Option<Part>,
}

#[derive(Subcommand)]
enum Part {
    /// The direct kernel against a scalar loop, two threads against one, and how soon a frame is cancelled
    Kernel,
    /// How the time grows with the pixels and with the iteration limit
    Growth,
    /// Dives to 1e300 with the wheel, in the real interface without a window
    Motion {
        #[arg(long, value_name = "N", default_value = "1")]
        dives: u32,
    },
    /// The time from counts to pictures: jumps, dives, pans, colour cycling, posters, serial time and memory
    Pictures,
    /// What the true distance and a texture cost, against the default look
    Looks,
    /// A video from keyframes against rendering every frame
    Video,
    /// Makes random dives in all formulas and looks, and reports the views that cost most against their neighbours
    Cliffs {
        /// The same seed gives the same dives
        #[arg(long, value_name = "N", default_value = "1")]
        seed: u64,
        #[arg(long, value_name = "N", default_value = "40")]
        dives: u32,
    },
}

impl Bench {
    pub fn run(self) -> Result<()> {
        OrbitCache::bypass();
        match self.part {
            None => places::run(),
            Some(Part::Kernel) => kernel::run(),
            Some(Part::Growth) => places::growth(),
            Some(Part::Motion { dives }) => motion::run(dives),
            Some(Part::Pictures) => pictures::run().and_then(|()| serial::run()),
            Some(Part::Looks) => looks::run(),
            Some(Part::Video) => video::run(),
            Some(Part::Cliffs { seed, dives }) => cliffs::run(seed, dives),
        }
    }
}
