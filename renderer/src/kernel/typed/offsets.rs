//! Perturbation algebra: takes offsets from the reference through a program, node by node.
//!
//! A node whose reference value is X has the offset x, and no rule subtracts two numbers that are nearly equal. A
//! function takes a small offset by its Taylor series about X, and any other as the plain difference f(X + x) − f(X).

use super::reference::{Expansion, Polynomial, Values};
use crate::formula::typed::Number;
use crate::formula::typed::interpreter::{GROUP, Group, apply_linear, exponent_node};
use crate::formula::typed::{Node, Program, Threshold};
use crate::kernel::lanes::set_lanes;
use crate::number::{ComplexExp, FloatExp};

/// An offset has lost the value that it leads to, if the reference's is larger than that and than 1 by 2 to this power.
const SWAMPING_EXPONENT: i64 = 22;

/// The lanes of a group that cannot follow the reference through a step.
pub(super) struct Departures {
    /// Those that cross a cut, with the first node at which each does.
    pub crossing: u64,
    pub nodes: [u16; u64::BITS as usize],
    /// Those that the reference has passed by on its way to a pole.
    pub swamped: u64,
}

impl Departures {
    pub const NONE: Self = Self { crossing: 0, nodes: [0; _], swamped: 0 };
}

/// The lanes in which a value is swamped by the reference's.
#[inline(always)]
pub(super) fn swamped<N: Number>(token: N::Token, value: N, of_reference: ComplexExp) -> u64 {
    let bound = ComplexExp { exponent: of_reference.exponent - SWAMPING_EXPONENT, ..of_reference };
    if bound.exponent < 0 { 0 } else { value.within(N::splat(token, bound)) }
}

#[inline(always)]
fn splat_all<N: Number, const TERMS: usize>(token: N::Token, terms: &[ComplexExp; TERMS]) -> [N; TERMS] {
    let mut all = [N::splat(token, ComplexExp::ZERO); TERMS];
    each!(order in TERMS => all[order] = N::splat(token, terms[order]));
    all
}

#[inline(always)]
fn horner<N: Number>(terms: &[N], x: N) -> N {
    let (&last, earlier) = terms.split_last().expect("a polynomial has a term");
    let mut sum = last;
    for &term in earlier.iter().rev() {
        sum = sum.times_plus(x, term);
    }
    sum
}

impl Polynomial {
    #[inline(always)]
    pub(super) fn offset<N: Number>(&self, token: N::Token, z: N, d: N) -> N {
        horner(&splat_all(token, &self.pure)[1..], z).times_plus(z, horner(&splat_all(token, &self.mixed), z).times(d))
    }

    /// At the offset `z`, from the tangents of z and of c.
    #[inline(always)]
    pub(super) fn tangent<N: Number>(&self, token: N::Token, z: N, [of_z, of_c]: [N; 2]) -> N {
        let slopes: [ComplexExp; 7] =
            std::array::from_fn(|order| self.pure[order + 1] * FloatExp::from(order as f64 + 1.0));
        horner(&splat_all(token, &slopes), z).times_plus(of_z, horner(&splat_all(token, &self.mixed), z).times(of_c))
    }
}

/// The lanes that pass a threshold, where the value that it tests has this offset.
#[inline(always)]
pub(super) fn passing<N: Number>(token: N::Token, threshold: &Threshold, offset: N) -> u64 {
    let change = N::splat(token, threshold.value.doubled()).plus(offset).conjugate().times(offset);
    let excess = change.plus(N::splat(token, ComplexExp::ONE * (threshold.excess * threshold.scale.powi(-2))));
    if threshold.is_of_convergence { excess } else { excess.negated() }.left_of_zero()
}

/// |X + x| − |X|, for real numbers.
#[inline(always)]
fn folded<N: Number>(reference: N, offset: N, is_negative: bool) -> N {
    let across = reference.plus(reference).plus(offset);
    let ends_negative = reference.plus(offset).left_of_zero();
    if is_negative {
        N::select(ends_negative, offset.negated(), across)
    } else {
        N::select(ends_negative, across.negated(), offset)
    }
}

/// Finds the offsets of all nodes from those of the inputs, in the `live` lanes. Those of constants are zero.
#[inline(always)]
pub(super) fn perturb<N: Number>(
    token: N::Token,
    (program, values): (&Program, &Values),
    registers: &mut [Group<N>],
    live: u64,
    departures: &mut Departures,
) {
    let (used, all_lanes) = ((live.ilog2() as usize / N::LANES + 1).min(GROUP), (1 << N::LANES) - 1);
    let mut expansions = values.expansions.iter();
    for (number, node) in program.varying() {
        let (offsets, [result, ..]) = registers.split_at_mut(number) else { unreachable!("each node has a register") };
        match *node {
            Node::Multiply(a, b) if program.is_constant(b) => {
                let factor = N::splat(token, values.of_nodes[b]);
                each!(v in used => result[v] = offsets[a][v].times(factor));
            }
            Node::Multiply(a, b) => {
                let (left, right) = (N::splat(token, values.of_nodes[a]), N::splat(token, values.of_nodes[b]));
                each!(v in used => result[v] = left.plus(offsets[a][v]).times_plus(offsets[b][v], offsets[a][v].times(right)));
            }
            Node::Square(a) => {
                let doubled = N::splat(token, values.of_nodes[a].doubled());
                each!(v in used => result[v] = doubled.plus(offsets[a][v]).times(offsets[a][v]));
            }
            Node::Fold(a) => {
                let (reference, is_negative) = (N::splat(token, values.of_nodes[a]), values.of_nodes[a].re < 0.0);
                each!(v in used => result[v] = folded(reference, offsets[a][v], is_negative));
            }
            Node::Apply(function, a) => {
                let Expansion { reach, per_scale, terms, cut, .. } = expansions.next().expect("each function has one");
                let (reach, per_scale) = (N::splat(token, *reach), N::splat(token, *per_scale));
                let (terms, mut are_small) = (splat_all(token, terms), [0; GROUP]);
                for v in 0..used {
                    let scaled = offsets[a][v].times(per_scale);
                    result[v] = horner(&terms, scaled).times(scaled);
                    are_small[v] = offsets[a][v].within(reach);
                }
                for v in (0..used).filter(|&v| live >> (v * N::LANES) & all_lanes & !are_small[v] != 0) {
                    let exponent = N::splat(token, values.of_nodes[exponent_node(function)]);
                    let value = N::splat(token, values.of_nodes[a]).plus(offsets[a][v]).apply(function, exponent);
                    result[v] =
                        N::select(are_small[v], result[v], value.minus(N::splat(token, values.of_nodes[number])));
                    let lanes = swamped(token, value, values.of_nodes[number]) & !are_small[v];
                    departures.swamped |= lanes << (v * N::LANES) & live & !departures.crossing;
                }
                let Some((height, is_below)) = *cut else { continue };
                let height = N::splat(token, ComplexExp::ONE * height);
                for v in 0..used {
                    let on_other_side = offsets[a][v].imaginary_part().plus(height).left_of_zero()
                        ^ if is_below { all_lanes } else { 0 };
                    let lanes = (on_other_side & are_small[v]) << (v * N::LANES)
                        & live
                        & !(departures.crossing | departures.swamped);
                    set_lanes(lanes).for_each(|lane| departures.nodes[lane] = number as u16);
                    departures.crossing |= lanes;
                }
            }
            _ => apply_linear(node, offsets, result, used),
        }
    }
}
