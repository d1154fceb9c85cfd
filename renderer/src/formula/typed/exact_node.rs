//! One node of a typed formula in full precision.

use super::node::{Function, Node};
use crate::number::{BigComplex, ComplexExp, Decimal};

/// A value of more than 2 to this power is an overflow, as it would be in f64.
const LARGEST_MAGNITUDE: i64 = 1023;
/// Stands for the logarithm of zero, so that a varying power of zero is zero, or else overflows.
const LOG_OF_ZERO: f64 = -1e5;

/// The logarithm, or its continuation from the other side of the cut.
fn log(argument: &BigComplex, is_flipped: bool, bits: usize) -> BigComplex {
    let Some(log) = argument.log(bits) else { return ComplexExp::from([LOG_OF_ZERO, 0.0]).into() };
    if !is_flipped {
        return log;
    }
    let turn = BigComplex::pi(bits).times_i().scaled(1);
    if argument.is_below_zero() { log.plus(&turn, bits) } else { log.minus(&turn, bits) }
}

/// `None` for an overflow or a pole.
pub(super) fn value_of<'a>(
    node: &Node,
    value: impl Fn(usize) -> &'a BigComplex,
    is_flipped: bool,
    bits: usize,
) -> Option<BigComplex> {
    let result = match *node {
        Node::Input => unreachable!("inputs are given"),
        Node::Number(ref text) => BigComplex::from_decimal(&Decimal::parse(text).expect("it was checked"), bits),
        Node::I => BigComplex::I,
        Node::Pi => BigComplex::pi(bits),
        Node::Add(a, b) => value(a).plus(value(b), bits),
        Node::Subtract(a, b) => value(a).minus(value(b), bits),
        Node::Multiply(a, b) => value(a).times(value(b), bits),
        Node::Square(a) => value(a).squared(bits),
        Node::Fold(a) if !value(a).is_left_of_zero() => value(a).real_part(),
        Node::Fold(a) => value(a).real_part().negated(),
        Node::Negate(a) => value(a).negated(),
        Node::Conjugate(a) => value(a).conjugate(),
        Node::Re(a) => value(a).real_part(),
        Node::Im(a) => value(a).imaginary_part(),
        Node::Apply(function, a) => match (function, value(a)) {
            (Function::Reciprocal, argument) => argument.reciprocal(bits)?,
            (Function::Sqrt, argument) if is_flipped => argument.sqrt(bits).negated(),
            (Function::Sqrt, argument) => argument.sqrt(bits),
            (Function::Log, argument) => log(argument, is_flipped, bits),
            (Function::Power(exponent), argument) if argument.is_zero() => {
                (value(exponent).parts()[0].mantissa > 0.0).then_some(BigComplex::ZERO)?
            }
            (Function::Power(exponent), argument) => {
                let width = bits + u64::BITS as usize;
                log(argument, is_flipped, width).times(value(exponent), width).exp(bits)?
            }
            (Function::Exp, argument) => argument.exp(bits)?,
            (Function::Sin, argument) => argument.sin_cos(bits).map(|[sine, _]| sine)?,
            (Function::Cos, argument) => argument.sin_cos(bits).map(|[_, cosine]| cosine)?,
        },
    };
    // Squaring again and again would otherwise run out of exponents.
    let has_vanished = result.magnitude() < i64::from(i32::MIN);
    (result.magnitude() <= LARGEST_MAGNITUDE).then_some(if has_vanished { BigComplex::ZERO } else { result })
}
