//! The hot bignum loop: products of fixed-point numbers whose digits are small signed f64s.
//!
//! A column of digit products sums exactly in an f64, so squaring is pure vector multiply-adds with
//! no carry until the end, on every SIMD level, wasm included.

use fearless_simd::prelude::*;

use super::cells::load_cell;
use crate::number::FloatExp;
use crate::simd::{Complex, MOST_LANES, ROUNDER, Vector, load, splat, store, subtract_product};

/// Columns are summed two vectors at a time. Digits have this many zeros before and after them.
pub(crate) const MARGIN: usize = 2 * MOST_LANES;
/// Dropping the low columns spoils the last digit and this many bits above it.
const TRUNCATION_BITS: usize = 20;
/// A digit's widths. Two rounds of carries would not be enough for narrower ones, and wider ones sum too few products.
const DIGIT_BITS: std::ops::RangeInclusive<usize> = 20..=24;
/// After its carries a digit can be a little over half the base, and a product of two by this much.
pub(crate) const DIGIT_EXCESS: f64 = 1.05;

/// Weights along the diagonal: each pair of digits is counted once, and a digit with itself half.
const DIAGONAL: [f64; 2 * MARGIN] = {
    let mut weights = [1.0; 2 * MARGIN];
    let mut index = 0;
    while index < MARGIN {
        weights[index] = 0.0;
        index += 1;
    }
    weights[MARGIN] = 0.5;
    weights
};

/// A complex number. Digit k is worth `2^(-k · digit_bits)` and is at most about half the base.
#[derive(Default)]
pub(crate) struct Digits {
    pub re: Vec<f64>,
    pub im: Vec<f64>,
    /// Digits from here on are zero.
    pub used: usize,
}

impl Clone for Digits {
    fn clone(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.clone(), used: self.used }
    }

    /// It allocates nothing, unlike the derived one.
    fn clone_from(&mut self, source: &Self) {
        self.re.clone_from(&source.re);
        self.im.clone_from(&source.im);
        self.used = source.used;
    }
}

pub(crate) fn digit_count(bits: usize, digit_bits: usize) -> usize {
    (bits + TRUNCATION_BITS).div_ceil(digit_bits) + 2
}

/// The widest digits whose column sums stay below 2^53.
pub(crate) fn digit_bits_for(bits: usize) -> usize {
    let largest_sum =
        |width: usize| DIGIT_EXCESS * (digit_count(bits, width) + MARGIN) as f64 * (1u64 << (2 * width - 1)) as f64;
    DIGIT_BITS.rev().find(|&width| largest_sum(width) <= (1u64 << 53) as f64).expect("wider numbers go another way")
}

/// The value of a string of digits, from its first few that are not zero.
#[inline]
pub(crate) fn evaluate(digits: impl Iterator<Item = f64>, digit_bits: usize) -> FloatExp {
    let base = (1u64 << digit_bits) as f64;
    let (mut value, mut exponent) = (0.0, digit_bits as i64);
    for digit in digits {
        value = value * base + digit;
        exponent -= digit_bits as i64;
        if value.abs() > (1u64 << 56) as f64 {
            break;
        }
    }
    FloatExp::new(value, exponent)
}

/// Sums of digit products for one vector of columns, kept apart so that no addition waits for another.
#[derive(Clone, Copy)]
struct Sums<S: Simd> {
    with_re: Complex<S>,
    with_im: Complex<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn add(&mut self, digit: Complex<S>, partners: Complex<S>) {
        self.with_re = partners.scale_add(digit.re, self.with_re);
        self.with_im = partners.scale_add(digit.im, self.with_im);
    }

    #[inline(always)]
    fn total(self) -> Complex<S> {
        Complex { re: self.with_re.re - self.with_im.im, im: self.with_re.im + self.with_im.re }
    }
}

#[inline(always)]
fn load_digits<S: Simd>(simd: S, re: &[f64], im: &[f64], at: usize) -> Complex<S> {
    Complex { re: load(simd, re, at), im: load(simd, im, at) }
}

/// Half of the two vectors of columns of z² that start at column `first`.
///
/// Column k is Σ zᵢ zₖ₋ᵢ, in which each pair comes twice. So only the digits before the middle are taken, each
/// broadcast against a window of partners that slides the other way. Near the middle, weights cut the window off at
/// the diagonal.
#[inline(always)]
fn half_columns<S: Simd>(simd: S, z: &Digits, first: usize) -> [Complex<S>; 2] {
    let lanes = Vector::<S>::LEN;
    let zero = Complex::splat(simd, [0.0; 2]);
    let mut sums = [Sums { with_re: zero, with_im: zero }; 2];
    let middle = MARGIN + first / 2;
    let digits = z.re[MARGIN..middle].iter().zip(&z.im[MARGIN..middle]);
    let partners = ..MARGIN + first + 2 * lanes;
    let partners = z.re[partners].windows(2 * lanes).rev().zip(z.im[partners].windows(2 * lanes).rev());
    for ((&re, &im), (partner_re, partner_im)) in digits.zip(partners) {
        let digit = Complex::splat(simd, [re, im]);
        sums[0].add(digit, load_digits(simd, partner_re, partner_im, 0));
        sums[1].add(digit, load_digits(simd, partner_re, partner_im, lanes));
    }
    for step in 0..lanes {
        let digit = Complex::splat(simd, [z.re[middle + step], z.im[middle + step]]);
        for (half, sums) in sums.iter_mut().enumerate() {
            let weights = load(simd, &DIAGONAL, MARGIN + half * lanes - 2 * step);
            sums.add(digit, load_digits(simd, &z.re, &z.im, middle + half * lanes - step).scale(weights));
        }
    }
    [sums[0].total(), sums[1].total()]
}

/// The two vectors of columns of a product that start at column `first`, in the same way but with every pair.
#[inline(always)]
fn product_columns<S: Simd>(simd: S, z: &Digits, other: &Digits, first: usize) -> [Complex<S>; 2] {
    let lanes = Vector::<S>::LEN;
    let zero = Complex::splat(simd, [0.0; 2]);
    let mut sums = [Sums { with_re: zero, with_im: zero }; 2];
    let end = MARGIN + first + 2 * lanes;
    let digits = z.re[MARGIN..end].iter().zip(&z.im[MARGIN..end]);
    let partners = other.re[..end].windows(2 * lanes).rev().zip(other.im[..end].windows(2 * lanes).rev());
    for ((&re, &im), (partner_re, partner_im)) in digits.zip(partners) {
        let digit = Complex::splat(simd, [re, im]);
        sums[0].add(digit, load_digits(simd, partner_re, partner_im, 0));
        sums[1].add(digit, load_digits(simd, partner_re, partner_im, lanes));
    }
    [sums[0].total(), sums[1].total()]
}

/// Moves each column's excess one column up. `below` holds the excess of the next lower vector.
#[inline(always)]
fn carry<S: Simd>(simd: S, columns: Vector<S>, below: &mut Vector<S>, base: f64) -> Vector<S> {
    let excess = columns.mul_add(base.recip(), ROUNDER) - ROUNDER;
    let carried = subtract_product::<S>(columns, excess, splat(simd, base)) + excess.slide::<1>(*below);
    *below = excess;
    carried
}

/// Makes digits of the first `count` columns of a result, from the lowest up, so that each vector takes the carries of
/// the one below. Later columns are dropped: that is the error which [`TRUNCATION_BITS`] allows for.
/// Each round of carries takes a digit's width off the columns.
#[inline(always)]
fn write<S: Simd, const ROUNDS: usize>(
    simd: S,
    count: usize,
    digit_bits: usize,
    out: &mut Digits,
    from: impl Fn(usize) -> [Complex<S>; 2],
) {
    let lanes = Vector::<S>::LEN;
    let base = (1u64 << digit_bits) as f64;
    let count = count.next_multiple_of(2 * lanes);
    debug_assert!(MARGIN + count <= out.re.len(), "whole vectors end within the margin");
    let mut below = [Complex::<S>::splat(simd, [0.0; 2]); ROUNDS];
    for block in (0..count / (2 * lanes)).rev() {
        let first = block * 2 * lanes;
        let vectors = from(first);
        for index in [1, 0] {
            let (at, mut columns) = (MARGIN + first + index * lanes, vectors[index]);
            for below in &mut below {
                columns.re = carry(simd, columns.re, &mut below.re, base);
                columns.im = carry(simd, columns.im, &mut below.im, base);
            }
            store::<S>(columns.re, &mut out.re, at);
            store::<S>(columns.im, &mut out.im, at);
        }
    }
    if out.used > count {
        out.re[MARGIN + count..MARGIN + out.used].fill(0.0);
        out.im[MARGIN + count..MARGIN + out.used].fill(0.0);
    }
    out.used = count;
}

/// `columns · factor`, plus those of `addend` from column `first` on.
#[inline(always)]
fn plus<S: Simd>(simd: S, columns: [Complex<S>; 2], factor: f64, addend: &Digits, first: usize) -> [Complex<S>; 2] {
    let (at, factor) = (MARGIN + first, splat(simd, factor));
    [
        columns[0].scale_add(factor, load_digits(simd, &addend.re, &addend.im, at)),
        columns[1].scale_add(factor, load_digits(simd, &addend.re, &addend.im, at + Vector::<S>::LEN)),
    ]
}

/// z², plus `addend` if there is one.
#[inline(always)]
pub(crate) fn square<S: Simd>(
    simd: S,
    z: &Digits,
    addend: Option<&Digits>,
    count: usize,
    digit_bits: usize,
    out: &mut Digits,
) {
    write::<S, 2>(
        simd,
        count,
        digit_bits,
        out,
        #[inline(always)]
        |first| {
            let [low, high] = half_columns(simd, z, first);
            match addend {
                Some(addend) => plus(simd, [low, high], 2.0, addend, first),
                None => [low.add(low), high.add(high)],
            }
        },
    );
}

#[inline(always)]
pub(crate) fn multiply<S: Simd>(
    simd: S,
    z: &Digits,
    other: &Digits,
    count: usize,
    digit_bits: usize,
    out: &mut Digits,
) {
    write::<S, 2>(
        simd,
        count,
        digit_bits,
        out,
        #[inline(always)]
        |first| product_columns(simd, z, other, first),
    );
}

#[inline(always)]
pub(crate) fn add<S: Simd>(simd: S, z: &Digits, c: &Digits, count: usize, digit_bits: usize, out: &mut Digits) {
    write::<S, 2>(
        simd,
        count,
        digit_bits,
        out,
        #[inline(always)]
        |first| {
            let at = MARGIN + first;
            let columns = [load_digits(simd, &z.re, &z.im, at), load_digits(simd, &z.re, &z.im, at + Vector::<S>::LEN)];
            plus(simd, columns, 1.0, c, first)
        },
    );
}

/// Makes digits of the two halves of a transform, whose sum times `scale` is within a half of the columns.
#[inline(always)]
pub(crate) fn round<S: Simd>(
    simd: S,
    halves: [&[f64]; 2],
    scale: f64,
    addend: Option<&Digits>,
    count: usize,
    digit_bits: usize,
    out: &mut Digits,
) {
    write::<S, 3>(
        simd,
        count,
        digit_bits,
        out,
        #[inline(always)]
        |first| {
            let mut columns = [Complex::<S>::splat(simd, [0.0; 2]); 2];
            for (index, columns) in columns.iter_mut().enumerate() {
                let cell = first / Vector::<S>::LEN + index;
                let sum = load_cell(simd, halves[0], cell).add(load_cell(simd, halves[1], cell));
                columns.re = sum.re.mul_add(scale, ROUNDER) - ROUNDER;
                columns.im = sum.im.mul_add(scale, ROUNDER) - ROUNDER;
            }
            match addend {
                Some(addend) => plus(simd, columns, 1.0, addend, first),
                None => columns,
            }
        },
    );
}
