//! Decides where a stage of the skip table is cut: at the orbit's deepest dips towards zero.

/// Exponents from 7 down have a bucket each, up to here. Deeper ones share them on a log scale.
const LINEAR_BUCKETS: usize = 256;
const BUCKETS_PER_DOUBLING: f64 = 32.0;
const BUCKETS: usize = 1024;

fn bucket(exponent: i64) -> usize {
    let depth = (7 - exponent).max(0);
    if depth < LINEAR_BUCKETS as i64 {
        return depth as usize;
    }
    let doublings = (depth as f64 / LINEAR_BUCKETS as f64).log2();
    (LINEAR_BUCKETS + (doublings * BUCKETS_PER_DOUBLING) as usize).min(BUCKETS - 1)
}

/// How many candidate cuts there are at each depth.
#[derive(Clone)]
pub(super) struct Depths(Vec<usize>);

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
    /// periods, and cutting there makes each segment one whole period, so it is worth a larger share.
    fn threshold(&self, usual_share: f64, share_at_gap: f64) -> usize {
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

/// The rule that groups points, or the segments of a finer stage, into segments.
pub(super) struct Grouping {
    threshold: usize,
    longest: usize,
}

impl Grouping {
    /// A skip costs about four plain steps, so the finest segments must be well longer than that.
    pub fn of_points(depths: &Depths) -> Self {
        // Cutting at every dip below 2^-24 keeps a segment's coefficients within f64.
        Self { threshold: depths.threshold(1.0 / 24.0, 1.0 / 6.0).min(bucket(-24)), longest: 32 }
    }

    pub fn of_segments(depths: &Depths) -> Self {
        Self { threshold: depths.threshold(1.0 / 4.0, 2.0 / 3.0), longest: 8 }
    }

    /// The end of the group that starts at `start`, among `count` items with the given exponents.
    pub fn group_end(&self, start: usize, count: usize, exponent: impl Fn(usize) -> i64) -> usize {
        let horizon = count.min(start + 2 * self.longest);
        let dip = (start + 1..horizon).find(|&index| bucket(exponent(index)) >= self.threshold).unwrap_or(horizon);
        if dip - start <= self.longest { dip } else { start + (dip - start).div_ceil(2) }
    }
}
