//! Evaluates a program, or its derivative, for a group of vectors at once.

use super::node::{Function, Node};
use super::number::Number;
use super::program::Program;
use crate::number::ComplexExp;

/// Vectors in a group. Their lanes fit the bits of a u64 on every SIMD level.
pub(crate) const GROUP: usize = 8;

pub(crate) type Group<N> = [N; GROUP];

/// A group for each node. Those of the constants have these values, and the others are zero.
#[inline(always)]
pub(crate) fn registers<N: Number>(token: N::Token, program: &Program, constants: &[ComplexExp]) -> Vec<Group<N>> {
    let mut registers = vec![[N::splat(token, ComplexExp::ZERO); GROUP]; program.nodes.len()];
    for (register, &constant) in registers.iter_mut().zip(constants) {
        *register = [N::splat(token, constant); GROUP];
    }
    registers
}

/// The node that holds a power's exponent. Any other function ignores it.
#[inline(always)]
pub(crate) fn exponent_node(function: Function) -> usize {
    if let Function::Power(node) = function { node } else { 0 }
}

/// The values of all nodes from those of the inputs and constants, in the first `used` vectors.
#[inline(always)]
pub(crate) fn evaluate<N: Number>(program: &Program, registers: &mut [Group<N>], used: usize) {
    let used = used.min(GROUP);
    for (number, node) in program.varying() {
        let (values, [result, ..]) = registers.split_at_mut(number) else { unreachable!("each node has a register") };
        match *node {
            Node::Multiply(a, b) => each!(v in used => result[v] = values[a][v].times(values[b][v])),
            Node::Square(a) => each!(v in used => result[v] = values[a][v].squared()),
            Node::Fold(a) => each!(v in used => result[v] = folded_like(values[a][v], values[a][v])),
            Node::Apply(function, a) => {
                each!(v in used => result[v] = values[a][v].apply(function, values[exponent_node(function)][v]));
            }
            _ => apply_linear(node, values, result, used),
        }
    }
}

/// Negated where the other is negative.
#[inline(always)]
fn folded_like<N: Number>(value: N, other: N) -> N {
    N::select(other.left_of_zero(), value.negated(), value)
}

/// The tangents of all nodes from those of the inputs, at these values of all nodes. Those of constants are zero.
#[inline(always)]
pub(crate) fn differentiate<N: Number>(
    program: &Program,
    values: &[Group<N>],
    registers: &mut [Group<N>],
    used: usize,
) {
    let used = used.min(GROUP);
    for (number, node) in program.varying() {
        let (tangents, [result, ..]) = registers.split_at_mut(number) else { unreachable!("each node has a register") };
        match *node {
            Node::Multiply(a, b) => each!(v in used => {
                result[v] = tangents[a][v].times_plus(values[b][v], values[a][v].times(tangents[b][v]));
            }),
            Node::Square(a) => each!(v in used => result[v] = tangents[a][v].times(values[a][v].plus(values[a][v]))),
            Node::Fold(a) => each!(v in used => result[v] = folded_like(tangents[a][v], values[a][v])),
            Node::Apply(function, a) => each!(v in used => {
                let exponent = values[exponent_node(function)][v];
                result[v] = tangents[a][v].times(slope(function, [values[a][v], values[number][v], exponent]));
            }),
            _ => apply_linear(node, tangents, result, used),
        }
    }
}

/// For a node that is linear over the reals, and so takes offsets and tangents as it takes values.
#[inline(always)]
pub(crate) fn apply_linear<N: Number>(node: &Node, operands: &[Group<N>], result: &mut Group<N>, used: usize) {
    match *node {
        Node::Add(a, b) => each!(v in used => result[v] = operands[a][v].plus(operands[b][v])),
        Node::Subtract(a, b) => each!(v in used => result[v] = operands[a][v].minus(operands[b][v])),
        Node::Negate(a) => each!(v in used => result[v] = operands[a][v].negated()),
        Node::Conjugate(a) => each!(v in used => result[v] = operands[a][v].conjugate()),
        Node::Re(a) => each!(v in used => result[v] = operands[a][v].real_part()),
        Node::Im(a) => each!(v in used => result[v] = operands[a][v].imaginary_part()),
        _ => unreachable!("it is not linear"),
    }
}

/// The derivative of a function at an argument where it has this value. At a singular point it is taken as zero, since
/// orbits start there.
#[inline(always)]
fn slope<N: Number>(function: Function, [argument, value, exponent]: [N; 3]) -> N {
    let (partner, of) = match function {
        Function::Exp => return value,
        Function::Reciprocal => return value.squared().negated(),
        Function::Sin => (Function::Cos, argument),
        Function::Cos => (Function::Sin, argument.negated()),
        Function::Sqrt => (Function::Reciprocal, value.plus(value)),
        Function::Log | Function::Power(_) => (Function::Reciprocal, argument),
    };
    let (slope, zero) = (of.apply(partner, exponent), argument.minus(argument));
    let slope = if let Function::Power(_) = function { slope.times(value).times(exponent) } else { slope };
    if function.is_singular() { N::select(argument.within(zero), zero, slope) } else { slope }
}
