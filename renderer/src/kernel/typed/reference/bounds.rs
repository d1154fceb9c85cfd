//! How far a step of the reference is linear in the offsets of its inputs.
//!
//! If no input's offset is larger than r, a node's is at most about l r + q r². The bounds l and q are carried through
//! the program with every term at its modulus, so they hold whatever cancels.

use super::values::Values;
use crate::formula::typed::{Node, Program};
use crate::number::FloatExp;

#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub linear: FloatExp,
    pub quadratic: FloatExp,
    /// The share of `linear` that comes from z and p, and not from c.
    pub by_state: FloatExp,
}

pub(super) struct Bounds {
    pub output: Growth,
    /// The least offset at which a function bends, and the least that can cross a cut or a fold. Both are at most 1.
    pub to_bend: FloatExp,
    pub to_border: FloatExp,
}

impl Growth {
    const NONE: Self = Self { linear: FloatExp::ZERO, quadratic: FloatExp::ZERO, by_state: FloatExp::ZERO };

    fn times(self, factor: FloatExp) -> Self {
        Self { linear: self.linear * factor, quadratic: self.quadratic * factor, by_state: self.by_state * factor }
    }

    fn plus(self, other: Self) -> Self {
        let (linear, by_state) = (self.linear + other.linear, self.by_state + other.by_state);
        Self { linear, quadratic: self.quadratic + other.quadratic, by_state }
    }

    fn bent(self, quadratic: FloatExp) -> Self {
        Self { quadratic: self.quadratic + quadratic, ..self }
    }

    /// The inputs' offset up to which the node's stays within this distance.
    pub fn offset_for(self, distance: FloatExp) -> FloatExp {
        if distance == FloatExp::ZERO {
            return distance;
        }
        let by_square = FloatExp::power_of_two((distance / self.quadratic).exponent.div_euclid(2));
        (distance / self.linear).min(by_square) * 0.5
    }
}

impl Bounds {
    pub fn new(program: &Program, values: &Values, moves_c: bool) -> Self {
        let state = Growth { linear: FloatExp::ONE, by_state: FloatExp::ONE, ..Growth::NONE };
        let c = Growth { linear: if moves_c { FloatExp::ONE } else { FloatExp::ZERO }, ..Growth::NONE };
        let mut growths = vec![state, state, c];
        growths.resize(program.first_varying, Growth::NONE);
        let (mut to_bend, mut to_border, mut expansions) = (FloatExp::ONE, FloatExp::ONE, values.expansions.iter());
        let size = |node: usize| values.of_nodes[node].abs();
        for (number, node) in program.varying() {
            let moves = moves_c || !program.is_same_in_every_step(number);
            let product = |a: usize, b: usize| {
                let (left, right): (Growth, Growth) = (growths[a], growths[b]);
                left.times(size(b)).plus(right.times(size(a))).bent(left.linear * right.linear)
            };
            let growth = match *node {
                Node::Add(a, b) | Node::Subtract(a, b) => growths[a].plus(growths[b]),
                Node::Multiply(a, b) => product(a, b),
                Node::Square(a) => product(a, a),
                Node::Negate(a) | Node::Conjugate(a) | Node::Re(a) | Node::Im(a) => growths[a],
                Node::Fold(a) => {
                    to_border = if moves { to_border.min(growths[a].offset_for(size(a))) } else { to_border };
                    growths[a]
                }
                Node::Apply(function, a) => {
                    let (expansion, argument) = (expansions.next().expect("each function has one"), growths[a]);
                    if moves {
                        to_bend = to_bend.min(argument.offset_for(expansion.scale));
                        to_border = expansion
                            .cut
                            .iter()
                            .fold(to_border, |least, cut| least.min(argument.offset_for(cut.0.abs())));
                    }
                    // A wave's slope is only known to the precision of its value.
                    let floor = if function.is_singular() { FloatExp::ZERO } else { size(number) };
                    let slope = (expansion.terms[0].abs() + floor) * expansion.per_scale.abs();
                    let per_scale = FloatExp::ONE / expansion.scale;
                    argument.times(slope).bent(slope * per_scale * argument.linear * argument.linear)
                }
                Node::Input | Node::Number(_) | Node::I | Node::Pi => unreachable!("it does not vary"),
            };
            growths.push(growth);
        }
        Self { output: growths[program.output], to_bend, to_border }
    }
}
