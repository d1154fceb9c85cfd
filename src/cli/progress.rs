//! Runs long work, with a progress bar on a terminal and a clean stop on Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::platform::Step;

const STEPS: f64 = 1000.0;

/// For a step that takes long to look at.
pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Calls `step` until it is done. After an interrupt it returns, so that unfinished files are removed.
pub fn run<T>(mut step: impl FnMut() -> Result<Step<T>>) -> Result<T> {
    // A second interrupt ends even a step that is stuck.
    let _ = ctrlc::try_set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(1);
        }
    });
    let style = ProgressStyle::with_template("{bar:32} {percent:>3}%  {elapsed}, {eta} left  {msg}")?;
    let bar = ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    loop {
        let step = step();
        ensure!(matches!(step, Ok(Step::Done(_))) || !INTERRUPTED.load(Ordering::Relaxed), "interrupted");
        match step? {
            Step::Done(result) => return Ok(result),
            Step::Working(status) | Step::Waiting(status) => {
                bar.set_position((status.share * STEPS) as u64);
                bar.set_message(status.detail);
            }
        }
    }
}
