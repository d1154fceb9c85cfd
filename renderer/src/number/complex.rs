//! A complex floatexp, whose two parts share one exponent.

use std::ops::{Add, Mul};

use serde::{Deserialize, Serialize};

use super::floatexp::{FloatExp, ZERO_EXPONENT, exponent_of, power_of_two};

/// `(re + i·im) · 2^exponent`, with the larger part between 1 and 2 unless the value is zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ComplexExp {
    pub re: f64,
    pub im: f64,
    pub exponent: i64,
}

impl ComplexExp {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: ZERO_EXPONENT };
    pub const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let larger = re.abs().max(im.abs());
        if larger < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = exponent_of(larger);
        let scale = power_of_two(-shift);
        Self { re: re * scale, im: im * scale, exponent: exponent + shift }
    }

    #[inline]
    pub fn from_parts(re: FloatExp, im: FloatExp) -> Self {
        let exponent = re.exponent.max(im.exponent);
        let aligned = |part: FloatExp| part.mantissa * power_of_two(part.exponent - exponent);
        Self { re: aligned(re), im: aligned(im), exponent }
    }

    pub fn parts(self) -> [FloatExp; 2] {
        [FloatExp::new(self.re, self.exponent), FloatExp::new(self.im, self.exponent)]
    }

    /// Zero below f64's normal range.
    #[inline]
    pub fn to_f64(self) -> [f64; 2] {
        let scale = power_of_two(self.exponent);
        [self.re * scale, self.im * scale]
    }

    /// The larger of the parts' magnitudes: within √2 of the modulus, and cheaper.
    #[inline]
    pub fn max_norm(self) -> FloatExp {
        FloatExp { mantissa: self.re.abs().max(self.im.abs()), exponent: self.exponent }
    }

    /// |re| + |im|, which is also within √2 of the modulus.
    #[inline]
    pub fn taxicab(self) -> FloatExp {
        FloatExp::new(self.re.abs() + self.im.abs(), self.exponent)
    }

    #[inline]
    pub fn abs(self) -> FloatExp {
        FloatExp::new((self.re * self.re + self.im * self.im).sqrt(), self.exponent)
    }

    /// Whether a part is 4 or more. An orbit that gets there has left for good, and escapes in a few more steps.
    #[inline]
    pub fn is_far_out(self) -> bool {
        self.exponent >= 2
    }

    /// The reciprocal of a value that is not zero.
    pub fn inverse(self) -> Self {
        let norm = self.re * self.re + self.im * self.im;
        Self::new(self.re / norm, -self.im / norm, -self.exponent)
    }

    /// The principal root of this degree, of a value that is not zero.
    pub fn root(self, degree: u32) -> Self {
        if degree == 1 {
            return self;
        }
        let (sine, cosine) = (self.im.atan2(self.re) / f64::from(degree)).sin_cos();
        Self::from([cosine, sine]) * FloatExp::exp2(self.abs().log2() / f64::from(degree))
    }

    #[inline]
    pub fn doubled(self) -> Self {
        Self { exponent: self.exponent + 1, ..self }
    }
}

impl From<[f64; 2]> for ComplexExp {
    #[inline]
    fn from([re, im]: [f64; 2]) -> Self {
        Self::new(re, im, 0)
    }
}

impl Add for ComplexExp {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (left, right) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        Self::new(self.re * left + other.re * right, self.im * left + other.im * right, exponent)
    }
}

impl Mul for ComplexExp {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent + other.exponent)
    }
}

impl Mul<FloatExp> for ComplexExp {
    type Output = Self;

    #[inline]
    fn mul(self, factor: FloatExp) -> Self {
        Self::new(self.re * factor.mantissa, self.im * factor.mantissa, self.exponent + factor.exponent)
    }
}
