//! Spreads the palette over the counts that a picture really has.

use crate::Frame;

/// How counts map to turns of the palette.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub(super) low: f64,
    pub(super) spread: f64,
}

impl Fit {
    /// The fit for a frame whose first stage is complete.
    pub fn of(frame: &Frame) -> Self {
        let mut counts: Vec<f64> = frame.probes().iter().filter_map(|probe| probe.count()).collect();
        counts.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| counts.get((share * counts.len() as f64) as usize).copied().unwrap_or(0.0);
        Self { low: quantile(0.0), spread: (quantile(0.6) - quantile(0.0)).max(4.0) }
    }
}
