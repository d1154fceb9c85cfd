//! Follows a few undecided points beyond their frame's limit, to learn whether a higher one would show more.

use serde::{Deserialize, Serialize};

use super::points::Round;
use super::scene::Scene;
use crate::channels::Channels;
use crate::frame::Area;
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::plan::Plan;
use crate::{Sample, SimdLevel, packed};

#[derive(Serialize, Deserialize)]
pub(crate) struct LookaheadTask {
    pub stride: u32,
    pub area: Area,
    /// The points to follow, numbered row by row in the area.
    pub ids: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct LookaheadResult {
    /// One for each point that was followed.
    #[serde(with = "packed")]
    pub samples: Vec<Sample>,
    /// Their fuel, as in a full batch.
    pub work: u64,
}

pub(super) struct LookaheadWork {
    ids: Vec<u32>,
    samples: Vec<Sample>,
    round: Round,
    work: u64,
}

impl LookaheadWork {
    pub fn new(LookaheadTask { stride, area, ids }: LookaheadTask, scene: &Scene) -> Self {
        let round = Round::new(scene.lattice(stride, area), ids.clone());
        Self { ids, samples: vec![Sample::UNKNOWN; area.len()], round, work: 0 }
    }

    pub fn advance(&mut self, simd_level: SimdLevel, plan: &Plan, batch: &mut Batch) -> Option<LookaheadResult> {
        let mut fuel = Fuel::slice();
        let is_done =
            self.round.advance(simd_level, plan, batch, (&mut self.samples, &mut Channels::default()), &mut fuel);
        self.work += fuel.on_pixels();
        if !is_done {
            return None;
        }
        let samples = self.ids.iter().map(|&id| self.samples[id as usize]).collect();
        Some(LookaheadResult { samples, work: self.work })
    }
}
