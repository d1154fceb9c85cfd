//! What is known about one point of the plane.

use crate::limits;
use crate::packed::Plain;

/// The radius that defines the counts.
pub(crate) const ESCAPE_RADIUS: f64 = 256.0;
/// An orbit of a typed formula has converged once a step is shorter than this.
pub(crate) const CONVERGED_STEP: f64 = 1e-6;
/// An orbit beyond this radius has left for good.
pub(crate) const FAR_OUT_RADIUS: f64 = 4.0;
/// A multiplier is kept as a fraction, so it must stay below 1.
const LARGEST_MULTIPLIER: f64 = 0.999;
/// Values at or below this stand for proven inside points: the whole part beyond it is the settling
/// time, and the fraction the multiplier. Smooth counts stay above −8.
const INSIDE: f64 = -64.0;

/// The count of an orbit that is first beyond the radius after `steps` steps, the last of this degree.
pub(crate) fn smooth_count(steps: u64, modulus: f64, degree: u32) -> f64 {
    steps as f64 - 2.0 - (modulus.log2() / ESCAPE_RADIUS.log2()).log(f64::from(degree))
}

/// One pixel's result: a smooth escape count, or the finding that it did not escape.
#[derive(Clone, Copy, Debug)]
pub struct Sample(f64);

impl Sample {
    /// Not computed yet.
    pub(crate) const UNKNOWN: Self = Self(f64::NAN);
    /// Reached the iteration limit; it may escape under a higher one.
    pub(crate) const UNRESOLVED: Self = Self(f64::INFINITY);
    /// Inside by a formula, without iterating.
    pub(crate) const INSIDE: Self = Self(INSIDE);

    /// A smooth count, or infinity for one beyond the limit.
    #[inline]
    pub(crate) fn counted(count: f64) -> Self {
        Self(count)
    }

    /// Inside, as the orbit was seen to repeat after this many iterations.
    #[inline]
    pub(crate) fn settled(iterations: f64) -> Self {
        Self(INSIDE - iterations)
    }

    /// Inside by a proof, for a cycle of this period whose multiplier has this modulus.
    ///
    /// It gets about the time that its orbit would have taken to settle to within `closeness`, since squares are filled
    /// and the limit is chosen by those times.
    pub(crate) fn proven(period: u32, multiplier: f64, closeness: f64) -> Self {
        let periods = closeness.ln().abs() / multiplier.ln().abs();
        Self::settled((f64::from(period) * periods).clamp(1.0, limits::ITERATIONS as f64).round())
            .with_multiplier(multiplier)
    }

    /// The same inside sample, with the modulus of its cycle's multiplier.
    #[inline]
    pub(crate) fn with_multiplier(self, multiplier: f64) -> Self {
        Self(self.0.ceil() - multiplier.min(LARGEST_MULTIPLIER))
    }

    /// For a point that did not escape: 0 at a nucleus, 1 at the edge of the set.
    #[inline]
    pub(crate) fn multiplier(self) -> f64 {
        if self.0 <= INSIDE { self.0.ceil() - self.0 } else { 1.0 }
    }

    /// The smooth count n − 2 − logₚ(log₂ |zₙ| / 8), where n is the first index with |zₙ| > 256, and p the degree of
    /// that step. For z² + c that is n + 1 − log₂ log₂ |zₙ|.
    /// `None` if the point did not escape, or has not been computed yet.
    #[inline]
    pub fn count(self) -> Option<f64> {
        (self.0 > INSIDE && self.0 < f64::INFINITY).then_some(self.0)
    }

    /// Whether the point has been computed.
    #[inline]
    pub fn is_known(self) -> bool {
        !self.0.is_nan()
    }

    /// Whether the point is proven not to escape.
    #[inline]
    pub(crate) fn is_inside(self) -> bool {
        self.0 <= INSIDE
    }

    #[inline]
    pub(crate) fn is_unresolved(self) -> bool {
        self.0 == f64::INFINITY
    }

    /// How long the orbit took to repeat, if it was seen to.
    #[inline]
    pub(crate) fn settling_time(self) -> Option<f64> {
        (self.0 <= INSIDE - 1.0).then_some(INSIDE - self.0)
    }
}

impl Plain<8> for Sample {
    #[inline]
    fn to_bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    #[inline]
    fn from_bytes(bytes: [u8; 8]) -> Self {
        Self(f64::from_le_bytes(bytes))
    }
}
