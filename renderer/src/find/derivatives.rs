//! The derivatives along one period, which give Newton's step, the minibrot's size, and whether it is one at all.

use crate::Formula;
use crate::formula::Line;
use crate::number::{ComplexExp, FloatExp, MatrixExp};
use crate::reference::bignum::stepper::Stepper;

/// For each step, in units of fuel.
const COST_OF_DERIVATIVES: usize = 750;
/// A component counts as a minibrot if its period is less strained than this share of the largest round bulb's.
const SHARE_OF_BULB_STRAIN: f64 = 0.6;

/// The work in one step by this line and in its derivatives, in units of fuel.
pub(crate) fn cost_with_derivatives(line: &Line, bits: usize) -> usize {
    Stepper::cost_of(line, bits).saturating_add(COST_OF_DERIVATIVES)
}

/// Those of Zₙ by c, and by Z₁, which is written z.
pub(crate) enum Derivatives {
    /// For z² + c they are complex numbers, and the second ones give the shape estimate.
    Quadratic { c: ComplexExp, z: ComplexExp, cc: ComplexExp, cz: ComplexExp },
    /// The strain is how far from linear the steps after the first are, for a unit offset at Z₁.
    Lines { c: MatrixExp, z: MatrixExp, strain: FloatExp },
}

impl Derivatives {
    pub fn at_first_point(formula: &Formula) -> Self {
        if formula.is_quadratic() {
            Self::Quadratic { c: ComplexExp::ONE, z: ComplexExp::ONE, cc: ComplexExp::ZERO, cz: ComplexExp::ZERO }
        } else {
            Self::Lines { c: MatrixExp::IDENTITY, z: MatrixExp::IDENTITY, strain: FloatExp::ZERO }
        }
    }

    /// Takes the step from a later `point` than Z₀, at which the line folded these parts.
    #[inline]
    pub fn pass(&mut self, line: &Line, point: ComplexExp, folded: &[FloatExp]) {
        match self {
            Self::Quadratic { c, z, cc, cz } => {
                *cc = (point * *cc + *c * *c).doubled();
                *cz = (point * *cz + *c * *z).doubled();
                *c = point.doubled() * *c + ComplexExp::ONE;
                *z = point.doubled() * *z;
            }
            Self::Lines { c, z, strain } => {
                let derivative = line.derivative(point, folded);
                *strain = *strain + z.gain() / point.abs() * f64::from(line.degree() - 1);
                *c = derivative * *c + MatrixExp::IDENTITY;
                *z = derivative * *z;
            }
        }
    }

    /// The exponent of the least that a change of c is magnified by, roughly, after the step from `point`.
    #[inline]
    pub fn least_exponent_after(&self, line: &Line, point: ComplexExp) -> i64 {
        match self {
            Self::Quadratic { c, .. } => c.exponent + point.exponent + 1,
            Self::Lines { c, .. } => (c.least_gain() * line.gain(point.abs())).exponent,
        }
    }

    pub fn by_c(&self) -> MatrixExp {
        match *self {
            Self::Quadratic { c, .. } => c.into(),
            Self::Lines { c, .. } => c,
        }
    }

    /// The factor that makes the period one line of this degree, with no other gain. `None` if the orbit has passed
    /// exactly through 0 on its way.
    fn magnification(&self, degree: u32) -> Option<FloatExp> {
        let area = match *self {
            Self::Quadratic { z, .. } => MatrixExp::from(z).area(),
            Self::Lines { z, .. } => z.area(),
        };
        (area != FloatExp::ZERO).then(|| FloatExp::exp2(area.log2() / 2.0 / f64::from(degree - 1)))
    }

    /// The size estimate, for a first line of this degree: the minibrot is the whole set times this.
    pub fn size(&self, degree: u32) -> Option<FloatExp> {
        Some(FloatExp::ONE / (self.magnification(degree)? * FloatExp::exp2(self.by_c().area().log2() / 2.0)))
    }

    /// False for the round bulbs that are attached to a larger component.
    pub fn is_minibrot(&self, degree: u32) -> bool {
        let Some(magnification) = self.magnification(degree) else { return false };
        match *self {
            // The shape estimate is near 0 for a cardioid and near −1 for a disc.
            Self::Quadratic { c, z, cc, cz } => {
                let curvature = cc * c.doubled().inverse() + cz * z.inverse();
                (curvature * (c * z).inverse()).to_f64()[0] > -0.5
            }
            // A bulb's orbit lingers by the cycle that it grew from, which bends it as much as the period-2 bulb's.
            Self::Lines { strain, .. } => {
                let power = f64::from(degree);
                let of_bulb = (power - 1.0) * power.powf(-power / (power - 1.0));
                strain / magnification.pow(degree) < FloatExp::from(SHARE_OF_BULB_STRAIN * of_bulb)
            }
        }
    }
}
