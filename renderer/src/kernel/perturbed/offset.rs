//! The two forms of a pixel's offset δ: plain f64, and floatexp, which is an f64 with an exponent of its own.

use fearless_simd::prelude::*;

use crate::formula::Part;
use crate::kernel::lanes::{FLOATEXP_COLUMNS, Lanes, PLAIN_COLUMNS, Slot};
use crate::number::{ComplexExp, FloatExp, MatrixExp, ZERO_EXPONENT};
use crate::simd::{Complex, Mask, Vector, exponents, powers_of_two, splat, subtract_product};

/// An offset this many bits above a bound exceeds it anyway, and scaling it further could overflow.
const LARGEST_SHIFT: f64 = 900.0;

/// A vector of complex offsets, with the arithmetic that perturbation and BLA need.
pub(crate) trait Offset<S: Simd>: Copy {
    const IS_FLOATEXP: bool;
    /// Columns in use for a pixel with this form of offset.
    const COLUMNS: usize = if Self::IS_FLOATEXP { FLOATEXP_COLUMNS } else { PLAIN_COLUMNS };
    /// Work per pixel in one BLA step, in units of fuel.
    const COST: usize;

    fn splat(simd: S, value: ComplexExp) -> Self;
    fn from_plain(values: Complex<S>) -> Self;
    fn load(simd: S, pixels: &Lanes, slot: Slot, at: usize) -> Self;
    fn store(self, pixels: &mut Lanes, slot: Slot, at: usize);
    fn add(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self · other + addend`.
    fn mul_add(self, other: Self, addend: Self) -> Self;
    /// Where the scalar product with `direction` is negative.
    fn points_against(self, direction: Complex<S>) -> Mask<S>;
    fn exceeds(self, bound: FloatExp) -> Mask<S>;

    /// Where |Z + δ| < |δ|. That is where δ + Z/2 points against Z, which needs no square that could underflow.
    #[inline(always)]
    fn needs_rebasing(self, half_z: Self, direction_of_z: Complex<S>) -> Mask<S> {
        self.add(half_z).points_against(direction_of_z)
    }

    fn columns(simd: S, matrix: MatrixExp) -> [Self; 2];
    /// `matrix · self + addend`.
    fn through_add(self, matrix: [Self; 2], addend: Self) -> Self;
    fn through(self, matrix: [Self; 2]) -> Self;
    /// For a part x of an offset from X: |X + x| − |X|. `sign` is that of X, and `mirror` the real number −2 |X|.
    fn fold(self, part: Part, sign: Vector<S>, mirror: Self) -> Self;
    /// The sign of X + x in that fold, as ±1.
    fn side(self, part: Part, sign: Vector<S>, mirror: Self) -> Vector<S>;
    /// One part times ±1.
    fn with_sign(self, part: Part, sign: Vector<S>) -> Self;
    fn negate(self, part: Part) -> Self;
}

/// With t = sign · x, the result is t on X's side of the axis and −2 |X| − t beyond it: always the larger of the two.
#[inline(always)]
fn folded<S: Simd>(offset: Complex<S>, part: Part, sign: Vector<S>, mirror: Vector<S>) -> Complex<S> {
    let x = if part == Part::Re { offset.re } else { offset.im };
    let x = (x * sign).max(subtract_product::<S>(mirror, x, sign));
    if part == Part::Re { Complex { re: x, ..offset } } else { Complex { im: x, ..offset } }
}

impl<S: Simd> Offset<S> for Complex<S> {
    const IS_FLOATEXP: bool = false;
    const COST: usize = 8;

    #[inline(always)]
    fn splat(simd: S, value: ComplexExp) -> Self {
        Self::splat(simd, value.to_f64())
    }

    #[inline(always)]
    fn from_plain(values: Self) -> Self {
        values
    }

    #[inline(always)]
    fn load(simd: S, pixels: &Lanes, slot: Slot, at: usize) -> Self {
        pixels.pair(simd, slot.pair, at)
    }

    #[inline(always)]
    fn store(self, pixels: &mut Lanes, slot: Slot, at: usize) {
        pixels.set_pair(slot.pair, at, self);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.add(other)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.mul(other)
    }

    #[inline(always)]
    fn mul_add(self, other: Self, addend: Self) -> Self {
        self.mul_add(other, addend)
    }

    #[inline(always)]
    fn points_against(self, direction: Self) -> Mask<S> {
        self.dot(direction).simd_lt(0.0)
    }

    #[inline(always)]
    fn exceeds(self, bound: FloatExp) -> Mask<S> {
        self.taxicab().simd_gt(bound.to_f64())
    }

    #[inline(always)]
    fn columns(simd: S, matrix: MatrixExp) -> [Self; 2] {
        Self::columns(simd, matrix.to_f64())
    }

    #[inline(always)]
    fn through_add(self, [one, i]: [Self; 2], addend: Self) -> Self {
        one.scale_add(self.re, i.scale_add(self.im, addend))
    }

    #[inline(always)]
    fn through(self, matrix: [Self; 2]) -> Self {
        self.through(matrix)
    }

    #[inline(always)]
    fn fold(self, part: Part, sign: Vector<S>, mirror: Self) -> Self {
        folded(self, part, sign, mirror.re)
    }

    #[inline(always)]
    fn side(self, part: Part, sign: Vector<S>, mirror: Self) -> Vector<S> {
        let x = if part == Part::Re { self.re } else { self.im };
        ((x + x) * sign).simd_ge(mirror.re).select(sign, -sign)
    }

    #[inline(always)]
    fn with_sign(self, part: Part, sign: Vector<S>) -> Self {
        if part == Part::Re { Self { re: self.re * sign, ..self } } else { Self { im: self.im * sign, ..self } }
    }

    #[inline(always)]
    fn negate(self, part: Part) -> Self {
        if part == Part::Re { Self { re: -self.re, ..self } } else { Self { im: -self.im, ..self } }
    }
}

/// `mantissa · 2^exponent`. Only stored values are normalised: a few operations cannot overflow.
#[derive(Clone, Copy)]
pub(crate) struct FloatExpOffset<S: Simd> {
    mantissa: Complex<S>,
    exponent: Vector<S>,
}

impl<S: Simd> FloatExpOffset<S> {
    /// Zero where the value is below f64's normal range.
    #[inline(always)]
    pub fn to_plain(self) -> Complex<S> {
        self.mantissa.scale(powers_of_two::<S>(self.exponent))
    }

    /// The mantissa that `other` would have with this exponent.
    #[inline(always)]
    fn in_same_units(self, other: Self) -> Complex<S> {
        other.mantissa.scale(powers_of_two::<S>((other.exponent - self.exponent).min(LARGEST_SHIFT)))
    }

    /// Stores it for a level whose offsets are floatexp, or for one whose are plain.
    #[inline(always)]
    pub fn store_as(self, is_floatexp: bool, pixels: &mut Lanes, slot: Slot, at: usize) {
        if is_floatexp { self.store(pixels, slot, at) } else { self.to_plain().store(pixels, slot, at) }
    }
}

impl<S: Simd> Offset<S> for FloatExpOffset<S> {
    const IS_FLOATEXP: bool = true;
    const COST: usize = 24;

    #[inline(always)]
    fn splat(simd: S, value: ComplexExp) -> Self {
        Self { mantissa: Complex::splat(simd, [value.re, value.im]), exponent: splat(simd, value.exponent as f64) }
    }

    #[inline(always)]
    fn from_plain(values: Complex<S>) -> Self {
        Self { mantissa: values, exponent: splat(values.re.token(), 0.0) }
    }

    #[inline(always)]
    fn load(simd: S, pixels: &Lanes, slot: Slot, at: usize) -> Self {
        Self { mantissa: pixels.pair(simd, slot.pair, at), exponent: pixels.get(simd, slot.exponent, at) }
    }

    #[inline(always)]
    fn store(self, pixels: &mut Lanes, slot: Slot, at: usize) {
        let size = self.mantissa.taxicab();
        let shift = exponents::<S>(size);
        let exponent = size.simd_eq(0.0).select(splat(size.token(), ZERO_EXPONENT as f64), self.exponent + shift);
        pixels.set_pair(slot.pair, at, self.mantissa.scale(powers_of_two::<S>(-shift)));
        pixels.set::<S>(slot.exponent, at, exponent);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let other = other.mantissa.scale(powers_of_two::<S>(other.exponent - exponent));
        Self { mantissa: self.mantissa.scale_add(powers_of_two::<S>(self.exponent - exponent), other), exponent }
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa.mul(other.mantissa), exponent: self.exponent + other.exponent }
    }

    #[inline(always)]
    fn mul_add(self, other: Self, addend: Self) -> Self {
        self.mul(other).add(addend)
    }

    #[inline(always)]
    fn points_against(self, direction: Complex<S>) -> Mask<S> {
        self.mantissa.points_against(direction)
    }

    #[inline(always)]
    fn exceeds(self, bound: FloatExp) -> Mask<S> {
        let scale = powers_of_two::<S>((self.exponent - bound.exponent as f64).min(LARGEST_SHIFT));
        (self.mantissa.taxicab() * scale).simd_gt(bound.mantissa)
    }

    #[inline(always)]
    fn columns(simd: S, matrix: MatrixExp) -> [Self; 2] {
        let ([one, i], exponent) = (Complex::columns(simd, matrix.columns), splat(simd, matrix.exponent as f64));
        [Self { mantissa: one, exponent }, Self { mantissa: i, exponent }]
    }

    #[inline(always)]
    fn through_add(self, matrix: [Self; 2], addend: Self) -> Self {
        self.through(matrix).add(addend)
    }

    #[inline(always)]
    fn through(self, [one, i]: [Self; 2]) -> Self {
        Self { mantissa: self.mantissa.through([one.mantissa, i.mantissa]), exponent: self.exponent + one.exponent }
    }

    #[inline(always)]
    fn fold(self, part: Part, sign: Vector<S>, mirror: Self) -> Self {
        Self { mantissa: self.mantissa.fold(part, sign, self.in_same_units(mirror)), ..self }
    }

    #[inline(always)]
    fn side(self, part: Part, sign: Vector<S>, mirror: Self) -> Vector<S> {
        self.mantissa.side(part, sign, self.in_same_units(mirror))
    }

    #[inline(always)]
    fn with_sign(self, part: Part, sign: Vector<S>) -> Self {
        Self { mantissa: self.mantissa.with_sign(part, sign), ..self }
    }

    #[inline(always)]
    fn negate(self, part: Part) -> Self {
        Self { mantissa: self.mantissa.negate(part), ..self }
    }
}
