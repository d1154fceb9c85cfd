//! Decides where a level of the BLA table is cut: at the orbit's deepest dips towards zero.

/// No point of an orbit is larger: it ends with the first beyond 4.
const HIGHEST_EXPONENT: i64 = 7;
/// Exponents from there down have a bucket each, up to here. Deeper ones share them on a log scale.
const LINEAR_BUCKETS: usize = 256;
const BUCKETS_PER_DOUBLING: f64 = 32.0;
const BUCKETS: usize = 1024;
/// Cutting at every dip below this exponent keeps a BLA step's coefficients within f64.
pub(crate) const DEEPEST_UNCUT_DIP: i64 = -24;

/// How many of its items a level is cut at.
struct Cuts {
    usual_share: f64,
    share_at_gap: f64,
    /// A longer group is cut without a dip, or a pixel that cannot cross it would fall too far.
    longest: usize,
}

/// A BLA step costs about four plain steps, so the finest must be well longer than that.
const POINTS: Cuts = Cuts { usual_share: 1.0 / 24.0, share_at_gap: 1.0 / 6.0, longest: 32 };
/// Each level is shorter than the one before, so the last has a single BLA step.
const BLA_STEPS: Cuts = Cuts { usual_share: 1.0 / 4.0, share_at_gap: 2.0 / 3.0, longest: 8 };

fn bucket(exponent: i64) -> usize {
    let depth = (HIGHEST_EXPONENT - exponent).max(0);
    if depth < LINEAR_BUCKETS as i64 {
        return depth as usize;
    }
    let doublings = (depth as f64 / LINEAR_BUCKETS as f64).log2();
    (LINEAR_BUCKETS + (doublings * BUCKETS_PER_DOUBLING) as usize).min(BUCKETS - 1)
}

/// How many candidate cuts there are at each depth.
#[derive(Clone)]
pub(crate) struct Depths(Vec<usize>);

impl Default for Depths {
    fn default() -> Self {
        Self(vec![0; BUCKETS])
    }
}

impl Depths {
    #[inline]
    pub fn add(&mut self, exponent: i64) {
        self.0[bucket(exponent)] += 1;
    }

    /// The first bucket whose dips remain cuts. An empty bucket marks the border between two nested
    /// periods, and cutting there makes each BLA step one whole period, so it is worth a larger share.
    fn threshold(&self, &Cuts { usual_share, share_at_gap, .. }: &Cuts) -> usize {
        let total = self.0.iter().sum::<usize>() as f64;
        let mut kept = total;
        for (index, &count) in self.0.iter().enumerate() {
            if kept <= total * if count == 0 { share_at_gap } else { usual_share } {
                return index;
            }
            kept -= count as f64;
        }
        BUCKETS
    }
}

/// The rule that groups points, or the BLA steps of a finer level, into BLA steps.
pub(crate) struct Grouping {
    threshold: usize,
    longest: usize,
}

impl Grouping {
    pub fn of_points(depths: &Depths) -> Self {
        Self { threshold: depths.threshold(&POINTS).min(bucket(DEEPEST_UNCUT_DIP)), longest: POINTS.longest }
    }

    pub fn of_bla_steps(depths: &Depths) -> Self {
        Self { threshold: depths.threshold(&BLA_STEPS), longest: BLA_STEPS.longest }
    }

    /// The end of the group that starts at `start`, among `count` items with the given exponents.
    pub fn group_end(&self, start: usize, count: usize, exponent: impl Fn(usize) -> i64) -> usize {
        debug_assert!(start < count);
        let horizon = count.min(start + 2 * self.longest);
        let dip = (start + 1..horizon).find(|&index| bucket(exponent(index)) >= self.threshold).unwrap_or(horizon);
        if dip - start <= self.longest { dip } else { start + (dip - start).div_ceil(2) }
    }
}
