//! One evaluation of a program on the reference, in the form that offsets are taken through it with.

use crate::formula::typed::{ExactProgram, Function, Node, Number, Program};
use crate::number::{BigComplex, ComplexExp, FloatExp};

/// A function's series serves offsets up to this share of the scale on which it bends…
const SERIES_REACH: f64 = 1.0 / 128.0;
/// …and then so many terms are right to 2⁻⁴².
pub(in crate::kernel::typed) const SERIES_TERMS: usize = 6;

/// A function's Taylor series about the reference's argument X, in u = x · `per_scale` for an offset x.
pub(in crate::kernel::typed) struct Expansion {
    /// The distance at which the function bends.
    pub scale: FloatExp,
    pub reach: ComplexExp,
    pub per_scale: ComplexExp,
    /// Those of u, u² and so on.
    pub terms: [ComplexExp; SERIES_TERMS],
    /// If a cut is near: Im X, and whether the value is that of the side below the cut.
    pub cut: Option<(FloatExp, bool)>,
}

/// One evaluation of a program, rounded.
pub(in crate::kernel::typed) struct Values {
    pub of_nodes: Vec<ComplexExp>,
    /// One for each node that applies a function, in their order.
    pub expansions: Vec<Expansion>,
}

impl Expansion {
    fn new(function: Function, [argument, value, exponent]: [ComplexExp; 3], cut: Option<(FloatExp, bool)>) -> Self {
        let real = |value: f64| ComplexExp::from([value, 0.0]);
        let power = match function {
            Function::Reciprocal => real(-1.0),
            Function::Sqrt => real(0.5),
            Function::Power(_) => exponent,
            _ => ComplexExp::ZERO,
        };
        let first = match function {
            Function::Log => ComplexExp::ONE,
            Function::Exp => value,
            Function::Sin => argument.apply(Function::Cos, exponent),
            Function::Cos => argument.apply(Function::Sin, exponent).negated(),
            _ => value * power,
        };
        // Each term follows from the one before, or in a wave from the one before that.
        let (mut terms, mut two_before) = ([first; SERIES_TERMS], value);
        for index in 1..SERIES_TERMS {
            let (before, order) = (terms[index - 1], index as f64 + 1.0);
            terms[index] = match function {
                Function::Exp => before * real(order.recip()),
                Function::Sin | Function::Cos => two_before * real(-(order * (order - 1.0)).recip()),
                _ => before * (power + real(1.0 - order)) * real(order.recip()),
            };
            two_before = before;
        }
        let (scale, per_scale) = match function.is_singular() {
            false => (FloatExp::ONE, ComplexExp::ONE),
            true if argument == ComplexExp::ZERO => (FloatExp::ZERO, ComplexExp::ZERO),
            true => (argument.abs() / power.abs().max(FloatExp::ONE), argument.inverse()),
        };
        Self { scale, reach: real(SERIES_REACH) * scale, per_scale, terms, cut }
    }
}

impl Values {
    /// From the last evaluation of `exact`, which had these flips.
    pub(super) fn new(program: &Program, exact: &ExactProgram, flips: &[usize]) -> Self {
        let of_nodes: Vec<ComplexExp> = exact.values.iter().map(BigComplex::to_floatexp).collect();
        let expansion = |(number, node): (usize, &Node)| {
            let Node::Apply(function, a) = *node else { return None };
            let argument = &exact.values[a];
            let cut = (function.has_cut() && argument.is_left_of_zero())
                .then(|| (argument.parts()[1], argument.is_below_zero() != flips.contains(&number)));
            let exponent = if let Function::Power(node) = function { of_nodes[node] } else { ComplexExp::ZERO };
            Some(Expansion::new(function, [of_nodes[a], of_nodes[number], exponent], cut))
        };
        Self { expansions: program.varying().filter_map(expansion).collect(), of_nodes }
    }
}
