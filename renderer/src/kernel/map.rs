//! The steps that the direct kernel can iterate.

use fearless_simd::prelude::*;

use crate::orbit::{DEGREE, PeriodMap};
use crate::simd::Complex;

pub(super) trait Map<S: Simd> {
    /// All that a step needs to know of a vector of pixels.
    type Bound: Copy;
    /// Work per pixel in one step, in units of fuel.
    const COST: usize;

    fn bind(&self, simd: S, parameter: Complex<S>) -> Self::Bound;
    /// A value beyond the escape radius never comes back within it.
    fn step(&self, bound: &Self::Bound, z: Complex<S>) -> Complex<S>;
}

/// z ← z² + c.
pub(super) struct Quadratic;

impl<S: Simd> Map<S> for Quadratic {
    type Bound = Complex<S>;
    const COST: usize = 1;

    #[inline(always)]
    fn bind(&self, _: S, c: Complex<S>) -> Complex<S> {
        c
    }

    #[inline(always)]
    fn step(&self, c: &Complex<S>, z: Complex<S>) -> Complex<S> {
        z.square_add(*c)
    }
}

/// A whole period of a shallow minibrot.
pub(super) struct Polynomial<'a> {
    pub period: &'a PeriodMap,
    pub escape_radius_squared: f64,
}

impl<S: Simd> Map<S> for Polynomial<'_> {
    /// The coefficients of the powers of z².
    type Bound = [Complex<S>; DEGREE + 1];
    const COST: usize = 2 * DEGREE;

    #[inline(always)]
    fn bind(&self, simd: S, y: Complex<S>) -> Self::Bound {
        let mut coefficients = [Complex::splat(simd, [0.0; 2]); DEGREE + 1];
        for (power, (coefficient, terms)) in coefficients.iter_mut().zip(&self.period.terms).enumerate() {
            for &term in terms[..=DEGREE - power].iter().rev() {
                *coefficient = coefficient.mul_add(y, Complex::splat(simd, term));
            }
        }
        coefficients
    }

    #[inline(always)]
    fn step(&self, coefficients: &Self::Bound, z: Complex<S>) -> Complex<S> {
        let (square, mut sum) = (z.mul(z), coefficients[DEGREE]);
        for &coefficient in coefficients[..DEGREE].iter().rev() {
            sum = sum.mul_add(square, coefficient);
        }
        Complex::select(z.norm_squared().simd_le(self.escape_radius_squared), sum, z)
    }
}
