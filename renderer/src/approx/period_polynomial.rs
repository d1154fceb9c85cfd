//! One whole period of a minibrot of zᵖ + c as a polynomial.
//!
//! A deep minibrot is a plain copy of the set, and `kernel::direct::renormalised` draws it as one. This serves those that are
//! too shallow, and so too bent, for that. It wins where such a minibrot fills much of the view.

use serde::{Deserialize, Serialize};

use super::bla::step::BlaStep;
use crate::accelerator::Accelerator;
use crate::fuel::Fuel;
use crate::number::{ComplexExp, plain};
use crate::reference::anchor::Anchor;
use crate::reference::tolerance::least_tolerance;

/// The highest total degree that is kept.
pub(crate) const PERIOD_DEGREE: usize = 8;
const COST_PER_STEP: usize = 5000;
/// The dropped terms are only estimated, from the growth of those that are kept.
const ERROR_MARGIN: f64 = 16.0;
/// Beyond this slope, the polynomial's terms would underflow while they still matter.
const STEEPEST_EXPONENT: i64 = 400;

/// A table that crosses a period for this |s| needs no polynomial.
const AMPLE_REACH: f64 = 1e3;
/// In a view of this many minibrot sizes, too few pixels stay for a second period.
const LARGEST_VIEW_IN_MINIBROTS: f64 = 1e3;
/// Fuel that the polynomial can be expected to save on each pixel, and for z² + c, whose higher-order steps are quickest.
const SAVINGS_PER_PIXEL: f64 = 20_000.0;
const SAVINGS_PER_QUADRATIC_PIXEL: f64 = 2000.0;

/// `terms[j][k]` multiplies sʲ yᵏ, for j + k up to [`PERIOD_DEGREE`].
type Terms = [[[f64; 2]; PERIOD_DEGREE + 1]; PERIOD_DEGREE + 1];

/// w ← Σ terms · sʲ yᵏ, where w = λ z, s = wᵖ and y = λ B d. Its terms of the first degree have modulus 1.
/// For z² + c, λ = A, and to first order it is w ← w² + A Zₚ + y.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct PeriodMap {
    pub terms: Terms,
    pub power: u32,
    /// The terms of degree n + 1 sum to at most growthⁿ (|s| + |y|)ⁿ⁺¹.
    growth: f64,
}

impl PeriodMap {
    /// The bound on |s| + |y| for a relative error of `tolerance`.
    pub fn reach(&self, tolerance: f64) -> f64 {
        (tolerance / ERROR_MARGIN).powf(1.0 / PERIOD_DEGREE as f64) / self.growth
    }
}

/// Carries δ along the period as a polynomial.
pub(crate) struct PeriodWalk {
    power: u32,
    magnification: [f64; 2],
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
    /// For a reference whose orbit of so many points is this period. The polynomial is worth its time only where the
    /// period is too bent for a plain step, and the minibrot is not a speck.
    pub fn if_worthwhile(view: &Anchor, period: &BlaStep, points: usize) -> Option<Self> {
        let formula = &view.fractal.formula;
        let (power, magnification) = (formula.pure_power()?, period.magnification(formula)?);
        let savings = view.pixels() * if power == 2 { SAVINGS_PER_QUADRATIC_PIXEL } else { SAVINGS_PER_PIXEL };
        let plain_reach = magnification.abs().pow(power) * period.validity_u * least_tolerance(view);
        let view_in_minibrots = magnification.abs() * period.b.gain() * view.least_radius();
        let is_worthwhile = points as f64 * (COST_PER_STEP as f64) < savings
            && plain_reach.to_f64() < AMPLE_REACH
            && view_in_minibrots.to_f64() < LARGEST_VIEW_IN_MINIBROTS;
        if !is_worthwhile || !Accelerator::PeriodPolynomial.is_on() {
            return None;
        }
        Self::new(power, magnification, period.b.as_complex())
    }

    /// For a period with this λ and this B. `None` if its numbers do not fit an f64.
    fn new(power: u32, magnification: ComplexExp, b: ComplexExp) -> Option<Self> {
        let a = (2..power).fold(magnification, |product, _| product * magnification);
        let fits = |slope: ComplexExp| (0..STEEPEST_EXPONENT).contains(&slope.exponent);
        (fits(a) && fits(b)).then(|| {
            let (mut offset, parameter) = (Terms::default(), (magnification * b).inverse().to_f64());
            offset[1][0] = (a * magnification).inverse().to_f64();
            offset[0][1] = parameter;
            Self { power, magnification: magnification.to_f64(), index: 1, offset, parameter }
        })
    }

    /// Walks until the orbit ends or the fuel does.
    pub fn advance(&mut self, points: &[[f64; 2]], fuel: &mut Fuel) -> Option<PeriodMap> {
        while self.index + 1 < points.len() {
            if !fuel.remains() {
                return None;
            }
            self.step(points[self.index]);
            fuel.burn(COST_PER_STEP * (self.power as usize - 1));
        }
        self.offset[0][0] = points[self.index];
        let terms = self.offset.map(|row| row.map(|term| plain::times(term, self.magnification)));
        let growth = |(j, k): (usize, usize)| {
            let binomial: f64 = (1..=k).map(|factor| (j + factor) as f64 / factor as f64).product();
            (plain::modulus(terms[j][k]) / binomial).powf(1.0 / (j + k - 1) as f64)
        };
        Some(PeriodMap { terms, power: self.power, growth: powers(2..=PERIOD_DEGREE).map(growth).fold(0.0, f64::max) })
    }

    /// δ ← (Z + δ)ᵖ − Zᵖ + d, by Horner's rule in δ.
    fn step(&mut self, z: [f64; 2]) {
        let (mut sum, mut coefficient) = (self.offset, [1.0, 0.0]);
        for done in 1..self.power {
            coefficient =
                plain::times(coefficient, z).map(|part| part * f64::from(self.power + 1 - done) / f64::from(done));
            sum[0][0] = coefficient;
            let mut next = Terms::default();
            next[0][1] = if done + 1 == self.power { self.parameter } else { [0.0; 2] };
            for (j, k) in powers(1..=PERIOD_DEGREE) {
                for (other_j, other_k) in powers(0..=PERIOD_DEGREE - j - k) {
                    let term = &mut next[j + other_j][k + other_k];
                    *term = plain::plus(*term, plain::times(self.offset[j][k], sum[other_j][other_k]));
                }
            }
            sum = next;
        }
        self.offset = sum;
        self.index += 1;
    }
}
