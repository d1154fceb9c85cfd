//! Decides by the clock whether a wide orbit is quicker with a helper. That depends on how near their cores are, which
//! can change at any time. The orbit itself is the same either way.

use std::time::Duration;

/// Each way is tried for so long, and then the quicker is kept for so long.
const TRIAL: Duration = Duration::from_millis(15);
const KEPT: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Alone,
    /// With the time that a slice took alone.
    Helped(Duration),
    Keeping {
        is_helped: bool,
    },
}

#[derive(Default)]
pub(super) struct HelpTrial {
    phase: Phase,
    slices: u32,
    time: Duration,
}

impl HelpTrial {
    /// Takes the time of one slice of the orbit, and returns whether the next should have help.
    pub fn wants_help_after(&mut self, slice: Duration) -> bool {
        self.slices += 1;
        self.time += slice;
        if self.time >= if matches!(self.phase, Phase::Keeping { .. }) { KEPT } else { TRIAL } {
            let mean = self.time / self.slices;
            let phase = match self.phase {
                Phase::Alone => Phase::Helped(mean),
                Phase::Helped(alone) => Phase::Keeping { is_helped: mean < alone },
                Phase::Keeping { .. } => Phase::Alone,
            };
            *self = Self { phase, ..Self::default() };
        }
        matches!(self.phase, Phase::Helped(_) | Phase::Keeping { is_helped: true })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_whichever_way_is_quicker() {
        let (mut trial, mut is_helped) = (HelpTrial::default(), false);
        for (microseconds, should_help) in [(200, true), (450, false), (250, true)] {
            let mut slice = || {
                is_helped = trial.wants_help_after(Duration::from_micros(if is_helped { microseconds } else { 300 }));
                is_helped
            };
            let right = (0..20_000).filter(|_| slice() == should_help).count();
            assert!(right > 17_000, "{right}");
        }
    }
}
