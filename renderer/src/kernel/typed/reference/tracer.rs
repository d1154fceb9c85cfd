//! Takes one step of a reference orbit in full precision, and works out what pixels need of it.

use super::bla::Bla;
use super::bounds::Bounds;
use super::critical::{Expander, LEAST_BEND_EXPONENT};
use super::step::Step;
use super::values::Values;
use crate::formula::typed::{ExactProgram, Flips, P, Threshold, Z};
use crate::fuel::Fuel;
use crate::kernel::typed::route::{TypedRoute, exact_bits};
use crate::number::{BigComplex, ComplexExp, FloatExp};

/// Each linear step may move a pixel's point by this share of a pixel.
const PIXEL_TOLERANCE: f64 = 1.0 / 65536.0;
/// Pixels are rebased at steps that bend within 2 to this power. Larger offsets are about to leave the reference.
const DIP_EXPONENT: i64 = -10;
/// A step that multiplies offsets by less than 2 to this power ends a run of single steps.
const LEAST_GAIN_EXPONENT: i64 = -8;
/// The terms of an offset cancel if their sum is below this share of their bound.
const CANCELLATION: f64 = 1.0 / 65536.0;
/// A step that is skipped has its length right to this share of it, and of its distance from the length that converges.
const CONVERGENCE_MARGIN: f64 = 1.0 / 4096.0;
/// A step that bends so many times sooner than any of its functions does is by a critical point, and not by a pole.
const CRITICAL_BEND: f64 = 16.0;

pub(super) struct Traced {
    pub step: Step,
    /// The next z, unless it is at a pole or overflows.
    pub next: Option<BigComplex>,
    /// Its derivatives, where it has a value.
    pub linear: Option<Bla>,
    /// For a step by a critical or singular point: about how far that is.
    pub dip: Option<FloatExp>,
    /// Whether that point is critical, and can be searched for.
    pub is_critical: bool,
}

pub(super) struct Tracer {
    pub exact: ExactProgram,
    pub c: BigComplex,
    /// Only an analytic formula without p has one. It is made when it is first needed.
    expander: Option<Expander>,
    /// The relative error that a linear step may make.
    tolerance: f64,
    /// The bound on the change of c over the view.
    pub largest_d: FloatExp,
}

impl Tracer {
    pub fn new(route: &TypedRoute, c: BigComplex) -> Self {
        let pixels = (route.view.radius / route.view.pixel).to_f64().max(1.0);
        Self {
            exact: ExactProgram::new(&route.formula().step, exact_bits(&route.view)),
            c,
            expander: None,
            tolerance: PIXEL_TOLERANCE / pixels,
            largest_d: route.pixel_of_c * (2.0 * pixels),
        }
    }

    /// It burns the fuel for one use of it.
    fn expander(&mut self, route: &TypedRoute, fuel: &mut Fuel) -> (&mut Expander, &BigComplex) {
        let expander = self.expander.get_or_insert_with(|| Expander::new(&route.formula().step, self.exact.bits));
        fuel.burn(expander.cost());
        (expander, &self.c)
    }

    pub fn way_to_critical_point(&mut self, route: &TypedRoute, z: &BigComplex, fuel: &mut Fuel) -> Option<ComplexExp> {
        let (expander, c) = self.expander(route, fuel);
        expander.way_to_critical_point(z, c)
    }

    pub fn step(&mut self, route: &TypedRoute, state: [BigComplex; 2], flips: Flips, fuel: &mut Fuel) -> Traced {
        let (program, mut step) = (&route.formula().step, Step::without_values(state, flips));
        fuel.burn(self.exact.cost().saturating_mul(2));
        let Some(next) = self.exact.evaluate([&step.state[Z], &step.state[P], &self.c], &step.flips) else {
            return Traced { step, next: None, linear: None, dip: Some(FloatExp::ZERO), is_critical: false };
        };
        let values = Values::new(program, &self.exact, &step.flips);
        let Bounds { output, to_bend, to_border } = Bounds::new(program, &values, !route.is_julia());
        let mut single = Bla::single(program, &values);

        let is_smooth = to_bend.min(to_border).exponent >= LEAST_BEND_EXPONENT;
        let can_expand = is_smooth && program.is_analytic() && !route.uses_p;
        let [by_z, by_p, _] = single.rows[Z];
        if by_z.norm() + by_p.norm() < output.by_state * CANCELLATION {
            step.cancelling_gain = Some(output.by_state);
            if can_expand {
                let (expander, c) = self.expander(route, fuel);
                step.polynomial =
                    expander.polynomial([&step.state[Z], c], &step.flips, [to_bend, to_border]).map(Box::new);
            }
            single.rows[Z][Z] = step.polynomial.as_ref().map_or(ComplexExp::ZERO, |it| it.pure[1]).into();
        }

        let mut margin = FloatExp::from(1e300);
        for threshold in Threshold::all(route.formula(), &next, &step.state[Z], self.exact.bits) {
            margin =
                margin.min(threshold.margin() * if threshold.is_of_convergence { CONVERGENCE_MARGIN } else { 0.5 });
            step.near_threshold = step.near_threshold.take().or(threshold.is_near().then(|| Box::new(threshold)));
        }

        let gain = single.rows[Z][Z].least_gain() + by_p.least_gain();
        let size = values.of_nodes[Z].abs().max(FloatExp::ONE);
        let bend = if gain == FloatExp::ZERO { gain } else { (gain / output.quadratic).min(to_bend * size) };
        // Offsets are measured by their larger part, which can be less than their modulus.
        let radius = (bend * self.tolerance).min(to_border).min(output.offset_for(margin) * 0.5) * 0.5;
        if radius > self.largest_d {
            step.skips.push(Bla { radius, ..single });
        }
        let dip = Some(bend).filter(|bend| bend.exponent < DIP_EXPONENT);
        step.is_dip = dip.is_some() || gain.exponent < LEAST_GAIN_EXPONENT;
        step.values = Some(values);
        Traced {
            step,
            next: Some(next),
            linear: Some(single),
            dip,
            is_critical: can_expand && bend * CRITICAL_BEND < to_bend,
        }
    }
}
