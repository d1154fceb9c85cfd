//! A transform's first step and its last: a ring is split into one for each lane of a vector, and joined again.
//!
//! The digits are cut into as many runs as there are lanes. Lane l gets the sum of the runs, each times its power of that
//! lane's ω. For a vector of digits from every run, that is a small Fourier transform and then a transposition.

use std::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::prelude::*;

use super::cells::{cell_length, load_cell, store_cell};
use super::digits::{Digits, MARGIN};
use crate::simd::{Complex, MOST_LANES, Vector, load, splat};

/// Only as many count as a vector has lanes.
type Square<S> = [Complex<S>; MOST_LANES];
/// Present in the half where xⁿ = −1. Its runs are first multiplied by these.
pub(crate) type Twists<'a> = Option<&'a [[f64; 2]; MOST_LANES]>;

/// `left ± i · right`.
#[inline(always)]
fn with_turned<S: Simd>(left: Complex<S>, right: Complex<S>) -> [Complex<S>; 2] {
    [
        Complex { re: left.re - right.im, im: left.im + right.re },
        Complex { re: left.re + right.im, im: left.im - right.re },
    ]
}

/// The values of a cubic at 1, i, −1 and −i.
#[inline(always)]
pub(crate) fn evaluated<S: Simd>([a, b, c, d]: [Complex<S>; 4]) -> [Complex<S>; 4] {
    let (even, odd, [at_i, at_minus_i]) = (a.add(c), b.add(d), with_turned(a.sub(c), b.sub(d)));
    [even.add(odd), at_i, even.sub(odd), at_minus_i]
}

/// The values of a polynomial at the roots of unity, where it has a term and a root for each lane.
#[inline(always)]
fn at_all_roots<S: Simd>(terms: Square<S>) -> Square<S> {
    let ([a, b, c, d, e, f, g, h], mut values) = (terms, terms);
    match Vector::<S>::LEN {
        2 => [values[0], values[1]] = [a.add(b), a.sub(b)],
        4 => [values[0], values[1], values[2], values[3]] = evaluated([a, b, c, d]),
        _ => {
            let (even, odd) = (evaluated([a, c, e, g]), evaluated([b, d, f, h]));
            // The odd terms are turned by a further eighth at each root.
            let scale = splat(a.re.token(), FRAC_1_SQRT_2);
            let first = with_turned(odd[1], odd[1])[0].scale(scale);
            let third = with_turned(odd[3], odd[3])[0].scale(scale);
            [values[0], values[4]] = [even[0].add(odd[0]), even[0].sub(odd[0])];
            [values[1], values[5]] = [even[1].add(first), even[1].sub(first)];
            [values[2], values[6]] = with_turned(even[2], odd[2]);
            [values[3], values[7]] = with_turned(even[3], third);
        }
    }
    values
}

/// Each round interleaves the first half of the vectors with the second.
#[inline(always)]
fn transposed<S: Simd>(mut square: Square<S>) -> Square<S> {
    let half = Vector::<S>::LEN / 2;
    for _ in 0..Vector::<S>::LEN.ilog2() {
        let before = square;
        for row in 0..half {
            (square[2 * row].re, square[2 * row + 1].re) = before[row].re.interleave(before[half + row].re);
            (square[2 * row].im, square[2 * row + 1].im) = before[row].im.interleave(before[half + row].im);
        }
    }
    square
}

#[inline(always)]
pub(crate) fn spread<S: Simd>(simd: S, twists: Twists, digits: &Digits, cells: &mut [f64]) {
    let (lanes, run_length) = (Vector::<S>::LEN, cells.len() / cell_length::<S>());
    let place = MARGIN..MARGIN + lanes * run_length;
    let (re, im) = (&digits.re[place.clone()], &digits.im[place]);
    for (index, cells) in cells.chunks_exact_mut(lanes * cell_length::<S>()).enumerate() {
        let mut square = [Complex::splat(simd, [0.0; 2]); MOST_LANES];
        for (run, terms) in square.iter_mut().enumerate().take(lanes) {
            let at = run * run_length + index * lanes;
            *terms = Complex { re: load(simd, re, at), im: load(simd, im, at) };
        }
        if let Some(twists) = twists {
            for run in 1..lanes {
                square[run] = square[run].mul(Complex::splat(simd, twists[run]));
            }
        }
        for (cell, &numbers) in transposed(at_all_roots(square)).iter().enumerate().take(lanes) {
            store_cell(numbers, cells, cell);
        }
    }
}

/// Undoes [`spread`], but for a factor of the lanes. The columns come in order, a vector of them in each cell.
#[inline(always)]
pub(crate) fn gather<S: Simd>(simd: S, twists: Twists, cells: &[f64], columns: &mut [f64]) {
    let lanes = Vector::<S>::LEN;
    let cells_per_run = cells.len() / cell_length::<S>() / lanes;
    for (index, cells) in cells.chunks_exact(lanes * cell_length::<S>()).enumerate() {
        let mut square = [Complex::splat(simd, [0.0; 2]); MOST_LANES];
        for (cell, numbers) in square.iter_mut().enumerate().take(lanes) {
            *numbers = load_cell(simd, cells, cell);
        }
        // The inverse transform is the same one, with the roots in the other direction.
        let values = at_all_roots(transposed(square));
        for (run, terms) in square.iter_mut().enumerate().take(lanes) {
            *terms = values[(lanes - run) % lanes];
        }
        if let Some(twists) = twists {
            for run in 1..lanes {
                square[run] = square[run].mul_conjugate(Complex::splat(simd, twists[run]));
            }
        }
        for (run, &terms) in square.iter().enumerate().take(lanes) {
            store_cell(terms, columns, run * cells_per_run + index);
        }
    }
}
