//! Recognises a typed step that is a line with a [`Shape`]: reflect z, raise it to a power, reflect that, and add c.

use super::graph::Graph;
use super::node::{C, Node, Z};
use crate::formula::expression::{Operation, Part};
use crate::formula::shape::{Reflection, Shape};

pub(super) fn shape_of(graph: &Graph, step: usize) -> Option<Shape> {
    let (Node::Add(term, C) | Node::Add(C, term)) = graph.nodes[step] else { return None };
    let (raised, after) = reflection(graph, term);
    let (base, power) = power(graph, raised);
    let (argument, before) = reflection(graph, base);
    (argument == Z).then(|| Shape { before: Reflection::of(&before), power, after: Reflection::of(&after) })
}

/// The node that this one is a whole power of, and that power.
fn power(graph: &Graph, last: usize) -> (usize, u32) {
    let mut powers: Vec<(usize, u32)> = Vec::new();
    for (number, node) in graph.nodes[..=last].iter().enumerate() {
        powers.push(match *node {
            Node::Square(a) => (powers[a].0, powers[a].1.saturating_mul(2)),
            Node::Multiply(a, b) if powers[a].0 == powers[b].0 => {
                (powers[a].0, powers[a].1.saturating_add(powers[b].1))
            }
            _ => (number, 1),
        });
    }
    powers[last]
}

/// The node that this one is a reflection of, and the operations from there.
fn reflection(graph: &Graph, node: usize) -> (usize, Vec<Operation>) {
    let (negate_re, negate_im) = (Operation::Negate(Part::Re), Operation::Negate(Part::Im));
    let found = match graph.nodes[node] {
        Node::Conjugate(a) => Some((a, vec![negate_im])),
        Node::Negate(a) => Some((a, vec![negate_re, negate_im])),
        Node::Add(a, b) => from_parts(graph, a, b),
        Node::Subtract(a, b) => {
            from_parts(graph, a, b).map(|(inner, first)| (inner, [first, vec![negate_im]].concat()))
        }
        _ => None,
    };
    let Some((inner, last)) = found else { return (node, Vec::new()) };
    let (innermost, first) = reflection(graph, inner);
    (innermost, [first, last].concat())
}

/// For `re(w)` and `i im(w)`, either of which may be folded.
fn from_parts(graph: &Graph, real: usize, imaginary: usize) -> Option<(usize, Vec<Operation>)> {
    let Node::Multiply(imaginary, factor) = graph.nodes[imaginary] else { return None };
    let mut folds = Vec::new();
    let parts = [(real, Part::Re), (imaginary, Part::Im)].map(|(node, part)| match graph.nodes[node] {
        Node::Fold(inner) => {
            folds.push(Operation::Fold(part));
            &graph.nodes[inner]
        }
        ref other => other,
    });
    match (parts, &graph.nodes[factor]) {
        ([Node::Re(inner), Node::Im(other)], Node::I) if inner == other => Some((*inner, folds)),
        _ => None,
    }
}
