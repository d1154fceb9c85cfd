//! The offsets of a whole view as one polynomial, for a formula that keeps angles.
//!
//! Between its folds such a formula is a power of z or of its mirror image. Only the sums with d skew the view, and
//! those are linear. So δ = slope · q(y) with y = skew · x, where x runs over the screen's unit disc, and |y| ≤ 1.

use fearless_simd::prelude::*;

use super::terms::Terms;
use crate::formula::Line;
use crate::kernel::lanes::{Lanes, Slot};
use crate::kernel::perturbed::jet::Jet;
use crate::kernel::perturbed::offset::{FloatExpOffset, Offset};
use crate::number::plain::{Matrix, conjugate, modulus, plus, times};
use crate::number::{ComplexExp, FloatExp, MatrixExp};
use crate::simd::Complex;

/// A step that bends the view less than this leaves no trace in an f64.
const LEAST_BEND: f64 = 1e-20;
/// An offset this many bits below what is added to it is lost in rounding.
const LOST_BITS: i64 = 60;

#[derive(Clone, Copy)]
pub(crate) struct Series {
    slope: ComplexExp,
    /// q(y) = y + q₂ y² + …
    terms: Terms,
    pub skew: MatrixExp,
    /// The least share of a shift of x that shows in y.
    least_gain: f64,
    /// The terms dropped so far, as a shift of x.
    pub error: f64,
}

impl Series {
    /// δ = matrix · x.
    pub fn linear(matrix: MatrixExp) -> Self {
        let gain = matrix.gain();
        let skew = if gain == FloatExp::ZERO { MatrixExp::IDENTITY } else { matrix * (FloatExp::ONE / gain) };
        let least_gain = skew.gains()[1].to_f64();
        Self { slope: ComplexExp::ONE * gain, terms: Terms::identity(), skew, least_gain, error: 0.0 }
    }

    /// δ = 0, with the skew of this matrix.
    pub fn zero(matrix: MatrixExp) -> Self {
        Self { slope: ComplexExp::ZERO, ..Self::linear(matrix) }
    }

    /// A bound on |δ| over the view.
    pub fn bound(&self) -> FloatExp {
        self.slope.abs() * self.terms.bound()
    }

    /// Counts an error in q. `None` if q might have stopped telling all points apart.
    #[inline]
    fn with_error(mut self, error: f64) -> Option<Self> {
        let least_derivative = 1.0 - self.terms.bend();
        if error > 0.0 {
            self.error += error / (least_derivative * self.least_gain);
        }
        (least_derivative > 0.0).then_some(self)
    }

    /// A whole step of z² + c, which leaves the skew alone: δ ← a δ (2z + δ) + b y. `None` if that could fold the view's
    /// image.
    pub fn stepped_by_square(&self, z: ComplexExp, a: ComplexExp, b: ComplexExp) -> Option<Self> {
        if self.slope == ComplexExp::ZERO {
            return Some(Self { slope: b, ..*self });
        }
        let carried = a * z.doubled() * self.slope;
        let slope = carried + b;
        if self.slope.max_norm() > z.doubled().max_norm() || slope == ComplexExp::ZERO {
            return None;
        }
        let mut bend = (self.slope * z.doubled().inverse()).to_f64();
        if modulus(bend) <= LEAST_BEND {
            bend = [0.0; 2];
        }
        let rescale = (carried * slope.inverse()).to_f64();

        // The step makes q into (q + bend · q²) · rescale, apart from its linear term, which stays 1.
        // The products beyond the last term are dropped, and their sizes counted as error.
        let q = &self.terms;
        let terms = q.changed(|power, term| times(plus(term, times(q.product_term(q, power), bend)), rescale));
        Self { slope, terms, ..*self }.with_error(q.dropped_from_product(q) * modulus(times(bend, rescale)))
    }

    /// Through a line from the point `z`, short of adding d. `None` if the view's image could reach 0 or a fold's axis.
    pub fn through_line(&self, line: &Line, z: ComplexExp, folded: &[FloatExp]) -> Option<Self> {
        if self.slope == ComplexExp::ZERO {
            return Some(*self);
        }
        let (q, bound, degree) = (&self.terms, self.bound(), line.degree());
        if bound >= z.abs() {
            return None;
        }
        let swelling = (1.0 + (bound / z.abs()).to_f64()).powi(degree as i32 - 1);
        if line.clearance(z, folded).is_some_and(|clearance| bound * swelling >= clearance) {
            return None;
        }

        // With t = slope / z, the power makes q into ((1 + t q)ᵖ − 1) / (p t), times the line's derivative.
        // The terms of each qᵏ beyond the last are dropped, and their sizes counted as error.
        let t = (self.slope * z.inverse()).to_f64();
        let (mut bent, mut power, mut weight) = (*self, *q, [1.0, 0.0]);
        let (mut dropped_from_power, mut dropped) = (0.0, 0.0);
        for k in 2..=degree {
            weight = times(weight, t).map(|part| part * f64::from(degree + 1 - k) / f64::from(k));
            if modulus(weight) < LEAST_BEND {
                break;
            }
            dropped_from_power = dropped_from_power * q.bound() + power.dropped_from_product(q);
            dropped += modulus(weight) * dropped_from_power;
            power = power.product(q);
            bent.terms = bent.terms.changed(|index, term| plus(term, times(weight, power.term(index))));
        }
        Some(bent.with_error(dropped)?.through(line.derivative(z, folded)))
    }

    /// Through a matrix that keeps angles.
    pub fn through(mut self, matrix: MatrixExp) -> Self {
        if matrix.mirrors() {
            self.terms = self.terms.changed(|_, term| conjugate(term));
            self.skew.columns = self.skew.columns.map(conjugate);
        }
        self.slope = matrix * self.slope;
        self
    }

    /// δ + matrix · x.
    ///
    /// The part of the sum that only turns and scales y is exact. The rest changes the skew, and is an error in the
    /// higher terms.
    pub fn plus(&self, matrix: MatrixExp) -> Option<Self> {
        if matrix == MatrixExp::ZERO {
            return Some(*self);
        }
        if self.slope.exponent < matrix.exponent - LOST_BITS {
            return Some(Self::linear(matrix));
        }
        // In units of the slope, what is added is share · skew, which is its projection on the skew, plus a rest.
        let (skew, added) = (self.skew.to_f64(), (MatrixExp::from(self.slope.inverse()) * matrix).to_f64());
        let along_skew = |[one, i]: Matrix| plus(times(one, conjugate(skew[0])), times(i, conjugate(skew[1])));
        let share = along_skew(added).map(|part| part / along_skew(skew)[0]);
        let growth = ComplexExp::from(plus([1.0, 0.0], share));
        if growth == ComplexExp::ZERO {
            return None;
        }
        let rescale = growth.inverse().to_f64();
        let rest = [0, 1].map(|i| times(plus(added[i], times(share, skew[i]).map(|part| -part)), rescale));
        let rest = MatrixExp::new(rest, 0);

        // The new skew is scaled so that |y| ≤ 1 again, and the terms make up for that.
        let skew = self.skew + rest;
        let [gain, least_gain] = skew.gains().map(FloatExp::to_f64);
        let mut factor = rescale;
        let terms = self.terms.changed(|_, term| {
            factor = factor.map(|part| part * gain);
            times(term, factor)
        });
        let bend = terms.bend().max(self.terms.bend() * modulus(rescale));
        let slope = self.slope * growth * FloatExp::from(gain);
        Self {
            slope,
            terms,
            skew: skew * FloatExp::from(gain.recip()),
            least_gain: least_gain / gain,
            error: self.error,
        }
        .with_error(bend * rest.gain().to_f64() / gain)
    }

    /// The number of leading terms that give x to within `tolerance`.
    pub fn terms_needed(&self, tolerance: f64) -> usize {
        self.terms.needed(tolerance * self.least_gain)
    }

    /// Gives a vector of pixels their δ at `y`, from the first `terms` terms, as floatexp or in plain f64.
    #[inline(always)]
    pub fn store<S: Simd, const T: usize>(
        &self,
        y: Jet<Complex<S>, T>,
        terms: usize,
        is_floatexp: bool,
        pixels: &mut Lanes,
        at: usize,
    ) {
        let simd = y.value.re.token();
        let slope = FloatExpOffset::splat(simd, self.slope);
        let offset = FloatExpOffset::from_plain(self.terms.at(simd, y.value, terms)).mul(slope);
        offset.store_as(is_floatexp, pixels, Slot::VALUE, at);
        if T > 0 {
            let by_y = self.terms.slope_at(simd, y.value, terms);
            for (index, tangent) in y.tangents.into_iter().enumerate() {
                let tangent = FloatExpOffset::from_plain(tangent.mul(by_y)).mul(slope);
                tangent.store_as(is_floatexp, pixels, Slot::tangent(index), at);
            }
        }
    }
}
