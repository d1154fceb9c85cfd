//! Steps near a critical point of an analytic formula.
//!
//! Away from 0, the terms of an offset cancel there, as those of z (1 − z) do at ½. So the step is taken as one Taylor
//! polynomial, whose terms come from the full precision. They are the Fourier transform of the step's values on a tiny
//! circle, so no formula needs derivatives in full precision.

use crate::formula::typed::{ExactProgram, Program};
use crate::number::{BigComplex, ComplexExp, FloatExp};

const POINTS: usize = 8;
/// The circle's radius is 2 to this power, less an eighth of the orbit's bits. So the terms that it cannot tell apart
/// are beyond those bits.
const CIRCLE_EXPONENT: i64 = -32;
/// A step must be analytic within 2 to this power of the point, for the circle to be small enough.
pub(super) const LEAST_BEND_EXPONENT: i64 = -24;
/// The change of c by which the mixed terms are found, as a power of two.
const SHIFT_EXPONENT: i64 = -64;
/// The polynomial serves offsets up to this share of the distance at which the step bends.
const REACH: f64 = 1.0 / 512.0;
/// Newton's method is slow at a multiple root.
const MOST_NEWTON_STEPS: usize = 100;

/// δ ← a₁ δ + … + a₇ δ⁷ + d (b₀ + … + b₃ δ³).
pub(in crate::kernel::typed) struct Polynomial {
    pub reach: ComplexExp,
    /// From a₀, which is zero.
    pub pure: [ComplexExp; POINTS],
    pub mixed: [ComplexExp; 4],
}

/// Finds the Taylor terms of one formula.
pub(super) struct Expander {
    program: ExactProgram,
    radius_exponent: i64,
    /// The eighth roots of unity.
    roots: Vec<BigComplex>,
}

impl Expander {
    /// For an orbit of this width.
    pub fn new(program: &Program, orbit_bits: usize) -> Self {
        let radius_exponent = CIRCLE_EXPONENT - (orbit_bits / POINTS) as i64;
        let bits = (-radius_exponent * POINTS as i64 - 2 * SHIFT_EXPONENT) as usize + orbit_bits / POINTS;
        let eighth = BigComplex::I.sqrt(bits);
        let roots = std::iter::successors(Some(BigComplex::ONE), |root| Some(root.times(&eighth, bits)));
        Self { program: ExactProgram::new(program, bits), radius_exponent, roots: roots.take(POINTS).collect() }
    }

    /// The work in one polynomial, in units of fuel.
    pub fn cost(&self) -> usize {
        self.program.cost().saturating_mul(4 * POINTS)
    }

    fn terms(&mut self, [z, c]: [&BigComplex; 2], flips: &[usize]) -> Option<Vec<BigComplex>> {
        let (bits, mut values) = (self.program.bits, Vec::new());
        for root in &self.roots {
            let point = z.plus(&root.clone().scaled(self.radius_exponent), bits);
            values.push(self.program.evaluate([&point, &BigComplex::ZERO, c], flips)?);
        }
        let term = |order: usize| {
            let turned = |(index, value): (usize, &BigComplex)| {
                value.times(&self.roots[index * order % POINTS].conjugate(), bits)
            };
            let sum = values.iter().enumerate().map(turned).fold(BigComplex::ZERO, |sum, it| sum.plus(&it, bits));
            sum.scaled(-i64::from(POINTS.ilog2()) - self.radius_exponent * order as i64)
        };
        Some((0..POINTS).map(term).collect())
    }

    /// About a point at these distances from a bend and from a cut.
    pub fn polynomial(
        &mut self,
        [z, c]: [&BigComplex; 2],
        flips: &[usize],
        [to_bend, to_cut]: [FloatExp; 2],
    ) -> Option<Polynomial> {
        let (terms, bits) = (self.terms([z, c], flips)?, self.program.bits);
        let shifted = self.terms([z, &c.plus(&BigComplex::ONE.scaled(SHIFT_EXPONENT), bits)], flips)?;
        Some(Polynomial {
            reach: ComplexExp::ONE * (to_bend * REACH).min(to_cut),
            pure: std::array::from_fn(|order| if order == 0 { ComplexExp::ZERO } else { terms[order].to_floatexp() }),
            mixed: std::array::from_fn(|order| {
                shifted[order].minus(&terms[order], bits).scaled(-SHIFT_EXPONENT).to_floatexp()
            }),
        })
    }

    /// The way from `z` to a critical point nearby, to about the precision of an f64.
    pub fn way_to_critical_point(&mut self, z: &BigComplex, c: &BigComplex) -> Option<ComplexExp> {
        let terms: Vec<ComplexExp> = self.terms([z, c], &[])?.iter().map(BigComplex::to_floatexp).collect();
        let mut way = ComplexExp::ZERO;
        for _ in 0..MOST_NEWTON_STEPS {
            let (mut slope, mut bend) = (ComplexExp::ZERO, ComplexExp::ZERO);
            for (order, &term) in terms.iter().enumerate().skip(1).rev() {
                bend = bend * way + slope;
                slope = slope * way + term * FloatExp::from(order as f64);
            }
            if slope == ComplexExp::ZERO || bend == ComplexExp::ZERO {
                break;
            }
            way = way + slope * bend.inverse() * FloatExp::from(-1.0);
            if way.exponent >= 0 {
                return None;
            }
        }
        Some(way)
    }
}
