//! What the picture tells the readouts.

use std::time::Duration;

use deepbrot_renderer::{Precision, Progress};

/// Quicker frames show no progress, which would only flicker.
const SLOW: Duration = Duration::from_millis(250);

/// Figures of the latest frame.
#[derive(Clone, Default)]
pub struct Report {
    pub progress: Progress,
    pub limit: u64,
    pub precision: Option<Precision>,
    /// From its start until now, or until it was finished.
    pub time: Duration,
    /// Whether all of it is on screen, in its final colours.
    pub is_done: bool,
}

impl Report {
    /// Whether it is under way, and has been for long enough to show its progress.
    pub fn is_slow(&self) -> bool {
        !self.progress.finished && self.time > SLOW
    }
}
