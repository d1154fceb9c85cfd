//! The nodes that one value of a typed formula needs, in the order of their evaluation.

use super::graph::Graph;
use super::node::{C, Function, INPUTS, Node, P, Z};
use crate::limits;

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The inputs, then the constants, then all that varies.
    pub nodes: Vec<Node>,
    pub first_varying: usize,
    pub output: usize,
    /// For each node, a bit for each input that it depends on.
    inputs: Vec<u8>,
}

impl Program {
    pub(super) fn new(graph: &Graph, output: usize) -> Self {
        let mut is_needed = vec![false; graph.nodes.len()];
        is_needed[output] = true;
        for node in (0..=output).rev() {
            for operand in graph.nodes[node].operands() {
                is_needed[operand] |= is_needed[node];
            }
        }
        let (constants, varying): (Vec<usize>, Vec<usize>) =
            (INPUTS..=output).filter(|&node| is_needed[node]).partition(|&node| graph.constant(node).is_some());
        let order = [&[Z, P, C], &constants[..], &varying[..]].concat();
        let new_number = |node: usize| order.iter().position(|&old| old == node).expect("it is needed");
        let nodes: Vec<Node> = order.iter().map(|&old| graph.nodes[old].renumbered(new_number)).collect();
        let mut inputs = vec![1 << Z, 1 << P, 1 << C];
        for node in &nodes[INPUTS..] {
            inputs.push(node.operands().iter().fold(0, |bits, &operand| bits | inputs[operand]));
        }
        Self { nodes, first_varying: INPUTS + constants.len(), output: new_number(output), inputs }
    }

    /// The nodes that vary, with their numbers.
    #[inline(always)]
    pub fn varying(&self) -> impl Iterator<Item = (usize, &Node)> {
        (self.first_varying..).zip(&self.nodes[self.first_varying..])
    }

    #[inline(always)]
    pub fn is_constant(&self, node: usize) -> bool {
        (INPUTS..self.first_varying).contains(&node)
    }

    /// Whether its value depends on this input.
    #[inline(always)]
    pub fn uses(&self, input: usize) -> bool {
        self.inputs[self.output] & 1 << input != 0
    }

    /// Whether a node has the same value in every step.
    pub fn is_same_in_every_step(&self, node: usize) -> bool {
        self.inputs[node] & !(1 << C) == 0
    }

    /// Whether it is a function of complex analysis, away from its poles and cuts.
    pub fn is_analytic(&self) -> bool {
        !self.varying().any(|(_, node)| matches!(node, Node::Conjugate(_) | Node::Re(_) | Node::Im(_) | Node::Fold(_)))
    }

    /// Whether mirroring its inputs in the real axis mirrors its value.
    pub(super) fn is_symmetric(&self) -> bool {
        let has_constant_cut = |node: &Node| matches!(node, Node::Apply(function, _) if function.has_cut());
        !self.nodes.iter().any(|node| matches!(node, Node::I | Node::Im(_)))
            && !self.nodes[..self.first_varying].iter().any(has_constant_cut)
    }

    /// About the highest power that one step can raise a small offset to.
    pub(super) fn degree(&self) -> u32 {
        let mut degrees: Vec<u32> = vec![1, 1, 0];
        for node in &self.nodes[INPUTS..] {
            let highest = node.operands().iter().map(|&operand| degrees[operand]).fold(0, u32::max);
            let degree = match *node {
                Node::Multiply(a, b) => degrees[a] + degrees[b],
                Node::Apply(Function::Reciprocal | Function::Sqrt, _) => highest,
                Node::Apply(Function::Power(_), _) => limits::DEGREE * highest,
                Node::Square(_) | Node::Apply(..) => 2 * highest,
                _ => highest,
            };
            degrees.push(degree.min(limits::DEGREE));
        }
        degrees[self.output].max(2)
    }
}
