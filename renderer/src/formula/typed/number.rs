//! What the interpreter needs of a kind of number, and the kind that serves everywhere: one floatexp.

use std::f64::consts::{LN_2, LOG2_E};

use super::node::Function;
use crate::number::{ComplexExp, FloatExp};

/// Complex numbers in one or more lanes. A set of lanes is a bit for each.
pub(crate) trait Number: Copy {
    type Token: Copy;
    const LANES: usize;

    fn splat(token: Self::Token, value: ComplexExp) -> Self;
    fn lane(&self, lane: usize) -> ComplexExp;
    fn set_lane(&mut self, lane: usize, value: ComplexExp);

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn squared(self) -> Self;
    fn negated(self) -> Self;
    fn conjugate(self) -> Self;
    fn real_part(self) -> Self;
    fn imaginary_part(self) -> Self;
    /// `exponent` is that of a power.
    fn apply(self, function: Function, exponent: Self) -> Self;

    /// The lanes in which |re| + |im| is at most the bound's. A NaN is never within.
    fn within(self, bound: Self) -> u64;
    fn left_of_zero(self) -> u64;
    fn select(lanes: u64, chosen: Self, otherwise: Self) -> Self;
}

/// Keeps sums of a few exponents far inside an i64.
const MOST_DOUBLINGS: f64 = 1e9;

fn log(z: ComplexExp) -> ComplexExp {
    let angle = z.im.abs().atan2(z.re) * if z.im < 0.0 { -1.0 } else { 1.0 };
    [(z.abs().log2() * LN_2).max(-MOST_DOUBLINGS), angle].into()
}

fn exp(z: ComplexExp) -> ComplexExp {
    let [re, im] = z.to_f64();
    ComplexExp::from([im.cos(), im.sin()]) * FloatExp::exp2((re * LOG2_E).clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS))
}

impl Number for ComplexExp {
    type Token = ();
    const LANES: usize = 1;

    #[inline]
    fn splat((): (), value: ComplexExp) -> Self {
        value
    }

    #[inline]
    fn lane(&self, _: usize) -> ComplexExp {
        *self
    }

    #[inline]
    fn set_lane(&mut self, _: usize, value: ComplexExp) {
        *self = value;
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self + other.negated()
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        let product = self * other;
        if product.exponent < Self::ZERO.exponent { Self::ZERO } else { product }
    }

    #[inline]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self.times(factor) + addend
    }

    #[inline]
    fn squared(self) -> Self {
        self.times(self)
    }

    #[inline]
    fn negated(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }

    #[inline]
    fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    #[inline]
    fn real_part(self) -> Self {
        Self::new(self.re, 0.0, self.exponent)
    }

    #[inline]
    fn imaginary_part(self) -> Self {
        Self::new(self.im, 0.0, self.exponent)
    }

    fn apply(self, function: Function, exponent: Self) -> Self {
        let [re, im] = self.to_f64();
        match function {
            Function::Reciprocal => self.inverse(),
            Function::Sqrt => exp(log(self) * FloatExp::from(0.5)),
            Function::Log => log(self),
            Function::Power(_) => exp(log(self) * exponent),
            Function::Exp => exp(self),
            Function::Sin if self.exponent < -30 => self,
            Function::Sin => [re.sin() * im.cosh(), re.cos() * im.sinh()].into(),
            Function::Cos => [re.cos() * im.cosh(), -re.sin() * im.sinh()].into(),
        }
    }

    #[inline]
    fn within(self, bound: Self) -> u64 {
        u64::from(self.taxicab() <= bound.taxicab())
    }

    #[inline]
    fn left_of_zero(self) -> u64 {
        u64::from(self.re < 0.0)
    }

    #[inline]
    fn select(lanes: u64, chosen: Self, otherwise: Self) -> Self {
        if lanes & 1 == 1 { chosen } else { otherwise }
    }
}
