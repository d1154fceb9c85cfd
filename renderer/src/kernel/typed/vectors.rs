//! Vectors of f64 as the numbers of a typed formula.

use fearless_simd::prelude::*;

use super::functions;
use crate::formula::typed::{Function, Number};
use crate::number::ComplexExp;
use crate::simd::{Complex, Mask, Vector, splat};

/// A number that can be rounded to a vector with the same first lanes.
pub(super) trait Rounded<S: Simd>: Number {
    fn token(simd: S) -> Self::Token;
    fn rounded(self, simd: S) -> Complex<S>;
}

impl<S: Simd> Number for Complex<S> {
    type Token = S;
    const LANES: usize = Vector::<S>::LEN;

    /// A value beyond the range stays finite, so that its product with zero is zero.
    #[inline(always)]
    fn splat(simd: S, value: ComplexExp) -> Self {
        Self::splat(simd, ComplexExp { exponent: value.exponent.min(1023), ..value }.to_f64())
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> ComplexExp {
        [self.re[lane], self.im[lane]].into()
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: ComplexExp) {
        [self.re[lane], self.im[lane]] = value.to_f64();
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.add(other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.sub(other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.mul(other)
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self.mul_add(factor, addend)
    }

    #[inline(always)]
    fn squared(self) -> Self {
        self.square()
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }

    #[inline(always)]
    fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    #[inline(always)]
    fn real_part(self) -> Self {
        Self { im: splat(self.re.token(), 0.0), ..self }
    }

    #[inline(always)]
    fn imaginary_part(self) -> Self {
        Self { re: self.im, ..self }.real_part()
    }

    #[inline(always)]
    fn apply(self, function: Function, exponent: Self) -> Self {
        match function {
            Function::Reciprocal => functions::reciprocal(self),
            Function::Sqrt => functions::sqrt(self),
            Function::Sin | Function::Cos => functions::wave(self, function == Function::Sin),
            // One copy of each function serves all three, which keeps the code small.
            Function::Log | Function::Power(_) | Function::Exp => {
                let inner = if function == Function::Exp { self } else { functions::log(self) };
                match function {
                    Function::Log => inner,
                    _ => functions::exp(if function == Function::Exp { inner } else { inner.mul(exponent) }),
                }
            }
        }
    }

    #[inline(always)]
    fn within(self, bound: Self) -> u64 {
        self.taxicab().simd_le(bound.taxicab()).to_bitmask()
    }

    #[inline(always)]
    fn left_of_zero(self) -> u64 {
        self.re.simd_lt(0.0).to_bitmask()
    }

    #[inline(always)]
    fn select(lanes: u64, chosen: Self, otherwise: Self) -> Self {
        Self::select(Mask::<S>::from_bitmask(chosen.re.token(), lanes), chosen, otherwise)
    }
}

impl<S: Simd> Rounded<S> for Complex<S> {
    #[inline(always)]
    fn token(simd: S) -> S {
        simd
    }

    #[inline(always)]
    fn rounded(self, _: S) -> Self {
        self
    }
}

impl<S: Simd> Rounded<S> for ComplexExp {
    fn token(_: S) {}

    #[inline(always)]
    fn rounded(self, simd: S) -> Complex<S> {
        Complex::splat(simd, self.to_f64())
    }
}
