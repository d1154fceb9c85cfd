//! One whole period of a minibrot as a polynomial, for those too shallow to be plain copies of the set.

use serde::{Deserialize, Serialize};

use super::Segment;
use crate::fuel::Fuel;
use crate::number::{WideComplex, plain};

/// The highest total degree that is kept.
pub(crate) const DEGREE: usize = 8;
const COST_PER_STEP: usize = 5000;
/// The dropped terms are only estimated, from the growth of those that are kept.
const ERROR_MARGIN: f64 = 16.0;
/// Beyond this slope, the polynomial's terms would underflow while they still matter.
const STEEPEST_EXPONENT: i64 = 400;

/// `terms[j][k]` multiplies sʲ yᵏ, for j + k up to [`DEGREE`].
type Terms = [[[f64; 2]; DEGREE + 1]; DEGREE + 1];

/// w ← Σ terms · sʲ yᵏ, where w = A z, s = w² and y = A B d. To first order that is w ← w² + A Zₚ + y.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct PeriodMap {
    pub terms: Terms,
    /// The terms of degree n + 1 sum to at most growthⁿ (|s| + |y|)ⁿ⁺¹.
    growth: f64,
}

impl PeriodMap {
    /// The bound on |s| + |y| for a relative error of `tolerance`.
    pub fn reach(&self, tolerance: f64) -> f64 {
        (tolerance / ERROR_MARGIN).powf(1.0 / DEGREE as f64) / self.growth
    }
}

/// Carries δ along the period as a polynomial.
pub(super) struct PeriodWalk {
    period: Segment,
    /// The point that `offset` belongs to.
    index: usize,
    offset: Terms,
    /// d, as a multiple of y.
    parameter: [f64; 2],
}

fn powers(degrees: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = (usize, usize)> {
    degrees.flat_map(|degree| (0..=degree).map(move |j| (j, degree - j)))
}

impl PeriodWalk {
    /// `period` spans the whole orbit. `None` if its numbers do not fit an f64.
    pub fn new(period: Segment) -> Option<Self> {
        let fits = |slope: WideComplex| (0..STEEPEST_EXPONENT).contains(&slope.exponent);
        (fits(period.a) && fits(period.b)).then(|| {
            let (mut offset, parameter) = (Terms::default(), (period.a * period.b).inverse().to_f64());
            (offset[1][0], offset[0][1]) = ((period.a * period.a).inverse().to_f64(), parameter);
            Self { period, index: 1, offset, parameter }
        })
    }

    /// Walks until the orbit ends or the fuel does.
    pub fn advance(&mut self, points: &[[f64; 2]], fuel: &mut Fuel) -> Option<PeriodMap> {
        while self.index + 1 < points.len() {
            fuel.remains().then_some(())?;
            self.step(points[self.index]);
            fuel.burn(COST_PER_STEP);
        }
        self.offset[0][0] = points[self.index];
        let terms = self.offset.map(|row| row.map(|term| plain::times(term, self.period.a.to_f64())));
        let growth = |(j, k): (usize, usize)| {
            let binomial: f64 = (1..=k).map(|factor| (j + factor) as f64 / factor as f64).product();
            (plain::modulus(terms[j][k]) / binomial).powf(1.0 / (j + k - 1) as f64)
        };
        Some(PeriodMap { terms, growth: powers(2..=DEGREE).map(growth).fold(0.0, f64::max) })
    }

    /// δ ← (2Z + δ) δ + d.
    fn step(&mut self, z: [f64; 2]) {
        let (mut factor, mut next) = (self.offset, Terms::default());
        factor[0][0] = plain::plus(z, z);
        next[0][1] = self.parameter;
        for (j, k) in powers(1..=DEGREE) {
            for (other_j, other_k) in powers(0..=DEGREE - j - k) {
                let term = &mut next[j + other_j][k + other_k];
                *term = plain::plus(*term, plain::times(self.offset[j][k], factor[other_j][other_k]));
            }
        }
        self.offset = next;
        self.index += 1;
    }
}
