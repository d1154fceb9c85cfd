//! The hot bignum loop: z ← z² + c on fixed-point numbers whose digits are small signed f64s.
//!
//! A column of digit products sums exactly in an f64, so squaring is pure vector multiply-adds with
//! no carry until the end, on every SIMD level, wasm included.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use crate::SimdLevel;
use crate::number::{Fixed, Point, Wide, WideComplex};
use crate::simd::{Complex, MOST_LANES, ROUNDER, Vector, load, splat, store, subtract_product};

/// Columns are summed two vectors at a time. Digits have this many zeros before and after them.
const MARGIN: usize = 2 * MOST_LANES;
/// Dropping the low columns spoils the last digit and this many bits above it.
const TRUNCATION_BITS: usize = 14;
/// A digit's widths. Two rounds of carries would not be enough for narrower ones, and wider ones sum too few products.
const DIGIT_BITS: std::ops::RangeInclusive<usize> = 20..=24;
/// After two rounds of carries a digit can be a little over half the base, and a product of two by this much.
const DIGIT_EXCESS: f64 = 1.05;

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
#[derive(Clone)]
struct Digits {
    re: Vec<f64>,
    im: Vec<f64>,
    /// Digits from here on are zero.
    used: usize,
}

/// An orbit in progress.
#[derive(Clone)]
pub(super) struct DigitOrbit {
    digit_bits: usize,
    c: Digits,
    z: Digits,
    spare: Digits,
}

fn digit_count(bits: usize, digit_bits: usize) -> usize {
    (bits + TRUNCATION_BITS).div_ceil(digit_bits) + 2
}

/// The widest digits whose column sums stay below 2^53.
fn digit_bits_for(bits: usize) -> usize {
    let largest_sum =
        |width: usize| DIGIT_EXCESS * (digit_count(bits, width) + MARGIN) as f64 * (1u64 << (2 * width - 1)) as f64;
    DIGIT_BITS.rev().find(|&width| largest_sum(width) <= (1u64 << 53) as f64).expect("wider numbers use dashu")
}

fn balanced_digits(value: &Fixed, count: usize, digit_bits: usize) -> Vec<f64> {
    let units = value.with_bits((count - 1) * digit_bits).units;
    let sign = if units.sign() == Sign::Negative { -1.0 } else { 1.0 };
    let bytes = units.unsigned_abs().to_le_bytes();
    let base = 1i64 << digit_bits;
    let mut digits = vec![0.0; count + 2 * MARGIN];
    let mut carry = 0;
    for (place, digit) in digits[MARGIN..MARGIN + count].iter_mut().rev().enumerate() {
        let bit = place * digit_bits;
        let window = bytes.iter().skip(bit / 8).take(5).rev().fold(0, |window, &byte| window << 8 | i64::from(byte));
        let plain = (window >> (bit % 8) & (base - 1)) + carry;
        carry = i64::from(plain > base / 2);
        *digit = sign * (plain - carry * base) as f64;
    }
    digits
}

/// The value of a string of digits, from its first few that are not zero.
#[inline]
fn evaluate(digits: impl Iterator<Item = f64>, digit_bits: usize) -> Wide {
    let base = (1u64 << digit_bits) as f64;
    let (mut value, mut exponent) = (0.0, digit_bits as i64);
    for digit in digits {
        value = value * base + digit;
        exponent -= digit_bits as i64;
        if value.abs() > (1u64 << 56) as f64 {
            break;
        }
    }
    Wide::new(value, exponent)
}

impl DigitOrbit {
    /// Starts at z = 0. Steps may ask for up to `bits` bits.
    pub fn new(c: &Point, bits: usize) -> Self {
        let digit_bits = digit_bits_for(bits);
        let used = digit_count(bits, digit_bits);
        let [re, im] = [&c.re, &c.im].map(|part| balanced_digits(part, used, digit_bits));
        let zero = Digits { re: vec![0.0; re.len()], im: vec![0.0; im.len()], used: 0 };
        Self { digit_bits, c: Digits { re, im, used }, z: zero.clone(), spare: zero }
    }

    /// One step with an error below `2^-bits`.
    pub fn step(&mut self, level: SimdLevel, bits: usize) -> WideComplex {
        let count = digit_count(bits, self.digit_bits).min(self.c.used);
        dispatch!(level.0, simd => square_and_add(simd, &self.z, &self.c, count, self.digit_bits, &mut self.spare));
        std::mem::swap(&mut self.z, &mut self.spare);
        let value = |part: &[f64]| evaluate(part[MARGIN..MARGIN + count].iter().copied(), self.digit_bits);
        WideComplex::from_parts(value(&self.z.re), value(&self.z.im))
    }

    /// The present z in full.
    pub fn point(&self) -> Point {
        let integer = |part: &[f64]| {
            let digits = &part[MARGIN..MARGIN + self.c.used];
            digits.iter().fold(IBig::ZERO, |sum, &digit| (sum << self.digit_bits) + digit as i64)
        };
        Point::from_units([integer(&self.z.re), integer(&self.z.im)], (self.c.used - 1) * self.digit_bits)
    }

    /// The difference from another state of the same orbit.
    pub fn minus(&self, other: &Self) -> WideComplex {
        let difference = |ours: &[f64], theirs: &[f64]| {
            evaluate(ours.iter().zip(theirs).skip(MARGIN).map(|(ours, theirs)| ours - theirs), self.digit_bits)
        };
        WideComplex::from_parts(difference(&self.z.re, &other.z.re), difference(&self.z.im, &other.z.im))
    }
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

/// Moves each column's excess one column up. `below` holds the excess of the next lower vector.
#[inline(always)]
fn carry<S: Simd>(simd: S, columns: Vector<S>, below: &mut Vector<S>, base: f64) -> Vector<S> {
    let excess = columns.mul_add(base.recip(), ROUNDER) - ROUNDER;
    let carried = subtract_product::<S>(columns, excess, splat(simd, base)) + excess.slide::<1>(*below);
    *below = excess;
    carried
}

/// The first `count` columns of z² + c, from the lowest up, so that each vector takes the carries of the one below.
/// Later columns are dropped: that is the error which [`TRUNCATION_BITS`] allows for.
#[inline(always)]
fn square_and_add<S: Simd>(simd: S, z: &Digits, c: &Digits, count: usize, digit_bits: usize, out: &mut Digits) {
    let lanes = Vector::<S>::LEN;
    let base = (1u64 << digit_bits) as f64;
    let count = count.next_multiple_of(2 * lanes);
    debug_assert!(MARGIN + count <= z.re.len(), "whole vectors end within the margin");
    // Two rounds of carries bring 53-bit sums down to digits.
    let mut below = [Complex::<S>::splat(simd, [0.0; 2]); 2];
    for block in (0..count / (2 * lanes)).rev() {
        let first = block * 2 * lanes;
        let halves = half_columns(simd, z, first);
        for index in [1, 0] {
            let at = MARGIN + first + index * lanes;
            let mut columns = halves[index].scale_add(splat(simd, 2.0), load_digits(simd, &c.re, &c.im, at));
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

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use num_bigint::BigInt;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn integer(digits: &[f64], digit_bits: usize) -> BigInt {
        digits[MARGIN..].iter().fold(BigInt::ZERO, |sum, &digit| (sum << digit_bits) + digit as i64)
    }

    /// Holds one step from the orbit's present state against num-bigint.
    fn assert_step_is_within(orbit: &mut DigitOrbit, level: SimdLevel, bits: usize) {
        let width = orbit.digit_bits;
        let scale = (orbit.z.re.len() - MARGIN - 1) * width;
        let [x, y, c_re, c_im] = [&orbit.z.re, &orbit.z.im, &orbit.c.re, &orbit.c.im].map(|part| integer(part, width));
        orbit.step(level, bits);
        let expected = [((&x * &x - &y * &y) >> scale) + c_re, ((2 * x * y) >> scale) + c_im];
        for (part, expected) in [&orbit.z.re, &orbit.z.im].into_iter().zip(expected) {
            let error: BigInt = integer(part, width) - expected;
            assert!(error.bits() as usize <= scale - bits, "{level}: {bits} bits");
            assert!(part.iter().all(|digit| digit.abs() <= 1.02 * (1 << (width - 1)) as f64));
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn steps_match_an_independent_library(
            re in -1.4..0.2f64,
            im in -0.1..0.1f64,
            bits in 64..9000usize,
            shares in prop::collection::vec(0.2..=1.0f64, 12),
        ) {
            let mut c = Point::zero(bits).plus([re, im].into());
            c.re.units += (dashu_int::IBig::ONE << (bits - 9)) / 1009;
            c.im.units -= (dashu_int::IBig::ONE << (bits - 9)) / 997;
            for level in SimdLevel::available() {
                let mut orbit = DigitOrbit::new(&c, bits);
                let loaded: BigInt = integer(&orbit.c.re, orbit.digit_bits);
                let scale = (orbit.c.re.len() - MARGIN - 1) * orbit.digit_bits;
                prop_assert_eq!((loaded >> (scale - bits)).to_string(), c.re.units.to_string());
                for share in &shares {
                    assert_step_is_within(&mut orbit, level, (bits as f64 * share) as usize);
                }
            }
        }
    }

    #[test]
    fn the_largest_digits_do_not_overflow_a_column() {
        for digit_bits in 21..=24 {
            let bits = (64..).step_by(8).take_while(|&bits| digit_bits_for(bits) >= digit_bits).last().unwrap();
            for level in SimdLevel::available() {
                let mut orbit = DigitOrbit::new(&Point::zero(bits), bits);
                let fraction = MARGIN + 1..MARGIN + orbit.c.used;
                orbit.z.re[fraction.clone()].fill(((1 << (digit_bits - 1)) + 1) as f64);
                orbit.z.im[fraction].fill(((1 << (digit_bits - 1)) + 3) as f64);
                orbit.z.used = orbit.c.used;
                assert_step_is_within(&mut orbit, level, bits);
            }
        }
    }
}
