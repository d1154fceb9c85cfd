//! The SIMD instruction sets that kernels run on, and vector helpers that fearless_simd lacks.

use std::fmt;

use fearless_simd::Level;
use fearless_simd::prelude::*;

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct SimdLevel(pub(crate) Level);

impl SimdLevel {
    /// The widest level available, which is the one to use.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// Every level available, the widest first.
    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub(crate) fn available() -> Vec<Self> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if !best.is_fallback() {
            let levels = [
                best.as_avx512().map(Level::Avx512),
                best.as_avx2().map(Level::Avx2),
                best.as_sse4_2().map(Level::Sse4_2),
                best.as_sse2().map(Level::Sse2),
            ];
            return levels.into_iter().flatten().map(Self).collect();
        }
        vec![Self(best)]
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "AVX-512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "SSE4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "SSE2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "NEON",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Level::WasmSimd128(_) => "simd128",
            _ => "scalar",
        })
    }
}

pub(crate) type Vector<S> = <S as Simd>::f64s;
pub(crate) type Mask<S> = <S as Simd>::mask64s;

/// Lanes in the widest vector of any level.
pub(crate) const MOST_LANES: usize = 8;
/// Adding this to a small whole number puts it in the low bits of the mantissa.
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// The same for either sign. Adding it and subtracting it again rounds to a whole number.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f64) -> Vector<S> {
    Vector::<S>::splat(simd, value)
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, values: &[f64], at: usize) -> Vector<S> {
    Vector::<S>::from_slice(simd, &values[at..at + Vector::<S>::LEN])
}

#[inline(always)]
pub(crate) fn store<S: Simd>(vector: Vector<S>, values: &mut [f64], at: usize) {
    vector.store_slice(&mut values[at..at + Vector::<S>::LEN]);
}

/// `addend − left·right`: one instruction with FMA, and no separate negation without.
#[inline(always)]
pub(crate) fn subtract_product<S: Simd>(addend: Vector<S>, left: Vector<S>, right: Vector<S>) -> Vector<S> {
    if Vector::<S>::LEN > 2 || cfg!(target_arch = "aarch64") {
        (-left).mul_add(right, addend)
    } else {
        addend - left * right
    }
}

/// The remainders of whole numbers below 2⁵⁰.
#[inline(always)]
pub(crate) fn remainders<S: Simd>(values: Vector<S>, divisor: usize) -> Vector<S> {
    // The half keeps the product's rounding from reaching the quotient below.
    values - ((values + 0.5) * (divisor as f64).recip()).floor() * divisor as f64
}

/// The binary exponents of non-negative values, as floats.
#[inline(always)]
pub(crate) fn exponents<S: Simd>(values: Vector<S>) -> Vector<S> {
    Vector::<S>::from_bits((values.to_bits() >> 52) | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0)
}

/// `2^exponents` for whole exponents up to 1023; zero below f64's normal range.
#[inline(always)]
pub(crate) fn powers_of_two<S: Simd>(exponents: Vector<S>) -> Vector<S> {
    Vector::<S>::from_bits((exponents.max(-1023.0) + (TWO_TO_52 + 1023.0)).to_bits() << 52)
}

/// log₂ of positive normal values, to within 1e-9.
#[inline(always)]
pub(crate) fn log2<S: Simd>(simd: S, values: Vector<S>) -> Vector<S> {
    // With the mantissa between 1/√2 and √2, five terms of the atanh series are enough.
    let whole = exponents::<S>(values * std::f64::consts::SQRT_2);
    let mantissa = values * powers_of_two::<S>(-whole);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let mut series = splat(simd, 1.0 / 9.0);
    for coefficient in [1.0 / 7.0, 1.0 / 5.0, 1.0 / 3.0, 1.0] {
        series = series.mul_add(square, coefficient);
    }
    (series * ratio).mul_add(2.0 * std::f64::consts::LOG2_E, whole)
}

/// The derivative of the polynomial with these terms, from the constant one on.
#[inline(always)]
pub(crate) fn slope<S: Simd>(simd: S, terms: &[[f64; 2]], x: Complex<S>) -> Complex<S> {
    let mut sum = Complex::splat(simd, [0.0; 2]);
    for (power, &[re, im]) in terms.iter().enumerate().skip(1).rev() {
        sum = sum.mul_add(x, Complex::splat(simd, [re * power as f64, im * power as f64]));
    }
    sum
}

/// A vector of complex numbers.
#[derive(Clone, Copy)]
pub(crate) struct Complex<S: Simd> {
    pub re: Vector<S>,
    pub im: Vector<S>,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [f64; 2]) -> Self {
        Self { re: splat(simd, re), im: splat(simd, im) }
    }

    #[inline(always)]
    pub fn columns(simd: S, [one, i]: [[f64; 2]; 2]) -> [Self; 2] {
        [Self::splat(simd, one), Self::splat(simd, i)]
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn scale(self, factor: Vector<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self · factor + addend`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: Vector<S>, addend: Self) -> Self {
        Self { re: self.re.mul_add(factor, addend.re), im: self.im.mul_add(factor, addend.im) }
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        Self { re: self.re.mul_sub(other.re, self.im * other.im), im: self.re.mul_add(other.im, self.im * other.re) }
    }

    /// The product with the other's conjugate.
    #[inline(always)]
    pub fn mul_conjugate(self, other: Self) -> Self {
        Self { re: self.re.mul_add(other.re, self.im * other.im), im: self.im.mul_sub(other.re, self.re * other.im) }
    }

    /// `self · other + addend`.
    #[inline(always)]
    pub fn mul_add(self, other: Self, addend: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, subtract_product::<S>(addend.re, self.im, other.im)),
            im: self.re.mul_add(other.im, self.im.mul_add(other.re, addend.im)),
        }
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        Self { re: self.re.mul_sub(self.re, self.im * self.im), im: (self.re + self.re) * self.im }
    }

    #[inline(always)]
    pub fn cube(self) -> Self {
        let (re_squared, im_squared) = (self.re * self.re, self.im * self.im);
        Self { re: im_squared.mul_add(-3.0, re_squared) * self.re, im: re_squared.mul_sub(3.0, im_squared) * self.im }
    }

    /// `self² + addend`.
    #[inline(always)]
    pub fn square_add(self, addend: Self) -> Self {
        Self {
            re: self.re.mul_add(self.re, subtract_product::<S>(addend.re, self.im, self.im)),
            im: (self.re + self.re).mul_add(self.im, addend.im),
        }
    }

    /// `matrix · self`, for the matrix with these columns.
    #[inline(always)]
    pub fn through(self, [one, i]: [Self; 2]) -> Self {
        one.scale_add(self.re, i.scale(self.im))
    }

    /// The scalar product of two vectors of the plane.
    #[inline(always)]
    pub fn dot(self, other: Self) -> Vector<S> {
        self.re.mul_add(other.re, self.im * other.im)
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Vector<S> {
        self.dot(self)
    }

    /// |re| + |im|: within √2 of the modulus, with no square to underflow.
    #[inline(always)]
    pub fn taxicab(self) -> Vector<S> {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    pub fn select(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self { re: mask.select(chosen.re, otherwise.re), im: mask.select(chosen.im, otherwise.im) }
    }
}
