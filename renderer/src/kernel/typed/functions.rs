//! The elementary functions in vectors, to within a few units in the last place of the result's modulus.
//!
//! Each reduces its argument to a small range, where a Taylor series is short. None has a branch. An overflow gives an
//! infinity or a NaN.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, FRAC_PI_8, LN_2, LOG2_E, PI, SQRT_2};

use fearless_simd::prelude::*;

use crate::simd::{Complex, ROUNDER, Vector, exponents, powers_of_two, splat};

/// These add up to ln 2 and π/2. The first parts are short, so that their multiples are exact (Cody and Waite).
const LN_2_PARTS: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
const HALF_PI_PARTS: [f64; 3] = [1.570_796_326_734_125_6, 6.077_100_506_303_966e-11, 2.022_266_248_795_950_6e-21];
/// exp overflows before this, and vanishes before its negative.
const LARGEST_EXPONENT: f64 = 710.0;
/// The tangents of π/16, π/8 and 3π/16.
const TANGENTS: [f64; 3] = [0.198_912_367_379_658, SQRT_2 - 1.0, 0.668_178_637_919_299];
/// Stands for the logarithm of zero.
const LOG_OF_ZERO: f64 = -1e5;

/// 1/k! for k = `first`, `first + 2` and so on.
const fn reciprocal_factorials<const N: usize>(first: usize) -> [f64; N] {
    let (mut terms, mut factorial, mut k) = ([0.0; N], 1.0, 0);
    while k < first + 2 * N {
        if k >= first && (k - first).is_multiple_of(2) {
            terms[(k - first) / 2] = 1.0 / factorial;
        }
        k += 1;
        factorial *= k as f64;
    }
    terms
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: Vector<S>, terms: [f64; N]) -> Vector<S> {
    let mut sum = splat(x.token(), terms[N - 1]);
    for order in (0..N - 1).rev() {
        sum = sum.mul_add(x, terms[order]);
    }
    sum
}

/// x (1 + y/3 + y²/5 + …): artanh x for y = x², and arctan x for y = −x². |x| is at most 0.2.
#[inline(always)]
fn odd_series<S: Simd>(x: Vector<S>, y: Vector<S>) -> Vector<S> {
    const TERMS: [f64; 11] = {
        let (mut terms, mut order) = ([0.0; 11], 0);
        while order < terms.len() {
            terms[order] = 1.0 / (2 * order + 1) as f64;
            order += 1;
        }
        terms
    };
    x * polynomial::<S, 11>(y, TERMS)
}

#[inline(always)]
fn nearest_whole<S: Simd>(x: Vector<S>) -> Vector<S> {
    (x + ROUNDER) - ROUNDER
}

/// k, cosh r and sinh r, for x = k ln 2 + r.
#[inline(always)]
fn reduced_exponential<S: Simd>(x: Vector<S>) -> [Vector<S>; 3] {
    let x = x.abs().simd_gt(LARGEST_EXPONENT).select(splat(x.token(), LARGEST_EXPONENT).copysign(x), x);
    let doublings = nearest_whole::<S>(x * LOG2_E);
    let rest = doublings.mul_add(-LN_2_PARTS[1], doublings.mul_add(-LN_2_PARTS[0], x));
    let even = polynomial::<S, 7>(rest * rest, const { reciprocal_factorials(0) });
    let odd = polynomial::<S, 7>(rest * rest, const { reciprocal_factorials(1) }) * rest;
    [doublings, even, odd]
}

#[inline(always)]
fn cosh_sinh<S: Simd>(x: Vector<S>) -> [Vector<S>; 2] {
    let [doublings, even, odd] = reduced_exponential::<S>(x);
    let (up, down) = (powers_of_two::<S>(doublings) * 0.5, powers_of_two::<S>(-doublings) * 0.5);
    [even.mul_add(up + down, odd * (up - down)), even.mul_add(up - down, odd * (up + down))]
}

/// cos x + i sin x.
#[inline(always)]
fn unit<S: Simd>(x: Vector<S>) -> Complex<S> {
    let (quarters, mut rest) = (nearest_whole::<S>(x * FRAC_2_PI), x);
    for part in HALF_PI_PARTS {
        rest = quarters.mul_add(-part, rest);
    }
    let square = -(rest * rest);
    let re = polynomial::<S, 9>(square, const { reciprocal_factorials(0) });
    let im = polynomial::<S, 8>(square, const { reciprocal_factorials(1) }) * rest;
    // For k from −2 to 2, iᵏ = 1 − |k| + i k (2 − |k|).
    let k = nearest_whole::<S>(quarters * 0.25).mul_add(-4.0, quarters);
    Complex::<S> { re, im }.mul(Complex { re: -k.abs() + 1.0, im: k * (-k.abs() + 2.0) })
}

/// z over 2ᵏ, whose square neither overflows nor vanishes, and k.
#[inline(always)]
fn normalised<S: Simd>(z: Complex<S>) -> (Complex<S>, Vector<S>) {
    let doublings = exponents::<S>(z.taxicab());
    (z.scale(powers_of_two::<S>(-doublings)), doublings)
}

#[inline(always)]
fn negated_if_below_zero<S: Simd>(value: Vector<S>, z: Complex<S>) -> Vector<S> {
    // Unlike `copysign`, this leaves −0 on the principal branch.
    z.im.simd_lt(0.0).select(-value, value)
}

#[inline(always)]
fn angle<S: Simd>(z: Complex<S>) -> Vector<S> {
    let (simd, across, up) = (z.re.token(), z.re.abs(), z.im.abs());
    let (smaller, larger) = (across.min(up), across.max(up));
    // Turn back by the nearest multiple of π/8.
    let (mut tangent, mut turn) = (splat(simd, 0.0), splat(simd, 0.0));
    for (border, next_tangent, next_turn) in [(TANGENTS[0], TANGENTS[1], FRAC_PI_8), (TANGENTS[2], 1.0, FRAC_PI_4)] {
        let is_beyond = smaller.simd_gt(larger * border);
        tangent = is_beyond.select(splat(simd, next_tangent), tangent);
        turn = is_beyond.select(splat(simd, next_turn), turn);
    }
    let rest = (-tangent).mul_add(larger, smaller) / tangent.mul_add(smaller, larger);
    let in_octant = turn + odd_series::<S>(rest, -(rest * rest));
    let in_quadrant = up.simd_gt(across).select(-in_octant + FRAC_PI_2, in_octant);
    negated_if_below_zero(z.re.simd_lt(0.0).select(-in_quadrant + PI, in_quadrant), z)
}

#[inline(always)]
pub(super) fn reciprocal<S: Simd>(z: Complex<S>) -> Complex<S> {
    let (z, doublings) = normalised(z);
    Complex::<S> { re: z.re, im: -z.im }.scale(powers_of_two::<S>(-doublings) / z.norm_squared())
}

#[inline(always)]
pub(super) fn sqrt<S: Simd>(z: Complex<S>) -> Complex<S> {
    let (scaled, doublings) = normalised(z);
    let modulus = scaled.norm_squared().sqrt() * powers_of_two::<S>(doublings);
    let larger = ((modulus + z.re.abs()) * 0.5).sqrt();
    let smaller = z.im.abs() / larger.mul_add(2.0, f64::MIN_POSITIVE);
    let is_left = z.re.simd_lt(0.0);
    Complex { re: is_left.select(smaller, larger), im: negated_if_below_zero(is_left.select(larger, smaller), z) }
}

#[inline(always)]
pub(super) fn log<S: Simd>(z: Complex<S>) -> Complex<S> {
    let (scaled, doublings) = normalised(z);
    let norm = scaled.norm_squared();
    let halvings = exponents::<S>(norm * SQRT_2);
    let mantissa = norm * powers_of_two::<S>(-halvings);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let re = halvings.mul_add(0.5, doublings).mul_add(LN_2, odd_series::<S>(ratio, ratio * ratio));
    Complex::select(norm.simd_eq(0.0), Complex::splat(norm.token(), [LOG_OF_ZERO, 0.0]), Complex { re, im: angle(z) })
}

#[inline(always)]
pub(super) fn exp<S: Simd>(z: Complex<S>) -> Complex<S> {
    let [doublings, even, odd] = reduced_exponential::<S>(z.re);
    unit::<S>(z.im).scale((even + odd) * powers_of_two::<S>(doublings))
}

/// The sine, or else the cosine.
#[inline(always)]
pub(super) fn wave<S: Simd>(z: Complex<S>, is_sine: bool) -> Complex<S> {
    let (Complex { re: cos, im: sin }, [cosh, sinh]) = (unit::<S>(z.re), cosh_sinh::<S>(z.im));
    if is_sine { Complex { re: sin * cosh, im: cos * sinh } } else { Complex { re: cos * cosh, im: -(sin * sinh) } }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use fearless_simd::dispatch;
    use proptest::prelude::*;

    use super::*;
    use crate::SimdLevel;
    use crate::number::{BigComplex, ComplexExp};
    use crate::testing::seeded;

    #[inline(always)]
    fn all<S: Simd>(simd: S, z: [f64; 2]) -> [[f64; 2]; 6] {
        let z = Complex::splat(simd, z);
        [reciprocal(z), sqrt(z), log(z), exp(z), wave(z, true), wave(z, false)].map(|it| [it.re[0], it.im[0]])
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn every_function_is_right_to_its_last_few_bits(
            doublings in prop_oneof![-8.0..9.0f64, -900.0..900.0f64],
            angle in prop_oneof![-PI..PI, Just(PI), Just(0.0)],
        ) {
            let z = [angle.cos(), if angle == PI { -0.0 } else { angle.sin() }].map(|part| part * doublings.exp2());
            let big = BigComplex::from(ComplexExp::from(z));
            let [sine, cosine] = [0, 1].map(|which| big.sin_cos(100).map(|both| both[which].clone()));
            let exact = [big.reciprocal(100), Some(big.sqrt(100)), big.log(100), big.exp(100), sine, cosine];
            for level in SimdLevel::available() {
                let found = dispatch!(level.0, simd => all(simd, z));
                for which in 0..if doublings < 9.0 { 6 } else { 3 } {
                    let exact = exact[which].as_ref().unwrap();
                    let miss = exact.minus(&ComplexExp::from(found[which]).into(), 100).magnitude();
                    // Near 1, the logarithm is only as right as its argument.
                    let size = if which == 2 { exact.magnitude().max(0) } else { exact.magnitude() };
                    prop_assert!(miss <= size - 50, "{level}, function {which} of {z:?}: {:?}", found[which]);
                }
            }
        }
    }
}
