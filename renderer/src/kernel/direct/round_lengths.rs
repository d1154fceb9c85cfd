//! How many steps each of the direct kernel's rounds has.
//!
//! Periodicity is checked only between rounds, so a cycle shows soonest if the rounds add up to its period.

use crate::number::plain::{modulus, plus, times};
use crate::reference::anchor::Anchor;

/// Rounds lengthen as pixels age, since escapes get rarer and testing costs several steps.
/// Their many divisors let short cycles show at once.
const FIRST_ROUNDS: [(u64, u32); 2] = [(3, 8), (17, 24)];
const LATER_ROUND: u32 = 60;
/// Every frame repeats the search for a period, so it is kept to a few microseconds.
const LONGEST_PERIOD: u32 = 2048;
/// A component this many times smaller than the view holds too few pixels to matter.
const LARGEST_VIEW_IN_COMPONENTS: f64 = 100.0;

/// Later rounds share `steps` evenly between each `rounds` of them.
#[derive(Clone, Copy)]
pub(crate) struct RoundLengths {
    steps: u32,
    rounds: u32,
}

impl RoundLengths {
    pub const PLAIN: Self = Self { steps: LATER_ROUND, rounds: 1 };

    /// In time with the component of the set whose nucleus is in view, if that is large enough.
    pub fn of(view: &Anchor) -> Self {
        let nearest_count = |whole: u32, part: u32| ((whole + part / 2) / part).max(1);
        period_in_view(view).map_or(Self::PLAIN, |period| {
            let steps = period * nearest_count(LATER_ROUND, period);
            Self { steps, rounds: nearest_count(steps, LATER_ROUND) }
        })
    }

    /// The steps in round number `round`, from 0.
    pub fn length(self, round: u64) -> u32 {
        let later = || (self.steps + (round % u64::from(self.rounds)) as u32) / self.rounds;
        FIRST_ROUNDS.into_iter().find(|&(end, _)| round < end).map_or_else(later, |(_, steps)| steps)
    }
}

fn period_in_view(view: &Anchor) -> Option<u32> {
    let (c, radius) = (view.centre.to_floatexp().to_f64(), view.radius.to_f64());
    let (mut z, mut slope, mut expansion) = (c, [1.0, 0.0], [1.0, 0.0]);
    for period in 1..=LONGEST_PERIOD {
        if modulus(z) < modulus(slope) * radius {
            return (modulus(times(slope, expansion)) * radius < LARGEST_VIEW_IN_COMPONENTS).then_some(period);
        }
        if modulus(z) > 2.0 {
            return None;
        }
        slope = plus(times(plus(z, z), slope), [1.0, 0.0]);
        expansion = times(plus(z, z), expansion);
        z = plus(times(z, z), c);
    }
    None
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::testing::{dive, find, request};

    #[test]
    fn later_rounds_add_up_to_whole_periods_of_the_minibrot_in_view() {
        for seed in 0..8 {
            let minibrot = find(&dive(seed, 4.0 + 1.5 * seed as f64)).unwrap();
            let round_lengths = RoundLengths::of(&request(minibrot.view().panned([0.1, 0.05]), 64, 36, 1).anchor());
            let lengths: Vec<u32> =
                (100..).take(round_lengths.rounds as usize).map(|round| round_lengths.length(round)).collect();
            assert!(lengths.iter().all(|length| (40..=90).contains(length)), "{lengths:?}");
            assert_eq!(u64::from(lengths.iter().sum::<u32>()) % minibrot.period(), 0);
        }
    }
}
