//! Some undecided probes, and the limit to follow them to.

use crate::Sample;

/// An orbit takes up to this many steps more than its smooth count.
const COUNT_LAG: u64 = 4;

#[derive(Clone)]
pub(crate) struct Trial {
    pub limit: u64,
    /// Numbered row by row in the first stage.
    pub ids: Vec<u32>,
}

impl Trial {
    /// A limit under which a probe of this trial has this count.
    pub fn limit_for(&self, count: f64) -> u64 {
        (count as u64 + COUNT_LAG).next_power_of_two().min(self.limit)
    }
}

pub(super) fn undecided_ids(probes: &[Sample]) -> Vec<u32> {
    (0..).zip(probes).filter(|(_, probe)| probe.is_unresolved()).map(|(id, _)| id).collect()
}

/// `count` of the ids at most, evenly spread.
pub(super) fn spread_sample(ids: &[u32], count: usize) -> Vec<u32> {
    let count = count.min(ids.len());
    (0..count).map(|pick| ids[(2 * pick + 1) * ids.len() / (2 * count)]).collect()
}
