//! The offsets of a whole view as one polynomial, for as long as the view's image stays unfolded.

use fearless_simd::prelude::*;

use super::offset::{Offset, WideOffset};
use crate::number::plain::{modulus, plus, times};
use crate::number::{Wide, WideComplex};
use crate::simd::{Complex, splat};

/// More would not last longer: by the time they matter, the image is about to fold.
const TERMS: usize = 12;
/// A squaring that bends the view less than this leaves no trace in an f64.
const LEAST_BEND: f64 = 1e-20;

/// δ = slope · (x + q₂x² + …), where x is d over the view's radius.
#[derive(Clone, Copy)]
pub(super) struct Series {
    slope: WideComplex,
    /// From q₁ = 1 on.
    terms: [[f64; 2]; TERMS],
    sizes: [f64; TERMS],
    /// The terms dropped so far, as a shift of x.
    pub error: f64,
}

impl Series {
    pub fn zero() -> Self {
        let mut terms = [[0.0; 2]; TERMS];
        terms[0][0] = 1.0;
        Self { slope: WideComplex::ZERO, terms, sizes: terms.map(modulus), error: 0.0 }
    }

    /// A bound on |δ (2z + δ)| over the view.
    pub fn squared_bound(&self, z: WideComplex) -> Wide {
        let offset = self.slope.abs() * self.sizes.iter().sum::<f64>();
        offset * (z.doubled().abs() + offset)
    }

    /// Takes the step δ ← a · δ (2z + δ) + b · x. `None` if that could fold the view's image.
    pub fn stepped(&self, z: WideComplex, a: WideComplex, b: WideComplex) -> Option<Self> {
        if self.slope == WideComplex::ZERO {
            return Some(Self { slope: b, ..Self::zero() });
        }
        let carried = a * z.doubled() * self.slope;
        let slope = carried + b;
        if self.slope.max_norm() > z.doubled().max_norm() || slope == WideComplex::ZERO {
            return None;
        }
        let bend = Some((self.slope * z.doubled().inverse()).to_f64()).filter(|&bend| modulus(bend) > LEAST_BEND);
        let (bend, rescale) = (bend.unwrap_or_default(), (carried * slope.inverse()).to_f64());

        // With δ = slope · q(x), the step makes q into (q + bend · q²) · rescale, apart from its linear term, which stays 1.
        // The products beyond the last term are dropped, and their sizes counted as error.
        let mut next = Self { slope, ..*self };
        for power in 1..TERMS {
            let products = (0..power).map(|low| times(self.terms[low], self.terms[power - 1 - low]));
            let bent = times(products.fold([0.0; 2], plus), bend);
            next.terms[power] = times(plus(self.terms[power], bent), rescale);
            next.sizes[power] = modulus(next.terms[power]);
        }
        let (least_derivative, mut dropped, mut last_sizes) = (next.least_derivative(), 0.0, 0.0);
        for (low, high) in self.sizes.iter().zip(self.sizes.iter().rev()) {
            last_sizes += high;
            dropped += low * last_sizes;
        }
        next.error += dropped * modulus(times(bend, rescale)) / least_derivative;
        (least_derivative > 0.0).then_some(next)
    }

    /// A lower bound on |dδ/dx| over the view, as a share of the slope.
    fn least_derivative(&self) -> f64 {
        1.0 - (2..).zip(&self.sizes[1..]).map(|(power, size)| f64::from(power) * size).sum::<f64>()
    }

    /// The number of leading terms that give δ to within `tolerance`.
    pub fn terms_needed(&self, tolerance: f64) -> usize {
        let (least_derivative, mut dropped) = (self.least_derivative(), 0.0);
        let negligible = |size: &&f64| {
            dropped += *size;
            dropped < tolerance * least_derivative
        };
        TERMS - self.sizes[1..].iter().rev().take_while(negligible).count()
    }

    /// δ at `x`, from the first `terms` terms.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, x: Complex<S>, terms: usize) -> WideOffset<S> {
        let mut sum = Complex { re: splat(simd, 0.0), im: splat(simd, 0.0) };
        for &term in self.terms[..terms].iter().rev() {
            sum = sum.add(Complex::splat(simd, term)).mul(x);
        }
        WideOffset::from_plain(sum).mul(WideOffset::splat(simd, self.slope))
    }
}
