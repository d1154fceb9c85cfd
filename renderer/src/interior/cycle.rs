//! Finds a cycle of zᵖ + c and its multiplier in full precision, by Newton's method.

use std::task::Poll;

use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::reference::bignum::stepper::Stepper;

/// Near a cusp or a neck, where cycles merge, a round gains only a bit. Elsewhere it gains that of an f64.
const SLOW_ROUNDS: usize = 100;
const BITS_PER_ROUND: usize = 40;
/// A step here, in integers and with the multiplier, costs as much as so many of an orbit.
const STEPS_PER_STEP: usize = 10;
/// The root is found to this many bits beyond its closeness.
const CONVERGED_BITS: i64 = 56;
/// A return within this many bits beyond it shows that the cycle is a shorter one.
const RETURN_BITS: i64 = 20;

pub(crate) struct Cycle {
    pub point: Point,
    pub multiplier: Point,
    /// False if its period is only a divisor of the one sought.
    pub has_full_period: bool,
}

pub(crate) struct CycleSolver {
    power: u32,
    c: Point,
    period: u64,
    /// The exponent of the view's share of the component.
    closeness: i64,
    rounds_left: usize,
    index: u64,
    z: Point,
    cycle: Cycle,
}

impl CycleSolver {
    /// `guess` has the width of `c`.
    pub fn new(power: u32, c: Point, period: u64, closeness: i64, guess: Point) -> Self {
        let rounds_left = SLOW_ROUNDS + Self::rounds_for(closeness);
        Self { power, period, closeness, rounds_left, index: 0, z: guess.clone(), cycle: Cycle::beginning_at(guess), c }
    }

    /// The further rounds that such a closeness takes.
    pub fn rounds_for(closeness: i64) -> usize {
        closeness.unsigned_abs() as usize / BITS_PER_ROUND
    }

    /// The work in one step, in units of fuel.
    pub fn cost(power: u32, bits: usize) -> usize {
        STEPS_PER_STEP * (power as usize - 1) * Stepper::cost(bits)
    }

    /// λ ← p zᵖ⁻¹ λ, and z ← zᵖ + c.
    fn step(&mut self) {
        let mut lower = self.z.clone();
        for _ in 2..self.power {
            lower.multiply(&self.z);
        }
        if self.power == 2 {
            self.z.square();
        } else {
            self.z.multiply(&lower);
        }
        self.z.add(&self.c);
        lower.multiply_by_whole(self.power);
        self.cycle.multiplier.multiply(&lower);
        self.index += 1;
    }

    /// Pending when the fuel ends; then the cycle, if the method converged.
    ///
    /// A round follows the guess for one period, with its derivative λ, and moves it by its gap over λ − 1.
    pub fn advance(&mut self, fuel: &mut Fuel) -> Poll<Option<&Cycle>> {
        while fuel.remains() {
            self.step();
            fuel.burn(Self::cost(self.power, self.c.bits()));
            if self.z.to_floatexp().is_far_out() {
                return Poll::Ready(None);
            }
            if !self.period.is_multiple_of(self.index) {
                continue;
            }
            let gap = self.z.difference(&self.cycle.point).to_floatexp();
            let scale = self.cycle.point.to_floatexp().exponent + self.closeness;
            if self.index < self.period {
                self.cycle.has_full_period &= gap.exponent > scale - RETURN_BITS;
                continue;
            }
            let slope = self.cycle.multiplier.less_one();
            if slope == ComplexExp::ZERO || self.rounds_left == 0 {
                return Poll::Ready(None);
            }
            let correction = gap * slope.inverse() * FloatExp::from(-1.0);
            if correction.exponent < scale - CONVERGED_BITS {
                return Poll::Ready(Some(&self.cycle));
            }
            if correction.is_far_out() {
                return Poll::Ready(None);
            }
            self.z = self.cycle.point.clone().plus(correction);
            self.cycle = Cycle::beginning_at(self.z.clone());
            self.rounds_left -= 1;
            self.index = 0;
        }
        Poll::Pending
    }
}

impl Cycle {
    fn beginning_at(point: Point) -> Self {
        Self { multiplier: Point::zero(point.bits()).plus(ComplexExp::ONE), point, has_full_period: true }
    }
}
