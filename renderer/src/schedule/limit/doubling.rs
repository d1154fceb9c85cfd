//! Chooses the iteration limit from what the first stage's pixels do.

use crate::{Formula, Iterations, Sample};

const LEAST: u64 = 1024;
/// The orbit may run this far before any pixel has shown that it needs to.
pub(crate) const ORBIT_ALLOWANCE: u64 = 1 << 22;
/// A share of the picture that is not worth a higher limit.
const NEGLIGIBLE_SHARE: f64 = 0.001;
/// Fuel for each probe after which a higher limit would make the frame take minutes.
pub(crate) const MOST_WORK: f64 = 400_000.0;
/// With nothing to show yet, it is worth waiting longer.
pub(crate) const MOST_WORK_WHEN_BLANK: f64 = 8.0 * MOST_WORK;
/// Until a blank picture has taken this much for each probe, doubling is cheaper than a search for its first count.
const CHEAP_WORK: f64 = 2500.0;
/// Nor does a search pay if less than this share of the probes would take part in the doubling.
const LEAST_SHARE_FOR_SEARCH: f64 = 0.1;
/// Probes that are proven inside cost nothing under any limit, so they raise it only this far.
const HIGHEST_FOR_PROVEN: u64 = 1 << 21;
/// A doubling of the limit that let this share escape shows that more is wrongly black, which is worth far more
/// waiting.
const TELLING_SHARE: f64 = 0.005;
const PATIENCE_WHILE_ESCAPING: f64 = 32.0;

/// The limit that a frame starts with.
pub(crate) fn first(iterations: Iterations) -> u64 {
    iterations.limit().unwrap_or(LEAST.max(iterations.least))
}

/// A first guess, for a reference of this length: few pixels escape before its end.
pub(crate) fn for_orbit(length: u64) -> u64 {
    (2 * length).next_power_of_two().max(LEAST)
}

pub(crate) enum Finding {
    Enough,
    RaiseTo(u64),
    /// A higher limit would show more, but take too long.
    TooDear,
}

fn share(probes: &[Sample], test: impl Fn(Sample) -> bool) -> f64 {
    probes.iter().filter(|&&probe| test(probe)).count() as f64 / probes.len().max(1) as f64
}

/// Whether next to none of the probes has escaped.
pub(crate) fn is_blank(probes: &[Sample]) -> bool {
    share(probes, |probe| probe.count().is_some()) <= NEGLIGIBLE_SHARE
}

/// Whether they are blank, and so slow that only some of them should be followed further.
///
/// A few undecided probes of an analytic formula lie in a thin channel, and will escape. In any other they may as well lie
/// on a chaotic attractor, and never be decided.
pub(crate) fn calls_for_search(formula: &Formula, probes: &[Sample], work: u64) -> bool {
    is_blank(probes)
        && (share(probes, Sample::is_unresolved) > LEAST_SHARE_FOR_SEARCH || !formula.is_analytic())
        && work as f64 > CHEAP_WORK * probes.len() as f64
}

/// What the probes call for, which took `work` fuel so far. No limit above `highest` can be had.
pub(crate) fn judge(limit: u64, highest: u64, probes: &[Sample], work: u64) -> Finding {
    // Beside a slow inside lie slow escapes, in cusps too thin for the probes to find. So it counts even where it is proven.
    let is_slow =
        |probe: Sample| limit < HIGHEST_FOR_PROVEN && probe.settling_time().is_some_and(|time| time > limit as f64);
    let unresolved = share(probes, |probe| probe.is_unresolved() || is_slow(probe));
    let late = share(probes, |probe| probe.count().is_some_and(|count| count > limit as f64 / 2.0));
    let blank = is_blank(probes);
    let most_work = if late.min(unresolved) > TELLING_SHARE {
        MOST_WORK * PATIENCE_WHILE_ESCAPING
    } else if blank {
        MOST_WORK_WHEN_BLANK
    } else {
        MOST_WORK
    };
    let affordable = most_work * probes.len() as f64;
    let promising = unresolved > NEGLIGIBLE_SHARE && (blank || late > NEGLIGIBLE_SHARE);
    if !promising {
        Finding::Enough
    } else if (work as f64) < affordable && limit < highest {
        Finding::RaiseTo(highest.min(2 * limit))
    } else {
        Finding::TooDear
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    #[test]
    fn it_rises_to_the_highest_that_can_be_had_and_no_further() {
        assert!(matches!(judge(4096, 5000, &[Sample::UNRESOLVED], 0), Finding::RaiseTo(5000)));
        assert!(matches!(judge(5000, 5000, &[Sample::UNRESOLVED], 0), Finding::TooDear));
    }
}
