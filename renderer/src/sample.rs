//! What is known about one point of the plane.

use crate::limits;
use crate::packed::Plain;

/// The radius that defines the counts.
pub(crate) const ESCAPE_RADIUS: f64 = 256.0;
/// An orbit of a typed formula has converged once a step is shorter than this.
pub(crate) const CONVERGED_STEP: f64 = 1e-6;
/// An orbit beyond this radius has left for good.
pub(crate) const FAR_OUT_RADIUS: f64 = 4.0;
/// Values at or below this stand for proven inside points: how far below is the settling time, to 13 bits, and the rest of
/// the mantissa holds an [`Inside`]. Smooth counts stay above −8.
const INSIDE: f64 = -64.0;
const INSIDE_BITS: u64 = (1 << 40) - 1;
/// A period is kept as about its logarithm, with so many bits for the part of a doubling. It wraps round after 256 steps.
const PERIOD_FRACTION_BITS: u32 = 5;

/// What colours an inside point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inside {
    /// It falls to 0 in a straight line towards the edge. It is 1 − |λ| for the multiplier λ of the point's cycle, or, in
    /// a frame that [asks for it](crate::channels::InsideMeasure::Distance), the distance to the edge in pixels.
    pub room: f32,
    /// See [`PERIOD_FRACTION_BITS`].
    pub log_period: u8,
}

impl Inside {
    /// For a point whose cycle was not looked at.
    const UNMEASURED: Self = Self { room: 1.0, log_period: 0 };
    /// For one that reached the limit, as those beside the edge do.
    const AT_EDGE: Self = Self { room: 0.0, log_period: 0 };

    /// From a cycle's period, and the modulus of its multiplier.
    #[inline]
    pub fn of_cycle(period: f64, multiplier: f64) -> Self {
        // The bits of a float are a logarithm that runs straight between the powers of two.
        let log_period =
            period.to_bits().wrapping_sub(1f64.to_bits()) >> (f64::MANTISSA_DIGITS - 1 - PERIOD_FRACTION_BITS);
        Self { room: (1.0 - multiplier).max(0.0) as f32, log_period: log_period as u8 }
    }

    const fn to_bits(self) -> u64 {
        (self.room.to_bits() as u64) << 8 | self.log_period as u64
    }
}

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
    pub(crate) const INSIDE: Self = Self(INSIDE).with_inside(Inside::UNMEASURED);

    /// A smooth count, or infinity for one beyond the limit.
    #[inline]
    pub(crate) fn counted(count: f64) -> Self {
        Self(count)
    }

    /// Inside, as the orbit was seen to repeat after this many iterations.
    #[inline]
    pub(crate) fn settled(iterations: f64) -> Self {
        Self(INSIDE - iterations).with_inside(Inside::UNMEASURED)
    }

    /// Inside by a proof, for a cycle of this period whose multiplier has this modulus.
    ///
    /// It gets about the time that its orbit would have taken to settle to within `closeness`, since squares are filled
    /// and the limit is chosen by those times.
    pub(crate) fn proven(period: u32, multiplier: f64, closeness: f64) -> Self {
        let periods = closeness.ln().abs() / multiplier.ln().abs();
        Self::settled((f64::from(period) * periods).clamp(1.0, limits::ITERATIONS as f64).round())
            .with_inside(Inside::of_cycle(period.into(), multiplier))
    }

    /// For a sample that is inside.
    #[inline]
    pub(crate) const fn with_inside(self, inside: Inside) -> Self {
        Self(f64::from_bits(self.0.to_bits() & !INSIDE_BITS | inside.to_bits()))
    }

    /// For a point that did not escape.
    #[inline]
    pub(crate) fn inside(self) -> Inside {
        let bits = self.0.to_bits();
        if self.is_inside() {
            Inside { room: f32::from_bits((bits >> 8) as u32), log_period: bits as u8 }
        } else {
            Inside::AT_EDGE
        }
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
        (self.0 <= INSIDE - 1.0).then(|| INSIDE - f64::from_bits(self.0.to_bits() & !INSIDE_BITS))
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
