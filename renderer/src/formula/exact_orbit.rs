//! One orbit of a typed formula in full precision, with no approximation and no shortcut.

use super::fractal::Fractal;
use super::typed::{ExactProgram, Threshold, Typed};
use crate::number::{BigComplex, ComplexExp};

pub(crate) struct ExactOrbit {
    program: ExactProgram,
    c: BigComplex,
    /// z and the two points before it. z is `None` after an overflow.
    z: Option<BigComplex>,
    earlier: [BigComplex; 2],
}

impl ExactOrbit {
    pub fn new(fractal: &Fractal, formula: &Typed, point: BigComplex, bits: usize) -> Self {
        let (c, zero) = (fractal.parameter(&point, bits), BigComplex::ZERO);
        let start = || ExactProgram::new(&formula.start, bits).evaluate([&zero, &zero, &c], &[]);
        let z = if fractal.is_julia() { Some(point) } else { start() };
        Self { program: ExactProgram::new(&formula.step, bits), c, z, earlier: [BigComplex::ZERO; 2] }
    }

    /// Takes one step, and says whether that ends the orbit.
    pub fn step(&mut self, formula: &Typed) -> bool {
        let Some(from) = self.z.take() else { return true };
        self.z = self.program.evaluate([&from, &self.earlier[0], &self.c], &[]);
        self.earlier = [from, std::mem::replace(&mut self.earlier[0], BigComplex::ZERO)];
        let Some(z) = &self.z else { return true };
        Threshold::all(formula, z, &self.earlier[0], self.program.bits).any(|threshold| threshold.is_passed())
    }

    /// z and the two points before it.
    pub fn points(&self) -> [[f64; 2]; 3] {
        let [p, before] = self.earlier.each_ref().map(|point| point.to_floatexp().to_f64());
        [self.z.as_ref().map_or([f64::NAN; 2], |z| z.to_floatexp().to_f64()), p, before]
    }

    /// The smooth count of an orbit that has just ended, after so many steps.
    pub fn count(&self, formula: &Typed, steps: u64) -> f64 {
        let [before, after, threshold] = formula.measures(self.points()).map(|measure| (measure + 2.0).log2().log2());
        steps as f64 - 3.0
            + if before < threshold { ((threshold - before) / (after - before)).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// About the work of one step, in units of fuel.
    pub fn cost(&self) -> usize {
        self.program.cost()
    }

    /// The differences of z and of p from another's.
    pub fn less(&self, other: &Self) -> [ComplexExp; 2] {
        let less = |ours: &BigComplex, theirs: &BigComplex| ours.minus(theirs, self.program.bits).to_floatexp();
        let z = self.z.as_ref().zip(other.z.as_ref()).map_or(ComplexExp::ZERO, |(ours, theirs)| less(ours, theirs));
        [z, less(&self.earlier[0], &other.earlier[0])]
    }
}
