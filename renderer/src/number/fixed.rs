//! Fixed-point numbers of any width, and points of the plane made of them.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};
use serde::{Deserialize, Serialize};

use super::{ComplexExp, FloatExp};

/// `units · 2^-bits`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fixed {
    pub units: IBig,
    pub bits: usize,
}

/// `value · 2^shift`, rounded to the nearest integer.
pub(super) fn shifted(value: &IBig, shift: i64) -> IBig {
    match usize::try_from(shift) {
        Ok(left) => value << left,
        Err(_) if shift.unsigned_abs() > value.bit_len() as u64 + 1 => IBig::ZERO,
        Err(_) => ((value >> (-shift - 1) as usize) + IBig::ONE) >> 1,
    }
}

/// The nearest [`FloatExp`] to `value · 2^exponent`.
pub(super) fn nearest_floatexp(value: &IBig, exponent: i64) -> FloatExp {
    let magnitude = value.unsigned_abs();
    let excess = magnitude.bit_len().saturating_sub(128);
    let leading = u128::try_from(magnitude >> excess).expect("at most 128 bits are left") as f64;
    FloatExp::new(if value.sign() == Sign::Negative { -leading } else { leading }, exponent + excess as i64)
}

impl Fixed {
    pub fn from_floatexp(value: FloatExp, bits: usize) -> Self {
        let integer = IBig::from((value.mantissa * (1u64 << 52) as f64) as i64);
        Self { units: shifted(&integer, value.exponent - 52 + bits as i64), bits }
    }

    pub fn to_floatexp(&self) -> FloatExp {
        nearest_floatexp(&self.units, -(self.bits as i64))
    }

    pub fn with_bits(&self, bits: usize) -> Self {
        Self { units: shifted(&self.units, bits as i64 - self.bits as i64), bits }
    }

    /// `self − other`, with no digit lost to cancellation.
    fn minus(&self, other: &Self) -> FloatExp {
        let bits = self.bits.max(other.bits);
        Self { units: self.with_bits(bits).units - other.with_bits(bits).units, bits }.to_floatexp()
    }
}

/// A complex number in fixed point. Both parts have the same width.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub re: Fixed,
    pub im: Fixed,
}

impl Point {
    pub fn zero(bits: usize) -> Self {
        Self::from_units([IBig::ZERO, IBig::ZERO], bits)
    }

    pub fn from_units([re, im]: [IBig; 2], bits: usize) -> Self {
        Self { re: Fixed { units: re, bits }, im: Fixed { units: im, bits } }
    }

    pub fn bits(&self) -> usize {
        self.re.bits
    }

    pub fn with_bits(&self, bits: usize) -> Self {
        Self { re: self.re.with_bits(bits), im: self.im.with_bits(bits) }
    }

    pub fn to_floatexp(&self) -> ComplexExp {
        ComplexExp::from_parts(self.re.to_floatexp(), self.im.to_floatexp())
    }

    pub fn plus(mut self, offset: ComplexExp) -> Self {
        let [re, im] = offset.parts();
        self.re.units += Fixed::from_floatexp(re, self.re.bits).units;
        self.im.units += Fixed::from_floatexp(im, self.im.bits).units;
        self
    }

    pub fn minus(&self, other: &Self) -> ComplexExp {
        ComplexExp::from_parts(self.re.minus(&other.re), self.im.minus(&other.im))
    }

    /// `self − 1`, with no digit lost to cancellation.
    pub fn less_one(&self) -> ComplexExp {
        self.minus(&Self::from_units([IBig::ONE, IBig::ZERO], 0))
    }

    /// `1 − |self|²`, likewise.
    pub fn room_in_unit_disc(&self) -> FloatExp {
        let (x, y, bits) = (&self.re.units, &self.im.units, 2 * self.bits());
        Fixed { units: (IBig::ONE << bits) - x * x - y * y, bits }.to_floatexp()
    }

    /// `self − other` in full, for the same width.
    pub fn difference(&self, other: &Self) -> Self {
        Self::from_units([&self.re.units - &other.re.units, &self.im.units - &other.im.units], self.bits())
    }

    /// `self · numerator / denominator`, all of the same width; `None` for a zero denominator.
    pub fn scaled(&self, numerator: &Self, denominator: &Self) -> Option<Self> {
        let times = |[a, b]: [&IBig; 2], [c, d]: [&IBig; 2]| [a * c - b * d, a * d + b * c];
        let (x, y) = (&denominator.re.units, &denominator.im.units);
        let norm = Some(x * x + y * y).filter(|norm| !norm.is_zero())?;
        let product = times([&self.re.units, &self.im.units], [&numerator.re.units, &numerator.im.units]);
        Some(Self::from_units(times(product.each_ref(), [x, &-y]).map(|part| part / &norm), self.bits()))
    }

    /// The x and y for which it is x · first + y · second, times `2^exponent`. All have the same width, which holds
    /// that power of two. `None` if the two are parallel.
    pub fn in_terms_of(&self, [first, second]: [&Self; 2], exponent: i64) -> Option<Self> {
        let cross = |left: &Self, right: &Self| &left.re.units * &right.im.units - &left.im.units * &right.re.units;
        let (determinant, shift) = (cross(first, second), usize::try_from(self.bits() as i64 + exponent).ok()?);
        let part = |numerator: IBig| (numerator << shift) / &determinant;
        (determinant != IBig::ZERO)
            .then(|| Self::from_units([cross(self, second), cross(first, self)].map(part), self.bits()))
    }

    pub fn square(&mut self) {
        let (x, y, bits) = (&self.re.units, &self.im.units, self.bits());
        *self = Self::from_units([((x + y) * (x - y)) >> bits, (x * y) >> (bits - 1)], bits);
    }

    /// By a factor of any width.
    pub fn multiply(&mut self, factor: &Self) {
        let [a, b, c, d] = [&self.re, &self.im, &factor.re, &factor.im].map(|part| &part.units);
        *self = Self::from_units([a * c - b * d, a * d + b * c].map(|part| part >> factor.bits()), self.bits());
    }

    pub fn multiply_by_whole(&mut self, factor: u32) {
        self.re.units *= factor;
        self.im.units *= factor;
    }

    pub fn divide(&mut self, divisor: usize) {
        self.re.units /= divisor;
        self.im.units /= divisor;
    }

    /// For an `other` of the same width.
    pub fn add(&mut self, other: &Self) {
        self.re.units += &other.re.units;
        self.im.units += &other.im.units;
    }
}
