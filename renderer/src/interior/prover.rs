//! Follows attracting cycles round a circle about the view, to prove the pixels within it inside.
//!
//! It holds for zᵖ + c, where any attracting cycle attracts 0.

use std::task::Poll;

use super::component::{CIRCLE_IN_RADII, Component, SAMPLES, on_circle};
use super::cycle::CycleSolver;
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::reference::anchor::Anchor;
use crate::reference::records::Record;

/// Bits beyond those that resolve the multiplier's change across the view, where two cycles merge.
const GUARD_BITS: i64 = 96;
/// Rounds of Newton's method in all, for a component that the view touches, and not at great depth.
const USUAL_ROUNDS: usize = 72;
/// At a cusp, |λ| − 1 is the root of the distance in sizes of the component. Beyond so many times that, it is far off.
const FURTHEST_IN_ROOTS: f64 = 8.0;

/// The work on one period.
struct Circuit {
    record: Record,
    solver: CycleSolver,
    /// The point of the circle that is being solved for. It counts on past a whole turn.
    sample: usize,
    /// Those since the first point at which the cycle attracts.
    multipliers: Vec<Point>,
}

pub(crate) struct Prover {
    power: u32,
    centre: Point,
    circle: FloatExp,
    waiting: Vec<Record>,
    circuit: Option<Circuit>,
    found: Vec<Component>,
}

/// The circle's radius, in sizes of the component.
fn closeness(circle: FloatExp, record: &Record) -> FloatExp {
    circle / record.size
}

fn bits(circle: FloatExp, record: &Record) -> usize {
    (GUARD_BITS - (circle * closeness(circle, record)).exponent.min(0)) as usize
}

fn cost(power: u32, circle: FloatExp, record: &Record) -> f64 {
    let rounds = USUAL_ROUNDS + SAMPLES * CycleSolver::rounds_for(closeness(circle, record).exponent);
    rounds as f64 * record.period as f64 * CycleSolver::cost(power, bits(circle, record)) as f64
}

impl Prover {
    /// `None` if there is no period to try.
    pub fn new(view: &Anchor, waiting: Vec<Record>) -> Option<Self> {
        if waiting.is_empty() {
            return None;
        }
        let (centre, circle) = (view.centre.clone(), view.radius * CIRCLE_IN_RADII);
        Some(Self { power: view.fractal.formula.degree(), centre, circle, waiting, circuit: None, found: Vec::new() })
    }

    /// About the fuel that it will take.
    pub fn cost(&self) -> f64 {
        self.waiting.iter().map(|record| cost(self.power, self.circle, record)).sum()
    }

    /// The same for one period in this view.
    pub(crate) fn cost_of(view: &Anchor, record: &Record) -> f64 {
        cost(view.fractal.formula.degree(), view.radius * CIRCLE_IN_RADII, record)
    }

    /// Without a guess it starts from 0, which any attracting cycle attracts.
    fn solver(&self, record: &Record, sample: usize, guess: Option<Point>) -> CycleSolver {
        let bits = bits(self.circle, record);
        let c = self.centre.with_bits(bits).plus(ComplexExp::from(on_circle(sample)) * self.circle);
        CycleSolver::new(
            self.power,
            c,
            record.period,
            closeness(self.circle, record).exponent,
            guess.unwrap_or(Point::zero(bits)),
        )
    }

    /// Runs until every period has been tried, or the fuel ends.
    ///
    /// ```text
    /// for each period:
    ///     go round the circle until its cycle attracts
    ///     follow that cycle once round the circle, and fit its multipliers
    /// ```
    pub fn advance(&mut self, fuel: &mut Fuel) -> Option<Vec<Component>> {
        loop {
            let Some(mut circuit) = self.circuit.take().or_else(|| self.next_circuit()) else {
                return Some(std::mem::take(&mut self.found));
            };
            let Poll::Ready(cycle) = circuit.solver.advance(fuel) else {
                self.circuit = Some(circuit);
                return None;
            };
            let is_followed = !circuit.multipliers.is_empty();
            let room = cycle.map(|cycle| cycle.multiplier.room_in_unit_disc());
            let furthest = FloatExp::exp2(closeness(self.circle, &circuit.record).log2() / 2.0) * FURTHEST_IN_ROOTS;
            let attracts = room.is_some_and(|room| room > FloatExp::ZERO);
            let guess = cycle.filter(|cycle| is_followed || attracts && cycle.has_full_period).map(|cycle| {
                circuit.multipliers.push(cycle.multiplier.clone());
                cycle.point.clone()
            });
            circuit.sample += 1;
            let is_far_off = room.is_some_and(|room| room * -0.5 > furthest);
            if circuit.multipliers.len() == SAMPLES {
                circuit.multipliers.rotate_right(circuit.sample % SAMPLES);
                self.found.extend(Component::fitted(self.circle, circuit.record.period, &circuit.multipliers));
            } else if guess.is_some() || !(is_followed || is_far_off || circuit.sample == SAMPLES) {
                circuit.solver = self.solver(&circuit.record, circuit.sample, guess);
                self.circuit = Some(circuit);
            }
        }
    }

    fn next_circuit(&mut self) -> Option<Circuit> {
        let record = self.waiting.pop()?;
        Some(Circuit { record, solver: self.solver(&record, 0, None), sample: 0, multipliers: Vec::new() })
    }
}
