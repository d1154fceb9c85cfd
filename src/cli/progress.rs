//! A progress bar on stderr, shown only on a terminal.

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: f64 = 1000.0;

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:32} {percent:>3}%  {elapsed}, {eta} left  {msg}");
        let bar = ProgressBar::new(STEPS as u64).with_style(style.expect("the template is valid"));
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// `orbit` is the length so far of a reference that the work waits for.
    pub fn show(&self, share: f64, orbit: Option<u64>) {
        let message = orbit.map(|steps| format!("reference orbit: {} iterations", HumanCount(steps)));
        self.0.set_position((share * STEPS) as u64);
        self.0.set_message(message.unwrap_or_default());
    }
}
