//! How near a point in full precision is to ending its orbit.

use super::definition::Typed;
use crate::number::plain::norm;
use crate::number::{BigComplex, ComplexExp, FloatExp};
use crate::sample::{CONVERGED_STEP, ESCAPE_RADIUS};

/// An excess below 2 to this power is worked out in full, since a view may lie on the very edge that it makes.
const NEAR_EXPONENT: i64 = -20;

/// One of the two tests that end an orbit, at one step.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    /// Whether it tests z − p for being short, or else z for being large.
    pub is_of_convergence: bool,
    /// That number, and what it is multiplied by to put the threshold at a modulus of 1.
    pub value: ComplexExp,
    pub scale: f64,
    /// |`scale` · `value`|² − 1.
    pub excess: FloatExp,
}

impl Threshold {
    /// Those of a formula, for the step from `p` to `z`.
    pub fn all(formula: &Typed, z: &BigComplex, p: &BigComplex, bits: usize) -> impl Iterator<Item = Self> + use<> {
        let escape = formula.escapes.then(|| Self::new(z, false, bits));
        escape.into_iter().chain(formula.converges.then(|| Self::new(&z.minus(p, bits), true, bits)))
    }

    fn new(exact: &BigComplex, is_of_convergence: bool, bits: usize) -> Self {
        let scale = if is_of_convergence { CONVERGED_STEP.recip().round() } else { ESCAPE_RADIUS.recip() };
        let value = exact.to_floatexp();
        let mut excess = FloatExp::from(norm((value * FloatExp::from(scale)).to_f64()).min(1e300) - 1.0);
        if excess.exponent < NEAR_EXPONENT {
            let scaled = exact.times(&ComplexExp::from([scale, 0.0]).into(), bits);
            excess = scaled.times(&scaled.conjugate(), bits).minus(&BigComplex::ONE, bits).parts()[0];
        }
        Self { is_of_convergence, value, scale, excess }
    }

    pub fn is_passed(&self) -> bool {
        if self.is_of_convergence { self.excess.mantissa < 0.0 } else { self.excess.mantissa > 0.0 }
    }

    /// Whether f64 is too coarse to tell on which side the points about it are.
    pub fn is_near(&self) -> bool {
        self.excess.exponent < NEAR_EXPONENT
    }

    /// How far the value may move and still not pass it.
    pub fn margin(&self) -> FloatExp {
        let modulus = self.value.abs() * self.scale + FloatExp::ONE;
        if self.is_passed() { FloatExp::ZERO } else { (self.excess.abs() / modulus) * self.scale.recip() }
    }
}
