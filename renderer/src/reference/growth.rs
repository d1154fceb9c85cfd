//! How an orbit magnifies: its derivatives, carried in plain f64 for as long as they fit.

use crate::number::plain::{Matrix, matrix_product, max_norm, plus};
use crate::number::{FloatExp, MatrixExp, ZERO_EXPONENT, exponent_of, normal_power_of_two};

/// Values within so many doublings of 1 can be multiplied and squared with no exponent of their own.
pub(crate) const PLAIN_DOUBLINGS: i64 = 200;

/// Each value is a plain number times a power of two, which changes only when that number has left its range.
pub(crate) struct Growth {
    slope: Matrix,
    slope_exponent: i64,
    /// That of the largest entry of `slope` itself.
    plain_exponent: i64,
    /// The derivative of c by the view's point, as it is and on the slope's scale.
    slope_of_c: MatrixExp,
    scaled_slope_of_c: Matrix,
    expansion: f64,
    expansion_exponent: i64,
}

#[inline(always)]
fn largest_exponent([one, i]: Matrix) -> i64 {
    exponent_of(max_norm([max_norm(one), max_norm(i)]))
}

impl Growth {
    /// For these derivatives of Z₀ and of c by the view's point.
    pub fn at_start(slope: MatrixExp, slope_of_c: MatrixExp) -> Self {
        Self::new(slope, slope_of_c, FloatExp::ONE)
    }

    #[inline(never)]
    fn new(slope: MatrixExp, slope_of_c: MatrixExp, expansion: FloatExp) -> Self {
        let slope_exponent = slope.exponent.max(slope_of_c.exponent);
        let scale = FloatExp::power_of_two(-slope_exponent);
        let slope = (slope * scale).to_f64();
        Self {
            slope,
            plain_exponent: largest_exponent(slope),
            slope_exponent,
            slope_of_c,
            scaled_slope_of_c: (slope_of_c * scale).to_f64(),
            expansion: expansion.mantissa,
            expansion_exponent: expansion.exponent,
        }
    }

    /// Takes a step with this derivative by z, which multiplies the expansion by `gain`.
    #[inline(always)]
    pub fn pass(&mut self, derivative: MatrixExp, gain: FloatExp) {
        if derivative.exponent.min(gain.exponent) < -PLAIN_DOUBLINGS {
            std::hint::cold_path();
            *self = self.across(derivative, MatrixExp::IDENTITY, gain);
            return;
        }
        let scale = normal_power_of_two(derivative.exponent);
        let [one, i] = matrix_product(derivative.columns.map(|column| column.map(|part| part * scale)), self.slope);
        self.slope = [plus(one, self.scaled_slope_of_c[0]), plus(i, self.scaled_slope_of_c[1])];
        self.expansion *= gain.mantissa * normal_power_of_two(gain.exponent);
        self.plain_exponent = largest_exponent(self.slope);
        if self.plain_exponent.abs().max(exponent_of(self.expansion).abs()) > PLAIN_DOUBLINGS {
            std::hint::cold_path();
            *self = Self::new(self.slope(), self.slope_of_c, self.expansion());
        }
    }

    /// The same after any number of steps, with these derivatives by z and by c.
    #[inline(never)]
    pub fn across(&self, by_z: MatrixExp, by_c: MatrixExp, gain: FloatExp) -> Self {
        Self::new(by_z * self.slope() + by_c * self.slope_of_c, self.slope_of_c, self.expansion() * gain)
    }

    /// The derivative of Z by the view's point.
    pub fn slope(&self) -> MatrixExp {
        MatrixExp::new(self.slope, self.slope_exponent)
    }

    /// That of the slope's largest entry.
    #[inline]
    pub fn slope_exponent(&self) -> i64 {
        self.slope_exponent + self.plain_exponent
    }

    /// About the exponent of the least that the slope magnifies by, after a step with this gain.
    #[inline]
    pub fn least_exponent_after(&self, gain: FloatExp) -> i64 {
        let [[a, c], [b, d]] = self.slope;
        let area = (a * d - b * c) * gain.mantissa;
        if area == 0.0 {
            return ZERO_EXPONENT;
        }
        self.slope_exponent + gain.exponent + exponent_of(area) - self.plain_exponent - 1
    }

    /// The product of the steps' gains from Z₁ on.
    #[inline]
    pub fn expansion(&self) -> FloatExp {
        FloatExp::new(self.expansion, self.expansion_exponent)
    }
}
