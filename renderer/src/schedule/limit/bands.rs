//! Looks beyond an automatic limit that seems high enough, while much of the picture is still undecided.
//!
//! Counts can come in bands: behind a narrow gate, a whole region escapes long after all else. But raising the limit
//! for every undecided pixel would be far too slow where those never escape, as in a Siegel disc. So only a sample of
//! them is followed further, and the further, the fewer. The limit rises only if enough of those escape.

use super::doubling::{Finding, MOST_WORK};
use super::trial::{Trial, spread_sample, undecided_ids};
use crate::Sample;
use crate::work::LookaheadResult;

/// An undecided share of the picture that is not worth looking into.
const LEAST_UNDECIDED: f64 = 0.004;
/// The share that may stay black although it is seen to escape.
const TOLERATED_SHARE: f64 = 0.0035;
/// The first trial follows every undecided probe this many times as far as the limit.
const NEAR_FACTOR: u64 = 8;
/// Each further trial has this limit, and follows one probe for this share of the picture. Those that would go no
/// further than the first are left out.
const FAR_TRIALS: [(u64, f64); 2] = [(1 << 16, 0.002), (1 << 20, 0.05)];
/// Fewer probes would take no less time, since they run side by side.
const LEAST_PROBES: usize = 8;

pub(super) struct BandSearch {
    /// The numbers of all probes, and of the undecided ones.
    probes: usize,
    undecided: usize,
    /// The fuel that the probes may yet take.
    affordable: f64,
    /// The highest limit that a trial has called for and that can be afforded.
    raised: Option<u64>,
    is_too_dear: bool,
}

impl BandSearch {
    /// With its trials, for probes that took `work` fuel under this limit. No trial can go beyond `furthest`.
    pub fn begin(probes: &[Sample], limit: u64, work: u64, furthest: u64) -> Option<(Self, Vec<Trial>)> {
        let undecided = undecided_ids(probes);
        let share = undecided.len() as f64 / probes.len().max(1) as f64;
        let near = furthest.min(NEAR_FACTOR * limit);
        if share <= LEAST_UNDECIDED || near <= limit {
            return None;
        }
        let mut trials = vec![Trial { limit: near, ids: undecided.clone() }];
        for (limit, share_of_each) in FAR_TRIALS {
            if near < limit.min(furthest) {
                let count = ((share / share_of_each) as usize).max(LEAST_PROBES);
                trials.push(Trial { limit: limit.min(furthest), ids: spread_sample(&undecided, count) });
            }
        }
        let affordable = MOST_WORK * probes.len() as f64 - work as f64;
        Some((
            Self { probes: probes.len(), undecided: undecided.len(), affordable, raised: None, is_too_dear: false },
            trials,
        ))
    }

    pub fn note(&mut self, trial: &Trial, LookaheadResult { samples, work }: LookaheadResult) {
        let probes_for_each = self.undecided as f64 / samples.len() as f64;
        let mut counts: Vec<f64> = samples.iter().filter_map(|sample| sample.count()).collect();
        counts.sort_unstable_by(|one, other| other.total_cmp(one));
        // One escape alone says little of how many there are.
        let tolerated = (TOLERATED_SHARE * self.probes as f64 / probes_for_each).max(1.0) as usize;
        let Some(&needed) = counts.get(tolerated) else { return };
        let limit = trial.limit_for(needed);

        let steps_within = |limit: u64| -> f64 {
            let steps = |sample: &Sample| sample.count().or(sample.settling_time()).unwrap_or(f64::INFINITY);
            samples.iter().map(|sample| steps(sample).min(limit as f64)).sum()
        };
        let cost = work as f64 * probes_for_each * steps_within(limit) / steps_within(trial.limit);
        if cost < self.affordable {
            self.raised = self.raised.max(Some(limit));
        } else {
            self.is_too_dear = true;
        }
    }

    pub fn finding(&self) -> Finding {
        match self.raised {
            Some(limit) => Finding::RaiseTo(limit),
            None if self.is_too_dear => Finding::TooDear,
            None => Finding::Enough,
        }
    }
}
