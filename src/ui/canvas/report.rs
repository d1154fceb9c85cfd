//! What the picture tells the readouts.

use std::time::Duration;

use deepbrot_renderer::{Precision, Progress};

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
