//! Complex floats of any width, for typed formulas. Their orbits pass poles, where fixed point has no digits left.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::fixed::{nearest_floatexp, shifted};
use super::{ComplexExp, Decimal, Fixed, FloatExp, Point};

/// `(re + i·im) · 2^exponent`. Each operation rounds the larger part to so many `bits`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BigComplex {
    re: IBig,
    im: IBig,
    exponent: i64,
}

impl BigComplex {
    pub const ZERO: Self = Self { re: IBig::ZERO, im: IBig::ZERO, exponent: 0 };
    pub const ONE: Self = Self { re: IBig::ONE, im: IBig::ZERO, exponent: 0 };
    pub const I: Self = Self { re: IBig::ZERO, im: IBig::ONE, exponent: 0 };

    pub fn from_decimal(decimal: &Decimal, bits: usize) -> Self {
        let places = bits + 4 * (1 - decimal.order()).max(0) as usize;
        Self { re: decimal.to_fixed(places).units, im: IBig::ZERO, exponent: -(places as i64) }.rounded(bits)
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    fn width(&self) -> usize {
        self.re.bit_len().max(self.im.bit_len())
    }

    /// Its parts are at most 2 to this power. For zero that is far below any other's.
    pub fn magnitude(&self) -> i64 {
        if self.is_zero() { FloatExp::ZERO.exponent } else { self.exponent + self.width() as i64 }
    }

    pub fn parts(&self) -> [FloatExp; 2] {
        [&self.re, &self.im].map(|part| nearest_floatexp(part, self.exponent))
    }

    pub fn to_floatexp(&self) -> ComplexExp {
        let [re, im] = self.parts();
        ComplexExp::from_parts(re, im)
    }

    /// As a whole multiple of 2 to this power.
    pub fn in_units_of(&self, exponent: i64) -> Self {
        let [re, im] = [&self.re, &self.im].map(|part| shifted(part, self.exponent - exponent));
        Self { re, im, exponent }
    }

    pub fn rounded(self, bits: usize) -> Self {
        match self.width().checked_sub(bits) {
            // Rounding down would leave a negative part that is far smaller than the other at −1 for ever.
            Some(excess @ 1..) => self.in_units_of(self.exponent + excess as i64),
            _ => self,
        }
    }

    /// Times 2 to this power.
    pub fn scaled(self, doublings: i64) -> Self {
        Self { exponent: self.exponent + doublings, ..self }
    }

    pub fn negated(&self) -> Self {
        Self { re: -&self.re, im: -&self.im, exponent: self.exponent }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im, exponent: self.exponent }
    }

    pub fn times_i(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone(), exponent: self.exponent }
    }

    pub fn real_part(&self) -> Self {
        Self { re: self.re.clone(), im: IBig::ZERO, exponent: self.exponent }
    }

    pub fn imaginary_part(&self) -> Self {
        Self { re: self.im.clone(), im: IBig::ZERO, exponent: self.exponent }
    }

    pub fn is_left_of_zero(&self) -> bool {
        self.re < IBig::ZERO
    }

    pub fn is_below_zero(&self) -> bool {
        self.im < IBig::ZERO
    }

    pub fn plus(&self, other: &Self, bits: usize) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone().rounded(bits);
        }
        let least = self.magnitude().max(other.magnitude()) - bits as i64;
        let exponent = self.exponent.min(other.exponent).max(least);
        let (ours, theirs) = (self.in_units_of(exponent), other.in_units_of(exponent));
        Self { re: ours.re + theirs.re, im: ours.im + theirs.im, exponent }
    }

    pub fn minus(&self, other: &Self, bits: usize) -> Self {
        self.plus(&other.negated(), bits)
    }

    pub fn times(&self, other: &Self, bits: usize) -> Self {
        let [a, b, c, d] = [&self.re, &self.im, &other.re, &other.im];
        Self { re: a * c - b * d, im: a * d + b * c, exponent: self.exponent + other.exponent }.rounded(bits)
    }

    pub fn squared(&self, bits: usize) -> Self {
        let (x, y) = (&self.re, &self.im);
        Self { re: (x + y) * (x - y), im: (x * y) << 1, exponent: 2 * self.exponent }.rounded(bits)
    }

    pub fn over_whole(&self, divisor: usize, bits: usize) -> Self {
        let shift = (bits + usize::BITS as usize).saturating_sub(self.width());
        let [re, im] = [&self.re, &self.im].map(|part| (part << shift) / divisor);
        Self { re, im, exponent: self.exponent - shift as i64 }.rounded(bits)
    }

    /// `None` for zero.
    pub fn reciprocal(&self, bits: usize) -> Option<Self> {
        let norm = Some(&self.re * &self.re + &self.im * &self.im).filter(|norm| !norm.is_zero())?;
        let shift = bits + self.width() + 1;
        let (re, im) = ((&self.re << shift) / &norm, (-&self.im << shift) / &norm);
        Some(Self { re, im, exponent: -self.exponent - shift as i64 })
    }
}

impl From<&Point> for BigComplex {
    fn from(point: &Point) -> Self {
        Self { re: point.re.units.clone(), im: point.im.units.clone(), exponent: -(point.bits() as i64) }
    }
}

impl From<ComplexExp> for BigComplex {
    fn from(value: ComplexExp) -> Self {
        // Twice the width of an f64 keeps the digits of the smaller part too.
        const BITS: usize = 106;
        if value == ComplexExp::ZERO {
            return Self::ZERO;
        }
        let [re, im] = [value.re, value.im].map(|part| Fixed::from_floatexp(part.into(), BITS).units);
        Self { re, im, exponent: value.exponent - BITS as i64 }
    }
}
