//! The orbit of one point, with its derivative by that point.

use crate::find::derivatives::cost_with_derivatives;
use crate::formula::{Fractal, Start};
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, MatrixExp, Point};
use crate::reference::bignum::stepper::Stepper;
use crate::{Formula, SimdLevel};

/// z at the steps q and q + p is to be the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Landing {
    pub preperiod: usize,
    pub period: usize,
}

pub(crate) struct Trail {
    formula: Formula,
    stepper: Stepper,
    bits: usize,
    /// The derivative of c by the point.
    slope_of_c: MatrixExp,
    /// z and its derivative, from step 0 on.
    pub steps: Vec<(ComplexExp, MatrixExp)>,
    /// The derivative of the last step by z.
    pub last_step: MatrixExp,
}

impl Trail {
    /// At the point's own width.
    pub fn new(fractal: &Fractal, point: &Point) -> Self {
        let (formula, bits) = (fractal.formula.clone(), point.bits());
        let Start { z, c, slope, slope_of_c } = fractal.start_at(point);
        let (stepper, steps) = (Stepper::new(&formula, &z, &c, bits), vec![(z.to_floatexp(), slope)]);
        Self { formula, stepper, bits, slope_of_c, steps, last_step: MatrixExp::IDENTITY }
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.steps.len() - 1
    }

    pub fn last(&self) -> (ComplexExp, MatrixExp) {
        self.steps[self.len()]
    }

    /// The last z in full.
    pub fn point(&self) -> Point {
        self.stepper.point().with_bits(self.bits)
    }

    pub fn step(&mut self, fuel: &mut Fuel) {
        let ((z, slope), line) = (self.last(), self.formula.line(self.len() as u64));
        let next = self.stepper.step(line, SimdLevel::best(), self.bits);
        fuel.burn(cost_with_derivatives(line, self.bits));
        self.last_step = line.derivative(z, self.stepper.folded());
        self.steps.push((next, self.last_step * slope + self.slope_of_c));
    }

    /// How z at the landing's second step differs from z at its first, and the derivative of that.
    pub fn miss(&self, Landing { preperiod, period }: Landing) -> (ComplexExp, MatrixExp) {
        let [(z, slope), (later_z, later_slope)] = [self.steps[preperiod], self.steps[preperiod + period]];
        (later_z + z * FloatExp::from(-1.0), later_slope + slope * FloatExp::from(-1.0))
    }
}
