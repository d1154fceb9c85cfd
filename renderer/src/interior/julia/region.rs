//! The region that proves a Julia set's pixels inside.

use super::cycle::Cycle;
use super::disc;
use super::petals::Petals;
use super::taylor::Iterate;
use crate::Formula;
use crate::number::plain::{minus, modulus};

pub(crate) struct TrappingRegion {
    formula: Formula,
    c: [f64; 2],
    /// A point of the cycle, and the steps in which an orbit comes back to it.
    centre: [f64; 2],
    pub period: u32,
    /// The modulus of the cycle's multiplier.
    pub multiplier: f64,
    radius: f64,
    /// Present if only these parts of the disc are safe.
    petals: Option<Petals>,
}

impl TrappingRegion {
    /// For an analytic formula. `None` if the orbit of 0 tends to no cycle of a short period.
    pub fn of(formula: &Formula, c: [f64; 2]) -> Option<Self> {
        let cycle = Cycle::of_zero(formula, c)?;
        let (radius, multiplier, petals) = match cycle.petals {
            Some(count) => Petals::of(&cycle, count).map(|petals| (petals.radius, 1.0, Some(petals)))?,
            None => (disc::radius(&cycle)?, modulus(cycle.multiplier), None),
        };
        let (formula, centre, period) = (formula.clone(), cycle.point, cycle.period.steps);
        Some(Self { formula, c, centre, period, multiplier, radius, petals })
    }

    /// Whether an orbit that is at `z`, before the formula's first line, is in the region within one period.
    pub fn catches(&self, mut z: [f64; 2]) -> bool {
        let all_lines = Iterate { formula: &self.formula, c: self.c, steps: self.formula.lines().len() as u32 };
        for _ in 0..self.period / all_lines.steps {
            let offset = minus(z, self.centre);
            if modulus(offset) < self.radius {
                return self.petals.as_ref().is_none_or(|petals| petals.hold(offset));
            }
            z = all_lines.image(z);
        }
        false
    }
}
