//! Computes the unknown points of one cell.

use serde::{Deserialize, Serialize};

use super::fill::Square;
use super::scene::Scene;
use crate::channels::Channels;
use crate::frame::{Block, Excerpt, Remains};
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::lanes::BATCH;
use crate::kernel::lattice::Lattice;
use crate::kernel::plan::Plan;
use crate::{Sample, SimdLevel};

/// The automatic limit judges a frame's cost as if its points ran in batches this large.
const USUAL_BATCH: usize = 256;

#[derive(Serialize, Deserialize)]
pub(crate) struct PointsTask {
    /// The points to compute, with those that are known already.
    pub excerpt: Excerpt,
    /// Whether squares may be filled from their borders.
    pub fill: bool,
    #[serde(skip)]
    pub remains: Option<Remains>,
}

/// What a job's new samples took.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Effort {
    /// The sum of their counts.
    pub iterations: f64,
    /// In units of fuel.
    pub work: u64,
}

/// Takes some of a lattice's samples through the kernels, a batch at a time.
pub(super) struct Round {
    pub lattice: Lattice,
    /// The samples to compute, and how many of them have been started.
    wanted: Vec<u32>,
    started: usize,
}

impl Round {
    pub fn new(lattice: Lattice, wanted: Vec<u32>) -> Self {
        Self { lattice, wanted, started: 0 }
    }

    /// Runs until every sample is known, which returns true, or the fuel ends.
    pub fn advance(
        &mut self,
        simd_level: SimdLevel,
        plan: &Plan,
        batch: &mut Batch,
        (samples, channels): (&mut [Sample], &mut Channels),
        fuel: &mut Fuel,
    ) -> bool {
        while plan.advance(simd_level, batch, &self.lattice, (samples, channels), fuel) {
            let rest = &self.wanted[self.started..];
            if rest.is_empty() {
                debug_assert!(self.wanted.iter().all(|&id| samples[id as usize].is_known()));
                return true;
            }
            // Equal batches, since a small last one would leave lanes empty.
            let count = rest.len().div_ceil(rest.len().div_ceil(BATCH));
            batch.begin(&rest[..count]);
            self.started += count;
        }
        false
    }
}

/// The borders of the squares that might be filled come first, with all else. A second round takes what is left.
pub(super) struct PointsWork {
    excerpt: Excerpt,
    samples: Vec<Sample>,
    channels: Channels,
    round: Round,
    /// Squares whose interiors wait for the second round.
    squares: Vec<Square>,
    effort: Effort,
}

impl PointsWork {
    pub fn new(PointsTask { excerpt, fill, remains }: PointsTask, scene: &Scene) -> Self {
        let mut samples = remains.and_then(|remains| remains.block.into_storage()).unwrap_or_default();
        excerpt.read(excerpt.area, &mut samples);
        let mut channels = Channels::default();
        excerpt.read_channels(excerpt.area, &mut channels);
        let squares = if fill { Square::candidates(&samples, excerpt.area.width()) } else { Vec::new() };
        let wanted = if squares.is_empty() {
            ids_where(samples.iter().map(|sample| !sample.is_known()))
        } else {
            let mut is_wanted: Vec<bool> = samples.iter().map(|sample| !sample.is_known()).collect();
            for id in squares.iter().flat_map(|square| square.interior()) {
                is_wanted[id] = false;
            }
            ids_where(is_wanted.into_iter())
        };
        let round = Round::new(scene.lattice(excerpt.stride, excerpt.area), wanted);
        Self {
            effort: Effort { iterations: -total_count(&samples), work: 0 },
            excerpt,
            samples,
            channels,
            round,
            squares,
        }
    }

    pub fn advance(&mut self, simd_level: SimdLevel, plan: &Plan, batch: &mut Batch) -> Option<(Block, Effort)> {
        let mut fuel = Fuel::slice();
        let mut is_done =
            self.round.advance(simd_level, plan, batch, (&mut self.samples, &mut self.channels), &mut fuel);
        if is_done && !self.squares.is_empty() {
            for square in self.squares.drain(..) {
                square.fill(&mut self.samples);
            }
            self.round =
                Round::new(self.round.lattice, ids_where(self.samples.iter().map(|sample| !sample.is_known())));
            is_done = self.round.advance(simd_level, plan, batch, (&mut self.samples, &mut self.channels), &mut fuel);
        }
        let share_of_batch = self.samples.len().min(USUAL_BATCH) as u64;
        self.effort.work += fuel.on_pixels() + fuel.on_batches() * share_of_batch / USUAL_BATCH as u64;
        is_done.then(|| {
            let (samples, Excerpt { stride, area, standard, .. }) = (std::mem::take(&mut self.samples), &self.excerpt);
            self.effort.iterations += total_count(&samples);
            (Block::new(*stride, *area, (samples, std::mem::take(&mut self.channels)), *standard), self.effort)
        })
    }
}

/// The places of the flags that are set. They follow no pattern, so it has no branch.
pub(super) fn ids_where(flags: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let (mut ids, mut count) = (vec![0; flags.len()], 0);
    for (id, flag) in flags.enumerate() {
        ids[count] = id as u32;
        count += usize::from(flag);
    }
    ids.truncate(count);
    ids
}

pub(super) fn total_count(samples: &[Sample]) -> f64 {
    // Four sums, so that no addition waits for the one before.
    let mut sums = [0.0; 4];
    let (chunks, rest) = samples.as_chunks::<4>();
    for chunk in chunks {
        sums.iter_mut().zip(chunk).for_each(|(sum, sample)| *sum += sample.count().unwrap_or(0.0));
    }
    sums.into_iter().chain(rest.iter().filter_map(|sample| sample.count())).sum()
}
