//! Solves Zₚ(c) = 0 for the nucleus of a minibrot of known period, by Newton's method.
//!
//! The derivative is carried along in f64, so a round gains 53 bits at most. Beyond that, an analytic formula goes on by
//! the secant through the last two rounds. Any other needs differences along both axes, from two further orbits.

use std::task::Poll;

use super::derivatives::{Derivatives, cost_with_derivatives};
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::reference::bignum::stepper::Stepper;
use crate::{Formula, SimdLevel, Stretch};

/// Bits of precision beyond the minibrot's size.
const GUARD_BITS: i64 = 96;
/// A correction this many bits below the size ends the search.
const CONVERGED_BITS: i64 = 48;
/// Once corrections shrink this many bits at a time, the derivative in f64 is what limits them.
pub(crate) const SECANT_BITS: i64 = 20;
/// With more bits than this still to find, differences are worth their two further orbits.
const BITS_WORTH_DIFFERENCES: i64 = 200;
/// On the way to a root of a shorter period, the size can seem as small as it likes. So widths grow by this factor at
/// most.
const MOST_GROWTH: usize = 2;
/// Far more than a converging search takes.
const MOST_ROUNDS: u32 = 100;

#[derive(Clone)]
pub(crate) struct Nucleus {
    pub point: Point,
    pub period: u64,
    /// The minibrot is the whole set times this.
    pub size: FloatExp,
    /// Under this it is not skewed.
    pub stretch: Stretch,
    /// False for the round bulbs attached to a larger component.
    pub is_minibrot: bool,
}

/// One period of the orbit of some c.
struct Pass {
    stepper: Stepper,
    index: u64,
    z: ComplexExp,
    derivatives: Derivatives,
}

impl Pass {
    fn new(formula: &Formula, c: &Point) -> Self {
        let stepper = Stepper::new(formula, &Point::zero(0), c, c.bits());
        Self { stepper, index: 0, z: ComplexExp::ZERO, derivatives: Derivatives::at_first_point(formula) }
    }

    /// As in a reference orbit, a step takes only the bits of `width` that the derivative leaves significant.
    fn step(&mut self, formula: &Formula, simd_level: SimdLevel, width: usize, fuel: &mut Fuel) {
        let (line, from) = (formula.line(self.index), self.z);
        let bits = (width as i64 - self.derivatives.least_exponent_after(line, from).max(0)).max(GUARD_BITS) as usize;
        self.z = self.stepper.step(line, simd_level, bits);
        fuel.burn(cost_with_derivatives(line, bits));
        if self.index > 0 {
            self.derivatives.pass(line, from, self.stepper.folded());
        }
        self.index += 1;
    }
}

/// What is kept of the round before.
struct Previous {
    c: Point,
    value: Point,
    correction_exponent: i64,
}

/// Zₚ at c, and then at c moved by `spacing` along each axis.
struct Differences {
    spacing: FloatExp,
    values: Vec<Point>,
}

pub(crate) struct Solver {
    formula: Formula,
    c: Point,
    period: u64,
    pub rounds: u32,
    pass: Pass,
    previous: Option<Previous>,
    differences: Option<Differences>,
    /// The proper divisor of the period whose own nucleus is nearest, and how near.
    nearest_divisor: Option<(u64, FloatExp)>,
}

impl Solver {
    /// The period is a whole number of turns through the formula's lines.
    pub fn new(formula: &Formula, guess: &Point, period: u64, bits: usize) -> Self {
        let c = guess.with_bits(bits);
        let (formula, pass) = (formula.clone(), Pass::new(formula, &c));
        Self { formula, c, period, rounds: 0, pass, previous: None, differences: None, nearest_divisor: None }
    }

    /// The share of the present round that is done.
    pub fn share(&self) -> f64 {
        self.pass.index as f64 / self.period as f64
    }

    /// Pending when the fuel ends; then the nucleus, if the method converged.
    ///
    /// A round follows the orbit of c for one period, and then moves c.
    pub fn advance(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) -> Poll<Option<Nucleus>> {
        while fuel.remains() {
            if self.rounds >= MOST_ROUNDS || self.pass.z.is_far_out() {
                return Poll::Ready(None);
            }
            if self.pass.index < self.period {
                self.note_divisor();
                self.pass.step(&self.formula, simd_level, self.c.bits(), fuel);
            } else if self.differences.is_some() {
                self.take_difference();
            } else if let Some(nucleus) = self.finish_round() {
                return Poll::Ready(Some(nucleus));
            }
        }
        Poll::Pending
    }

    /// A root of a shorter period solves this equation too.
    fn note_divisor(&mut self) {
        let Pass { index, z, ref derivatives, .. } = self.pass;
        if self.period.is_multiple_of(index) && self.formula.whole_turns(index).is_some() {
            let distance = z.abs() / derivatives.by_c().gain();
            if self.nearest_divisor.is_none_or(|(_, nearest)| distance <= nearest) {
                self.nearest_divisor = Some((index, distance));
            }
        }
    }

    fn start_round(&mut self, c: &Point, period: u64, previous: Option<Previous>) {
        if c.to_floatexp().is_far_out() {
            self.rounds = MOST_ROUNDS;
        } else {
            *self = Self { rounds: self.rounds + 1, previous, ..Self::new(&self.formula, c, period, c.bits()) };
        }
    }

    /// Once Newton's step is far below the minibrot's thin side, c is a nucleus, of this period or of a divisor.
    fn finish_round(&mut self) -> Option<Nucleus> {
        let (derivatives, degree) = (&self.pass.derivatives, self.formula.first_degree());
        let by_c = derivatives.by_c();
        let Some(inverse) = by_c.inverse() else {
            self.rounds = MOST_ROUNDS;
            return None;
        };
        let correction = inverse * self.pass.z;
        // Where the orbit passes exactly through 0 on its way, it has no size, and a divisor may explain that.
        let size = derivatives.size(degree).unwrap_or(FloatExp::ONE);
        let thin_side = (size.exponent + (by_c.least_gain() / by_c.norm()).exponent / 2).min(0);
        let needed_bits = (GUARD_BITS - thin_side) as usize;
        let missing_bits = correction.exponent - thin_side + CONVERGED_BITS;
        if missing_bits >= 0 || needed_bits > self.c.bits() {
            self.move_on(correction, needed_bits, missing_bits);
            return None;
        }
        if let Some((divisor, distance)) = self.nearest_divisor
            && distance.exponent < thin_side - SECANT_BITS
        {
            self.start_round(&self.c.clone(), divisor, None);
            return None;
        }
        let (is_minibrot, stretch) = (derivatives.is_minibrot(degree), Stretch::undoing(by_c));
        Some(Nucleus { point: self.c.clone(), period: self.period, size, stretch, is_minibrot })
    }

    /// Takes Newton's step, which is minus `correction`, or a better one where the derivative limits that.
    fn move_on(&mut self, correction: ComplexExp, needed_bits: usize, missing_bits: i64) {
        let width = self.c.bits();
        let value = self.pass.stepper.point().with_bits(width);
        let converging =
            self.previous.take().filter(|last| correction.exponent < last.correction_exponent - SECANT_BITS);
        let mut secant_step = None;
        if let Some(last) = converging {
            if self.formula.is_analytic() && last.c.bits() == width {
                secant_step = value.scaled(&self.c.difference(&last.c), &value.difference(&last.value));
            } else if !self.formula.is_analytic() && missing_bits > BITS_WORTH_DIFFERENCES && needed_bits <= width {
                let spacing = FloatExp::power_of_two(correction.exponent);
                self.differences = Some(Differences { spacing, values: Vec::new() });
                return;
            }
        }
        // Widening with room to spare keeps the width, and so the secant, from changing every round.
        let bits = if needed_bits > width { needed_bits.min(MOST_GROWTH * width) + GUARD_BITS as usize } else { width };
        let next = match secant_step {
            Some(step) => self.c.difference(&step).with_bits(bits),
            None => self.c.with_bits(bits).plus(correction * FloatExp::from(-1.0)),
        };
        let previous = Previous { c: self.c.clone(), value, correction_exponent: correction.exponent };
        self.start_round(&next, self.period, Some(previous));
    }

    /// Notes the pass's end, and starts the next of the three, or takes the step that they give.
    fn take_difference(&mut self) {
        let Some(Differences { spacing, values }) = &mut self.differences else { return };
        let spacing = *spacing;
        values.push(self.pass.stepper.point().with_bits(self.c.bits()));
        let [value, along_re, along_im] = &values[..] else {
            let direction = if values.len() == 1 { [1.0, 0.0] } else { [0.0, 1.0] };
            self.pass = Pass::new(&self.formula, &self.c.clone().plus(ComplexExp::from(direction) * spacing));
            return;
        };
        let columns = [&along_re.difference(value), &along_im.difference(value)];
        let Some(step) = value.in_terms_of(columns, spacing.exponent) else {
            self.rounds = MOST_ROUNDS;
            return;
        };
        let previous = Previous { c: self.c.clone(), value: value.clone(), correction_exponent: spacing.exponent };
        self.start_round(&self.c.difference(&step), self.period, Some(previous));
    }
}
