//! Finds the limit at which a picture that is all black would begin to show something.
//!
//! Doubling the limit for every probe would be slow, and where nothing escapes, as beside a parabolic point, every pixel
//! would then run to that high limit for nothing. But by the maximum principle, a picture's lowest count lies on its
//! border. So only the probes there are followed, with a few others, since a folded set can have holes. The limit stays
//! low unless one of them escapes, or they need a longer reference orbit.

use super::doubling::{Finding, MOST_WORK_WHEN_BLANK};
use super::trial::{Trial, spread_sample, undecided_ids};
use crate::Sample;
use crate::work::LookaheadResult;

const INNER_PROBES: usize = 96;
/// Each round goes up to this many times as far as the one before.
const LARGEST_FACTOR: u64 = 8;
/// A round is shared between threads in trials of so many probes, which fill their vectors.
const PROBES_PER_TRIAL: usize = 96;

pub(super) struct BlankSearch {
    /// The limit of the last round, and the fuel that it has taken.
    limit: u64,
    work: f64,
    /// The fuel that a round may take.
    affordable: f64,
    /// The probes that have reached the limit.
    undecided: Vec<u32>,
    /// The least limit under which one escapes.
    needed: Option<u64>,
    /// No trial can go beyond the first of these, and no frame beyond the second.
    furthest: u64,
    highest: u64,
}

impl BlankSearch {
    /// For probes in rows of `width`, which took `work` fuel under this limit.
    pub fn new(probes: &[Sample], width: usize, limit: u64, work: u64, [furthest, highest]: [u64; 2]) -> Self {
        let is_on_border = |id: &u32| {
            let (column, row) = (*id as usize % width, *id as usize / width);
            column == 0 || column + 1 == width || row == 0 || row + 1 == probes.len() / width
        };
        let (mut undecided, inner): (Vec<u32>, Vec<u32>) = undecided_ids(probes).into_iter().partition(is_on_border);
        undecided.extend(spread_sample(&inner, INNER_PROBES));
        let count = undecided.len() as f64;
        let work = work as f64 * count / probes.len() as f64;
        Self { limit, work, affordable: MOST_WORK_WHEN_BLANK * count, undecided, needed: None, furthest, highest }
    }

    pub fn note(&mut self, trial: &Trial, LookaheadResult { samples, work }: LookaheadResult) {
        self.work += work as f64;
        for (&id, sample) in trial.ids.iter().zip(samples) {
            if let Some(count) = sample.count() {
                self.needed = Some(self.needed.unwrap_or(u64::MAX).min(trial.limit_for(count)));
            } else if sample.is_unresolved() {
                self.undecided.push(id);
            }
        }
    }

    /// The factor on the limit that the next round can afford, as a power of two.
    fn factor(&self) -> u64 {
        let affordable = (self.affordable / self.work.max(1.0)) as u64;
        1 << affordable.clamp(1, LARGEST_FACTOR).ilog2()
    }

    /// The trials of the next round, once the last is complete. There are none if the search is over.
    pub fn next_round(&mut self) -> Vec<Trial> {
        let limit = self.furthest.min(self.limit.saturating_mul(self.factor()));
        if self.needed.is_some() || limit <= self.limit {
            return Vec::new();
        }
        self.limit = limit;
        self.work = 0.0;
        // Trials end in any order, but no result may depend on that.
        let mut ids = std::mem::take(&mut self.undecided);
        ids.sort_unstable();
        ids.chunks(PROBES_PER_TRIAL).map(|ids| Trial { limit, ids: ids.to_vec() }).collect()
    }

    pub fn finding(&self) -> Finding {
        match self.needed {
            Some(limit) => Finding::RaiseTo(limit),
            None if self.undecided.is_empty() => Finding::Enough,
            // Only the reference orbit's end has stopped it, and a higher limit brings a longer one.
            None if self.factor() > 1 && self.limit < self.highest => {
                Finding::RaiseTo(self.highest.min(2 * self.limit))
            }
            None => Finding::TooDear,
        }
    }
}
