//! A typed formula's program in full precision.

use super::exact_node::value_of;
use super::node::{Function, INPUTS, Node};
use super::program::Program;
use crate::number::{BigComplex, ComplexExp};

/// The nodes that take their function's value from across its cut: the branch that the far side has there.
pub(crate) type Flips = Vec<usize>;

/// A program with its constants at one width.
pub(crate) struct ExactProgram {
    program: Program,
    /// Those of the last evaluation, for each node.
    pub values: Vec<BigComplex>,
    pub bits: usize,
}

impl ExactProgram {
    pub fn new(program: &Program, bits: usize) -> Self {
        let mut values = vec![BigComplex::ZERO; program.nodes.len()];
        for node in INPUTS..program.first_varying {
            // It had a value at another width. Only a constant that cancels to zero can have lost that.
            values[node] = value_of(&program.nodes[node], |it| &values[it], false, bits).unwrap_or(BigComplex::ZERO);
        }
        Self { program: program.clone(), values, bits }
    }

    /// The values of a program's nodes up to its last constant, rounded.
    pub fn constants(program: &Program) -> Vec<ComplexExp> {
        const BITS: usize = 192;
        Self::new(program, BITS).values[..program.first_varying].iter().map(BigComplex::to_floatexp).collect()
    }

    /// For z, p and c. `None` for an overflow or a pole.
    pub fn evaluate(&mut self, inputs: [&BigComplex; INPUTS], flips: &[usize]) -> Option<BigComplex> {
        self.values.iter_mut().zip(inputs).for_each(|(value, input)| value.clone_from(input));
        for (number, node) in self.program.varying() {
            self.values[number] = value_of(node, |it| &self.values[it], flips.contains(&number), self.bits)?;
        }
        Some(self.values[self.program.output].clone())
    }

    /// About the work of one evaluation, in units of fuel.
    pub fn cost(&self) -> usize {
        cost_of(self.program.varying().map(|(_, node)| node), self.bits)
    }
}

/// The same for these nodes at this width.
pub(super) fn cost_of<'a>(nodes: impl Iterator<Item = &'a Node>, bits: usize) -> usize {
    let products = |node: &Node| match node {
        Node::Input => 0,
        Node::Apply(Function::Reciprocal | Function::Sqrt, _) => 8,
        Node::Apply(Function::Log | Function::Power(_), _) | Node::Pi => 12 * bits.isqrt(),
        Node::Apply(..) => 4 * bits.isqrt(),
        _ => 1,
    };
    let cost_of_product = (bits / 32).saturating_pow(2).saturating_mul(3).saturating_add(1000);
    nodes.map(products).sum::<usize>().max(1).saturating_mul(cost_of_product)
}
