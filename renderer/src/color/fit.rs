//! Spreads the palette over the counts that a picture really has.

use serde::{Deserialize, Serialize};

use crate::{Frame, Shading, Size};

/// Steps in the histogram of a picture's counts.
const QUANTILES: usize = 24;
pub(super) const MOST_QUANTILES: usize = 256;
/// A picture with hardly any range is not stretched over the whole palette.
const LEAST_SPREAD: f64 = 2.0;
/// Few points are further from the set than the picture's height over this. That is so at any depth.
const FURTHEST_IN_PICTURE: f64 = 8.0;
/// The spread is a mean of these quantiles, which moves smoothly even where the counts come in separate bands.
const SPREAD_SHARES: [f64; 4] = [0.35, 0.5, 0.65, 0.8];
/// This quantile is at least so many spreads up, so that counts that end on a plateau still get most of a turn.
const TOP_SHARE: f64 = 0.99;
const LEAST_SPREADS_TO_TOP: f64 = 4.0;
/// The histogram leaves out the highest counts, beyond this quantile.
const HISTOGRAM_SHARE: f64 = 0.995;
/// An eased spread is within this factor of its target.
const MOST_SPREAD_LAG: f64 = 4.0;
/// A change of so many spreads does not show.
const UNSEEN_SPREADS: f64 = 0.02;

/// How x = (count − low) / spread becomes turns of the palette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Curve {
    /// log₂(1 + x) / 3.
    #[default]
    Log,
    /// x.
    Linear,
    /// √x.
    SquareRoot,
    /// ∛x.
    CubeRoot,
    /// ∜x.
    FourthRoot,
}

/// How counts map to turns of the palette.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fit {
    /// The count at the palette's start.
    pub low: f64,
    /// The unit in which counts above `low` are measured. Positive.
    pub spread: f64,
    /// What is done to them then.
    #[serde(default)]
    pub curve: Curve,
    /// Rising counts with equal shares of the picture between them, for [`Shading::Histogram`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub quantiles: Vec<f64>,
}

impl Fit {
    /// A fit without a histogram.
    pub fn new(low: f64, spread: f64, curve: Curve) -> Self {
        Self { low, spread, curve, quantiles: Vec::new() }
    }

    /// The fit for a frame whose first stage is complete.
    pub fn of(frame: &Frame, shading: Shading) -> Self {
        Self::of_middle(frame, frame.request().size, shading)
    }

    /// The fit for the middle `size` of such a frame.
    pub fn of_middle(frame: &Frame, size: Size, shading: Shading) -> Self {
        if shading == Shading::TrueDistance {
            return Self::new(0.0, FURTHEST_IN_PICTURE, Curve::Log);
        }
        let mut counts: Vec<f64> = frame.probes(size).iter().filter_map(|probe| probe.count()).collect();
        counts.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| counts.get((share * counts.len() as f64) as usize).copied().unwrap_or(0.0);
        let low = quantile(0.0);
        let spread = SPREAD_SHARES.map(|share| quantile(share) - low).iter().sum::<f64>() / SPREAD_SHARES.len() as f64;
        let spread = spread.min((quantile(TOP_SHARE) - low) / LEAST_SPREADS_TO_TOP);
        let steps = if shading == Shading::Histogram { 0..QUANTILES + 1 } else { 0..0 };
        let quantiles = steps.map(|step| quantile(HISTOGRAM_SHARE * step as f64 / QUANTILES as f64)).collect();
        Self { low, spread: spread.max(LEAST_SPREAD), curve: Curve::Log, quantiles }
    }

    /// The fit that is `share` of the way to `target`. It never trails so far that the colours crowd.
    pub fn towards(&self, target: &Self, share: f64) -> Self {
        let can_ease =
            target.spread > 0.0 && self.curve == target.curve && self.quantiles.len() == target.quantiles.len();
        if share >= 1.0 || !can_ease {
            return target.clone();
        }
        let lag =
            |ours: f64, theirs: f64| theirs + (1.0 - share) * (ours - theirs).clamp(-target.spread, target.spread);
        Self {
            low: lag(self.low, target.low),
            spread: target.spread
                * (self.spread / target.spread).clamp(MOST_SPREAD_LAG.recip(), MOST_SPREAD_LAG).powf(1.0 - share),
            curve: target.curve,
            quantiles: self.quantiles.iter().zip(&target.quantiles).map(|(&ours, &theirs)| lag(ours, theirs)).collect(),
        }
    }

    /// Whether the two give colours that the eye cannot tell apart.
    pub fn is_near(&self, other: &Self) -> bool {
        let near = |ours: f64, theirs: f64| (ours - theirs).abs() < UNSEEN_SPREADS * other.spread;
        near(self.low, other.low)
            && near(self.spread, other.spread)
            && self.quantiles.iter().zip(&other.quantiles).all(|(&ours, &theirs)| near(ours, theirs))
    }
}
