//! Products of wide numbers by fast Fourier transform. docs/algorithms.md has the bound on its rounding.
//!
//! The digits x + iy are one complex polynomial of n terms. The wanted half of a product is the mean of its remainders
//! by xⁿ − 1 and xⁿ + 1, and those two halves of the work share nothing. Each goes:
//!
//! ```text
//! spread:  split the ring into one for each lane of a vector
//! descend: split each lane's ring in four again and again, down to leaves of 4 to 7 terms
//!          multiply the leaves term by term
//! ascend, and gather: undo the splits
//! ```
//!
//! The tree is walked depth first, so that most of the work is in the cache. Nothing is ever reordered.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::cells::{Cells, cell_length, load_cell, store_cell};
use super::digits::{DIGIT_EXCESS, Digits};
use super::roots::Roots;
use super::split::{evaluated, gather, spread};
use crate::SimdLevel;
use crate::simd::{Complex, MOST_LANES, Vector};

const LEAF_TERMS: RangeInclusive<usize> = 4..=7;
/// So that each lane has whole vectors of terms, at any width.
const LEAST_LEAVES: usize = MOST_LANES * MOST_LANES;
/// Bounds on the rounding, in units of 2⁻⁵³ times the product of the factors' norms.
const ERROR_PER_DOUBLING: f64 = 10.0;
const ERROR_OF_ENDS: f64 = 40.0;

/// The size of a transform. It is the same on every SIMD level.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// A power of two: those of all lanes together.
    leaves: usize,
    terms: usize,
}

impl Layout {
    /// The smallest for so many digits.
    pub fn holding(count: usize) -> Self {
        let leaves = count.div_ceil(*LEAF_TERMS.end()).next_power_of_two().max(LEAST_LEAVES);
        Self { leaves, terms: count.div_ceil(leaves).max(*LEAF_TERMS.start()) }
    }

    pub fn digits(self) -> usize {
        self.leaves * self.terms
    }

    /// Whether every column of any product of such digits is off by less than a half, and so rounds to its true value.
    pub fn is_exact_for(self, digit_bits: usize) -> bool {
        let doublings = f64::from((2 * self.leaves).ilog2());
        let norms = DIGIT_EXCESS * self.digits() as f64 * (1u64 << (2 * digit_bits - 1)) as f64;
        norms * (ERROR_PER_DOUBLING * doublings + ERROR_OF_ENDS) * (f64::EPSILON / 2.0) < 0.5
    }

    /// The two halves' results add up to the columns over this.
    pub fn scale(self) -> f64 {
        ((2 * self.leaves) as f64).recip()
    }
}

/// One half of the work, with its memory.
#[derive(Clone)]
pub(crate) struct Half {
    /// Whether xⁿ = −1.
    is_negative: bool,
    largest: Layout,
    /// They are found with the first product, which tells the width of a vector.
    roots: Arc<Roots>,
    /// For each factor.
    cells: [Cells; 2],
    pub result: Cells,
}

impl Half {
    /// Both halves, for transforms up to this size.
    pub fn pair(largest: Layout) -> [Self; 2] {
        [false, true].map(|is_negative| Self {
            is_negative,
            largest,
            roots: Arc::default(),
            cells: Default::default(),
            result: Cells::default(),
        })
    }

    /// Finds the remainder of `z · other`, or without an `other` that of z².
    pub fn multiply(&mut self, simd_level: SimdLevel, layout: Layout, z: &Digits, other: Option<&Digits>) {
        let Self { is_negative, largest, roots, cells: [ours, theirs], result } = self;
        debug_assert!(layout.leaves <= largest.leaves);
        let lanes = dispatch!(simd_level.0, simd => lanes_of(simd));
        if roots.lanes != lanes {
            *roots = Arc::new(Roots::new(if *is_negative { 0.5 } else { 0.0 }, lanes, largest.leaves / lanes));
        }
        let twists = is_negative.then_some(&roots.twists);
        let [ours, theirs] = [(ours, Some(z)), (theirs, other)].map(|(cells, digits)| {
            let (digits, cells) = (digits?, cells.room_for(layout.digits()));
            dispatch!(simd_level.0, simd => spread(simd, twists, digits, cells));
            Some(cells)
        });
        let ours = ours.expect("there is always a z");
        let tree = Tree { roots: roots.of_node.values(), cubes: roots.cubes.values() };
        dispatch!(simd_level.0, simd => walk(simd, tree, layout, ours, theirs));
        dispatch!(simd_level.0, simd => gather(simd, twists, ours, result.room_for(layout.digits())));
    }
}

#[inline(always)]
fn lanes_of<S: Simd>(_: S) -> usize {
    Vector::<S>::LEN
}

/// The cells of [`Roots`].
#[derive(Clone, Copy)]
struct Tree<'a> {
    roots: &'a [f64],
    cubes: &'a [f64],
}

impl Tree<'_> {
    /// A fourth root of the node's ω, its square and its cube.
    #[inline(always)]
    fn factors<S: Simd>(self, simd: S, node: usize) -> [Complex<S>; 3] {
        [
            load_cell(simd, self.roots, 4 * node),
            load_cell(simd, self.roots, 2 * node),
            load_cell(simd, self.cubes, node),
        ]
    }
}

/// The cells at the same place in each quarter.
#[inline(always)]
fn quarters<S: Simd>(cells: &mut [f64]) -> impl Iterator<Item = [&mut [f64]; 4]> {
    let quarter = cells.len() / 4;
    let (front, back) = cells.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (front.split_at_mut(quarter), back.split_at_mut(quarter));
    let [a, b, c, d] = [a, b, c, d].map(|quarter| quarter.chunks_exact_mut(cell_length::<S>()));
    a.zip(b).zip(c).zip(d).map(|(((a, b), c), d)| [a, b, c, d])
}

#[inline(always)]
fn loaded<S: Simd>(simd: S, [a, b, c, d]: [&[f64]; 4]) -> [Complex<S>; 4] {
    [load_cell(simd, a, 0), load_cell(simd, b, 0), load_cell(simd, c, 0), load_cell(simd, d, 0)]
}

#[inline(always)]
fn store<S: Simd>(values: [Complex<S>; 4], [a, b, c, d]: [&mut [f64]; 4]) {
    store_cell(values[0], a, 0);
    store_cell(values[1], b, 0);
    store_cell(values[2], c, 0);
    store_cell(values[3], d, 0);
}

/// From a node's polynomial to those of its four grandchildren.
#[inline(always)]
fn descend<S: Simd>(simd: S, tree: Tree, node: usize, cells: &mut [f64]) {
    let [first, second, third] = tree.factors(simd, node);
    for [a, b, c, d] in quarters::<S>(cells) {
        let terms = loaded(simd, [a, b, c, d]);
        store(evaluated([terms[0], terms[1].mul(first), terms[2].mul(second), terms[3].mul(third)]), [a, c, b, d]);
    }
}

/// Back again, but for a factor of four. That is the same sum, with the roots in the other direction.
#[inline(always)]
fn ascend<S: Simd>(simd: S, tree: Tree, node: usize, cells: &mut [f64]) {
    let [first, second, third] = tree.factors(simd, node);
    for [a, b, c, d] in quarters::<S>(cells) {
        let [constant, cubic, square, linear] = evaluated(loaded(simd, [a, c, b, d]));
        let terms = [constant, linear.mul_conjugate(first), square.mul_conjugate(second), cubic.mul_conjugate(third)];
        store(terms, [a, b, c, d]);
    }
}

/// From the top node's polynomial to those of its two children, or back.
#[inline(always)]
fn halve<S: Simd, const BACK: bool>(simd: S, tree: Tree, cells: &mut [f64]) {
    let (root, (low, high)) = (load_cell(simd, tree.roots, 2), cells.split_at_mut(cells.len() / 2));
    for (low, high) in low.chunks_exact_mut(cell_length::<S>()).zip(high.chunks_exact_mut(cell_length::<S>())) {
        let (a, b) = (load_cell(simd, low, 0), load_cell(simd, high, 0));
        let b = if BACK { b } else { b.mul(root) };
        store_cell(a.add(b), low, 0);
        store_cell(if BACK { a.sub(b).mul_conjugate(root) } else { a.sub(b) }, high, 0);
    }
}

/// Takes the groups of four leaves in turn. A node is split before its first group, and joined after its last.
#[inline(always)]
fn walk<S: Simd>(simd: S, tree: Tree, layout: Layout, ours: &mut [f64], mut theirs: Option<&mut [f64]>) {
    let (leaves, leaf_length) = (layout.leaves / Vector::<S>::LEN, layout.terms * cell_length::<S>());
    // Sizes are counted in pairs of levels above the leaves. A level that is left over is the top one.
    let (tallest, is_halved) = (leaves.ilog2() / 2, leaves.ilog2() % 2 == 1);
    let span = |leaf: usize, height: u32| {
        let first = leaf >> (2 * height) << (2 * height);
        ((leaves + leaf) >> (2 * height), first * leaf_length..(first + (1 << (2 * height))) * leaf_length)
    };
    for first in (0..leaves).step_by(4) {
        for cells in std::iter::once(&mut *ours).chain(theirs.as_deref_mut()) {
            if is_halved && first == 0 {
                halve::<S, false>(simd, tree, cells);
            }
            for height in (1..=tallest.min(first.trailing_zeros() / 2)).rev() {
                let (node, place) = span(first, height);
                descend(simd, tree, node, &mut cells[place]);
            }
        }
        let (group, roots) = (span(first, 1).1, &tree.roots[(leaves + first) * cell_length::<S>()..]);
        let (cells, others) = (&mut ours[group.clone()], theirs.as_deref().map(|cells| &cells[group]));
        match layout.terms {
            4 => multiply_leaves::<S, 4>(simd, roots, cells, others),
            5 => multiply_leaves::<S, 5>(simd, roots, cells, others),
            6 => multiply_leaves::<S, 6>(simd, roots, cells, others),
            _ => multiply_leaves::<S, 7>(simd, roots, cells, others),
        }
        for height in 1..=tallest.min((first + 4).trailing_zeros() / 2) {
            let (node, place) = span(first, height);
            ascend(simd, tree, node, &mut ours[place]);
        }
    }
    if is_halved {
        halve::<S, true>(simd, tree, ours);
    }
}

/// Term k of a leaf's product is column k, and ω times column k + N.
#[inline(always)]
fn multiply_leaves<S: Simd, const N: usize>(simd: S, roots: &[f64], cells: &mut [f64], others: Option<&[f64]>) {
    let leaf_length = N * cell_length::<S>();
    for (index, leaf) in cells.chunks_exact_mut(leaf_length).enumerate() {
        let root = load_cell(simd, roots, index);
        let mut left = [root; N];
        for (term, left) in left.iter_mut().enumerate() {
            *left = load_cell(simd, leaf, term);
        }
        if let Some(others) = others {
            let right = &others[index * leaf_length..][..leaf_length];
            for term in 0..N {
                let mut product = product_column(simd, &left, right, term);
                if term + 1 < N {
                    product = product_column(simd, &left, right, term + N).mul_add(root, product);
                }
                store_cell(product, leaf, term);
            }
            continue;
        }
        // A loop would not be unrolled, since each column has another length.
        macro_rules! terms {
            ($($term:literal)*) => {$(
                if $term + 1 < N {
                    store_cell(square_column(&left, $term + N).mul_add(root, square_column(&left, $term)), leaf, $term);
                }
            )*};
        }
        terms!(0 1 2 3 4 5);
        store_cell(square_column(&left, N - 1), leaf, N - 1);
    }
}

#[inline(always)]
fn product_column<S: Simd, const N: usize>(
    simd: S,
    left: &[Complex<S>; N],
    right: &[f64],
    column: usize,
) -> Complex<S> {
    let first = column.saturating_sub(N - 1);
    let mut sum = left[first].mul(load_cell(simd, right, column - first));
    for (index, term) in left.iter().enumerate().take(column + 1).skip(first + 1) {
        sum = term.mul_add(load_cell(simd, right, column - index), sum);
    }
    sum
}

/// Each pair of terms comes twice, and the middle one once.
#[inline(always)]
fn square_column<S: Simd, const N: usize>(terms: &[Complex<S>; N], column: usize) -> Complex<S> {
    let (first, middle) = (column.saturating_sub(N - 1), terms[column / 2]);
    if 2 * first == column {
        return middle.square();
    }
    let mut sum = terms[first].mul(terms[column - first]);
    for index in first + 1..column.div_ceil(2) {
        sum = terms[index].mul_add(terms[column - index], sum);
    }
    if column.is_multiple_of(2) { middle.square_add(sum.add(sum)) } else { sum.add(sum) }
}
