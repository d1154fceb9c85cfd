//! Steps an orbit with the bignum arithmetic that is fastest at its width.

use super::digit_orbit::DigitOrbit;
use crate::formula::{Line, Operation};
use crate::number::{Point, Wide, WideComplex};
use crate::{Formula, SimdLevel};

/// Beyond this width dashu's subquadratic products beat the vector loop.
const WIDEST_DIGIT_ORBIT: usize = 80_000;
/// A higher power of a z that is about to escape would overflow the digit before the point.
const HIGHEST_DIGIT_DEGREE: u32 = 7;
/// Covers the rounding of each integer operation in a step.
const INTEGER_GUARD_BITS: usize = 4;
/// A step's work grows with the square of its width over this, on top of that of rounding and storing its point.
const BITS_PER_UNIT_OF_WORK: usize = 32;
const COST_OF_ANY_STEP: usize = 400;

#[derive(Clone)]
enum Arithmetic {
    Digits(DigitOrbit),
    Integers { z: Point, c: Point },
}

/// An orbit in full precision, for as long as z and c are at most 8.
#[derive(Clone)]
pub(super) struct Stepper(Arithmetic);

impl Stepper {
    /// The orbit of 0 under z² + c. Steps may ask for up to `bits` bits.
    pub fn new(c: &Point, bits: usize) -> Self {
        Self(if bits <= WIDEST_DIGIT_ORBIT {
            Arithmetic::Digits(DigitOrbit::new(c, bits))
        } else {
            Arithmetic::Integers { z: Point::zero(bits), c: c.clone() }
        })
    }

    /// The orbit of `start` under any formula, for [`Self::step_by`].
    pub fn of(formula: &Formula, start: &Point, c: &Point, bits: usize) -> Self {
        let turns = formula.has(|operation| matches!(operation, Operation::Turn { .. }));
        Self(if bits <= WIDEST_DIGIT_ORBIT && formula.degree() <= HIGHEST_DIGIT_DEGREE && !turns {
            Arithmetic::Digits(DigitOrbit::new(c, bits).starting_at(start))
        } else {
            Arithmetic::Integers { z: start.clone(), c: c.clone() }
        })
    }

    /// Like [`Self::step`] for any line. The parts that it folds are appended to `folded`.
    pub fn step_by(&mut self, line: &Line, level: SimdLevel, bits: usize, folded: &mut Vec<Wide>) -> WideComplex {
        match &mut self.0 {
            Arithmetic::Digits(orbit) => orbit.step_by(line, level, bits, folded),
            Arithmetic::Integers { z, c } => {
                *z = z.with_bits(bits + INTEGER_GUARD_BITS);
                line.step_exactly(z, &c.with_bits(z.bits()), folded);
                z.to_wide()
            }
        }
    }

    /// One step with an error below `2^-bits`; returns the new z, rounded.
    pub fn step(&mut self, level: SimdLevel, bits: usize) -> WideComplex {
        match &mut self.0 {
            Arithmetic::Digits(orbit) => orbit.step(level, bits),
            Arithmetic::Integers { z, c } => {
                *z = z.with_bits(bits + INTEGER_GUARD_BITS);
                z.square();
                z.add(&c.with_bits(z.bits()));
                z.to_wide()
            }
        }
    }

    /// The work in one step, in the units of [`crate::fuel::Fuel`].
    pub fn cost(bits: usize) -> usize {
        (bits / BITS_PER_UNIT_OF_WORK).saturating_pow(2).saturating_add(COST_OF_ANY_STEP)
    }

    /// The present z in full.
    pub fn point(&self) -> Point {
        match &self.0 {
            Arithmetic::Digits(orbit) => orbit.point(),
            Arithmetic::Integers { z, .. } => z.clone(),
        }
    }

    /// The difference from another state of the same orbit.
    pub fn minus(&self, other: &Self) -> WideComplex {
        match (&self.0, &other.0) {
            (Arithmetic::Digits(ours), Arithmetic::Digits(theirs)) => ours.minus(theirs),
            (Arithmetic::Integers { z: ours, .. }, Arithmetic::Integers { z: theirs, .. }) => ours.minus(theirs),
            _ => unreachable!("an orbit keeps its arithmetic"),
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_of_arithmetic_agree_at_the_width_where_they_meet() {
        let (bits, mut c) = (WIDEST_DIGIT_ORBIT, Point::zero(WIDEST_DIGIT_ORBIT).plus([-1.4, 0.01].into()));
        c.re.units += (dashu_int::IBig::ONE << (bits - 9)) / 1009;
        let orbits = [bits, bits + 1].map(|width| {
            let mut stepper = Stepper::new(&c, width);
            let points: Vec<_> = (0..12).map(|_| (stepper.step(SimdLevel::best(), bits), stepper.clone())).collect();
            let gap = stepper.minus(&points[7].1) + points[7].0 + points[11].0 * Wide::from(-1.0);
            assert!(gap.exponent < -45);
            stepper
        });
        assert!(matches!(orbits, [Stepper(Arithmetic::Digits(_)), Stepper(Arithmetic::Integers { .. })]));
        assert!(orbits[0].point().minus(&orbits[1].point()).exponent < 12 - bits as i64);
    }
}
