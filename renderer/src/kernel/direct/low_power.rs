//! Formulas whose lines all square, or all cube, as steps with no branch: every fold and negation is a mask.

use fearless_simd::prelude::*;

use super::map::{Map, Tangents};
use crate::formula::{Line, Shape};
use crate::simd::{Complex, Vector, splat, subtract_product};

const SIGN: u64 = 1 << 63;

/// What one line does to the real and to the imaginary part.
#[derive(Clone, Copy)]
struct Masks {
    /// The bits that are kept before the power, and after it.
    before: [u64; 2],
    after: [u64; 2],
    /// Each part's sign at the end. A negation before the power comes to one after it.
    signs: [f64; 2],
}

impl Masks {
    fn of(Shape { before, power, after }: Shape) -> Self {
        let kept = |folds: [bool; 2]| folds.map(|is_folded| if is_folded { !SIGN } else { !0 });
        let carried = if power == 2 { [false, before.negates[0] != before.negates[1]] } else { before.negates };
        let is_negative = |part: usize| (carried[part] && !after.folds[part]) != after.negates[part];
        // The imaginary part of a square is a product, which is folded if both factors are.
        let folds = before.folds.map(|is_folded| is_folded || power == 2 && after.folds[1]);
        let signs = [0, 1].map(|part| if is_negative(part) { -1.0 } else { 1.0 });
        Self { before: kept(folds), after: kept(after.folds), signs }
    }
}

pub(crate) struct LowPower {
    masks: Vec<Masks>,
    pub cubes: bool,
    /// Whether some line needs the longer step, which finishes a part before c is added.
    pub is_long: bool,
}

impl LowPower {
    pub fn of(lines: &[Line]) -> Option<Self> {
        let power = Some(lines[0].degree()).filter(|&power| power <= 3)?;
        let masks = lines.iter().map(|line| line.shape.filter(|shape| shape.power == power).map(Masks::of));
        let (masks, cubes): (Vec<Masks>, bool) = (masks.collect::<Option<_>>()?, power == 3);
        let is_long = |it: &Masks| if cubes { it.after != [!0; 2] } else { it.after[0] != !0 || it.signs[0] < 0.0 };
        Some(Self { is_long: masks.iter().any(is_long), masks, cubes })
    }
}

pub(crate) struct Masked<'a, const CUBES: bool, const IS_LONG: bool>(pub &'a LowPower);

#[inline(always)]
fn masked<S: Simd>(values: Vector<S>, mask: u64) -> Vector<S> {
    Vector::<S>::from_bits(values.to_bits() & mask)
}

/// A product with ±1 that leaves the multipliers free.
#[inline(always)]
fn signed<S: Simd>(values: Vector<S>, sign: f64) -> Vector<S> {
    Vector::<S>::from_bits(values.to_bits() ^ (sign.to_bits() & SIGN))
}

/// A tangent's part, negated where `folded` is negative and the mask drops its sign.
#[inline(always)]
fn folded_with<S: Simd>(tangent: Vector<S>, folded: Vector<S>, mask: u64) -> Vector<S> {
    Vector::<S>::from_bits(tangent.to_bits() ^ (folded.to_bits() & !mask))
}

impl<S: Simd, const CUBES: bool, const IS_LONG: bool> Map<S> for Masked<'_, CUBES, IS_LONG> {
    type Bound = Complex<S>;
    type Drift = ();

    #[inline(always)]
    fn cost(&self) -> usize {
        if CUBES || IS_LONG { 2 } else { 1 }
    }

    #[inline(always)]
    fn bind(&self, _: S, c: Complex<S>) -> Complex<S> {
        c
    }

    #[inline(always)]
    fn step<const N: usize>(&self, line: usize, c: &[Complex<S>; N], z: &mut [Complex<S>; N]) {
        let (Masks { before, after, signs }, simd) = (self.0.masks[line], z[0].re.token());
        let [re_sign, im_sign] = [splat(simd, signs[0]), splat(simd, signs[1])];
        for vector in 0..N {
            let (Complex { re, im }, c) = (z[vector], c[vector]);
            let (x, y) = (masked::<S>(re, before[0]), masked::<S>(im, before[1]));
            z[vector] = if CUBES {
                let (re_squared, im_squared) = (re * re, im * im);
                let (across, upward) = (im_squared.mul_add(-3.0, re_squared), re_squared.mul_sub(3.0, im_squared));
                if IS_LONG {
                    let (re, im) = (masked::<S>(across * x, after[0]), masked::<S>(upward * y, after[1]));
                    Complex { re: re.mul_add(re_sign, c.re), im: im.mul_add(im_sign, c.im) }
                } else {
                    let (x, y) = (signed::<S>(x, signs[0]), signed::<S>(y, signs[1]));
                    Complex { re: across.mul_add(x, c.re), im: upward.mul_add(y, c.im) }
                }
            } else {
                let real = if IS_LONG {
                    masked::<S>(re.mul_sub(re, im * im), after[0]).mul_add(re_sign, c.re)
                } else {
                    re.mul_add(re, subtract_product::<S>(c.re, im, im))
                };
                Complex { re: real, im: (x * (2.0 * signs[1])).mul_add(y, c.im) }
            };
        }
    }

    #[inline(always)]
    fn bind_drift(&self, _: S, _: Complex<S>) {}

    #[inline(always)]
    fn carry<const N: usize, const T: usize>(
        &self,
        line: usize,
        _: (&[Self::Bound; N], &[(); N]),
        z: [Complex<S>; N],
        pushes: [Complex<S>; T],
        tangents: &mut Tangents<S, N, T>,
    ) {
        let Masks { before, after, signs } = self.0.masks[line];
        for (z, tangents) in z.into_iter().zip(tangents) {
            let w = Complex::<S> { re: masked::<S>(z.re, before[0]), im: masked::<S>(z.im, before[1]) };
            let (slope, raised) = if CUBES { (w.square(), w.cube()) } else { (w, w.square()) };
            let power = if CUBES { 3.0 } else { 2.0 };
            for (tangent, push) in tangents.iter_mut().zip(pushes) {
                let (re, im) =
                    (folded_with::<S>(tangent.re, z.re, before[0]), folded_with::<S>(tangent.im, z.im, before[1]));
                let Complex { mut re, mut im } = slope.mul(Complex { re, im });
                if IS_LONG {
                    (re, im) = (folded_with::<S>(re, raised.re, after[0]), folded_with::<S>(im, raised.im, after[1]));
                }
                *tangent =
                    Complex { re: re.mul_add(power * signs[0], push.re), im: im.mul_add(power * signs[1], push.im) };
            }
        }
    }

    #[inline(always)]
    fn lines(&self) -> usize {
        self.0.masks.len()
    }

    #[inline(always)]
    fn degree(&self, _: usize) -> u32 {
        if CUBES { 3 } else { 2 }
    }
}
