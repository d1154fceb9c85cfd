//! Floatexp: a float with the precision of an f64, and an exponent that does not run out at 1e-308.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use serde::{Deserialize, Serialize};

/// Zero's exponent: below every real one, yet sums of a few stay exact in i64 and f64.
pub(crate) const ZERO_EXPONENT: i64 = -(1 << 48);

/// `mantissa · 2^exponent`, with `1 ≤ |mantissa| < 2` unless the value is zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FloatExp {
    pub mantissa: f64,
    pub exponent: i64,
}

/// `2^exponent`: zero below f64's normal range, infinite above it.
#[inline]
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

/// The same for an exponent that is known to be in that range, which is quicker.
#[inline(always)]
pub(crate) fn normal_power_of_two(exponent: i64) -> f64 {
    debug_assert!(exponent.abs() < 1023);
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The binary exponent of a normal f64.
#[inline]
pub(crate) fn exponent_of(value: f64) -> i64 {
    ((value.to_bits() >> 52) & 0x7ff) as i64 - 1023
}

impl FloatExp {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: ZERO_EXPONENT };
    pub const ONE: Self = Self::power_of_two(0);

    /// `value · 2^exponent`. Subnormal values count as zero.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if value.abs() < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = exponent_of(value);
        Self { mantissa: value * power_of_two(-shift), exponent: exponent + shift }
    }

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    pub fn exp2(power: f64) -> Self {
        Self::new((power - power.floor()).exp2(), power.floor() as i64)
    }

    /// For a small power.
    #[inline]
    pub fn pow(self, power: u32) -> Self {
        Self::new((0..power).fold(1.0, |product, _| product * self.mantissa), self.exponent * i64::from(power))
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    pub fn log2(self) -> f64 {
        self.mantissa.abs().log2() + self.exponent as f64
    }

    /// Zero below f64's normal range, infinite above it.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl From<f64> for FloatExp {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl PartialOrd for FloatExp {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |value: &Self| value.mantissa * power_of_two(value.exponent - exponent);
        aligned(self).partial_cmp(&aligned(other))
    }
}

impl Add for FloatExp {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the mantissas are aligned first")]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |value: Self| value.mantissa * power_of_two(value.exponent - exponent);
        Self::new(aligned(self) + aligned(other), exponent)
    }
}

impl Mul for FloatExp {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Mul<f64> for FloatExp {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.mantissa * factor, self.exponent)
    }
}

impl Div for FloatExp {
    type Output = Self;

    /// Division by zero gives a huge value, which is what a radius of validity wants.
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.mantissa == 0.0 {
            return Self::power_of_two(-ZERO_EXPONENT);
        }
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
