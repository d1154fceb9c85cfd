//! Which set a plane holds: that of a formula's parameters, or one of its Julia sets.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::definition::{Formula, Wire};
use crate::number::plain::modulus;
use crate::number::{BigComplex, Decimal, FloatExp, MatrixExp, Point};
use crate::sample::FAR_OUT_RADIUS;

/// An orbit of 0 that magnifies errors by this many bits brings those of f64 near the size of a pixel.
const SENSITIVE_BITS: i64 = 30;
/// One that has neither escaped nor shown this after so many steps is taken to have settled.
const STEPS_TO_SETTLE: u64 = 4096;
/// A c between two others has this many bits more than they, up to about the width of the deepest zoom.
const GUARD_BITS: usize = 64;
const MOST_BITS_BETWEEN: usize = 1 << 22;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fractal {
    #[serde(with = "Wire")]
    pub formula: Formula,
    /// The parts of c as valid decimal text. In binary they would have to be rounded for some depth.
    pub julia: Option<Arc<[String; 2]>>,
}

/// How a point's orbit begins.
pub(crate) struct Start {
    pub z: Point,
    pub c: Point,
    /// The derivatives of z and of c by the point.
    pub slope: MatrixExp,
    pub slope_of_c: MatrixExp,
}

impl Fractal {
    pub fn is_mandelbrot(&self) -> bool {
        self.julia.is_none() && self.formula.is_quadratic()
    }

    /// Whether a point of its plane is z₀. That is so too for a typed formula without c.
    pub fn is_julia(&self) -> bool {
        self.julia.is_some() || self.formula.typed().is_some_and(|typed| !typed.uses_c())
    }

    /// c for a point of its plane, as a typed formula takes it.
    pub fn parameter(&self, point: &BigComplex, bits: usize) -> BigComplex {
        let constant = || self.constant(bits).map_or(BigComplex::ZERO, |c| (&c).into());
        if self.is_julia() { constant() } else { point.clone().rounded(bits) }
    }

    /// The orbits in its reference: one for each line, and for a Julia set that of the view's centre.
    pub fn orbit_count(&self) -> usize {
        self.formula.lines().len().max(1) + usize::from(self.julia.is_some())
    }

    /// A Julia set's c, to this width.
    pub fn constant(&self, bits: usize) -> Option<Point> {
        let part = |text: &String| Decimal::parse(text).expect("it was checked").truncated(bits as i64).to_fixed(bits);
        self.julia.as_deref().map(|[re, im]| Point { re: part(re), im: part(im) })
    }

    /// At the point's own width. In a Julia set the point is z₀, and in any other c.
    pub fn start_at(&self, point: &Point) -> Start {
        let (one, zero) = (MatrixExp::IDENTITY, MatrixExp::ZERO);
        match self.constant(point.bits()) {
            Some(c) => Start { z: point.clone(), c, slope: one, slope_of_c: zero },
            None => Start { z: Point::zero(point.bits()), c: point.clone(), slope: zero, slope_of_c: one },
        }
    }

    /// A Julia set's c, rounded.
    pub fn plain_constant(&self) -> Option<[f64; 2]> {
        self.julia.as_deref().map(|parts| parts.each_ref().map(|text| text.parse().expect("it was checked")))
    }

    /// The least distances that matter are a pixel's size to this power: by 0, a Julia set's step raises them to its
    /// own.
    pub fn power_of_offsets(&self) -> i64 {
        if self.is_julia() { self.formula.degree().into() } else { 1 }
    }

    /// A share of the way to another. What cannot be blended changes over at the middle.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let (near, far, share) = if share < 0.5 { (self, other, share) } else { (other, self, 1.0 - share) };
        if near.julia.is_some() != far.julia.is_some() || !near.formula.is_akin_to(&far.formula) {
            return near.clone();
        }
        let formula = near.formula.towards(&far.formula, share);
        if near.julia == far.julia {
            return Self { formula, julia: near.julia.clone() };
        }
        let texts = [near, far].into_iter().flat_map(|end| end.julia.iter().flat_map(|parts| parts.iter()));
        let bits = texts.filter_map(|text| Decimal::parse(text)).map(|part| part.bits()).fold(0, usize::max);
        let bits = bits.min(MOST_BITS_BETWEEN) + GUARD_BITS;
        let [from, to] = [near, far].map(|end| end.constant(bits).expect("both are Julia sets"));
        let c = from.clone().plus(to.minus(&from) * FloatExp::from(share));
        Self { formula, julia: Some(Arc::new([c.re.to_text(), c.im.to_text()])) }
    }

    /// Whether the set is its own mirror image in the real axis.
    pub fn is_symmetric(&self) -> bool {
        let is_real = |[_, im]: &[String; 2]| Decimal::parse(im).is_some_and(|im| im.is_zero());
        self.formula.is_symmetric() && self.julia.as_deref().is_none_or(is_real)
    }

    /// Whether a square can be filled from its border. A folded set can have holes, and a Julia set's channels do not
    /// show in the settling times.
    pub fn can_be_filled(&self) -> bool {
        self.julia.is_none() && self.formula.is_analytic()
    }

    /// Whether a Julia set has detail, near the points that map to 0, which is finer than f64 can give c.
    pub fn has_sensitive_core(&self) -> bool {
        let Some(c) = self.plain_constant() else { return false };
        (0..self.formula.lines().len() as u64).any(|phase| {
            let (mut z, mut slope) = (c, MatrixExp::IDENTITY);
            for steps in 1..STEPS_TO_SETTLE {
                if modulus(z) > FAR_OUT_RADIUS || slope.exponent > SENSITIVE_BITS || slope == MatrixExp::ZERO {
                    break;
                }
                let (next, derivative) = self.formula.line(phase + steps).step(z, c);
                z = next;
                slope = MatrixExp::new(derivative, 0) * slope;
            }
            slope.exponent > SENSITIVE_BITS
        })
    }
}
