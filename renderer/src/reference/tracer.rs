//! Computes one orbit of any formula in full precision, for as long as its view needs it.

use std::collections::VecDeque;
use std::sync::Arc;

use super::anchor::{Anchor, Ending};
use super::bignum::helper::Helper;
use super::bignum::stepper::Stepper;
use super::growth::Growth;
use super::points::Orbit;
use super::records::Records;
use crate::approx::bla::step::BlaStep;
use crate::formula::Phase;
use crate::fuel::Fuel;
use crate::interior::contraction::ContractionProof;
use crate::number::{ComplexExp, FloatExp, MatrixExp, Point};
use crate::view::Axes;
use crate::{Error, SimdLevel, limits};

/// Each step's error, seen as a shift of c, is this many bits below a pixel. That covers the
/// thousandth, the sum over the longest orbit, and reuse at a deeper zoom.
const GUARD_BITS: i64 = 44;
/// A Julia set's view may shrink by this many bits before it passes 0.
pub(crate) const SHRINKAGE_BITS: i64 = 32;
/// An orbit ends as periodic once a nucleus is within this many view radii. Then pixels can wrap with little loss.
pub(crate) const NUCLEUS_REACH: f64 = 2.0;
/// No point that an orbit is traced for is further than this from the main nucleus.
const FURTHEST_NUCLEUS: f64 = 8.0;
/// A formula can flatten the view's image, so that it never covers 0. One this long has no pixels left on the orbit.
const LONGEST_IMAGE: f64 = 1024.0;
/// A fold's axis this many image radii away can cross a view that the reference serves.
const CREASE_REACH: f64 = 8.0;
/// Pixels that have been handed to the direct kernel do not return to dips deeper than this.
const HANDOVER_DEPTH: i64 = -14;
/// The width changes slowly, and a narrow step takes little more time than working out its cost.
const STEPS_PER_COSTING: u64 = 8;
/// An interpolated period takes about as long as so many steps.
const STEPS_PER_CROSSING: u64 = 256;
/// Steps from one point that is kept in full to the next.
pub(crate) const BLOCK: usize = 4096;

/// The most bits that a step needs, for pixels of this size.
pub(crate) fn working_bits(pixel: FloatExp) -> i64 {
    GUARD_BITS - pixel.exponent.min(0)
}

pub(crate) struct Tracer {
    /// The points that have not been taken away yet.
    pub orbit: Orbit,
    /// That of the whole orbit.
    pub phase: Phase,
    /// The first point of each block since the last interpolated period, in full.
    pub waypoints: VecDeque<Point>,
    next_block: u64,
    /// It pauses at a point of this exponent, or a lower one.
    pub pause_depth: i64,
    pub records: Records,
    /// How much the orbit magnifies an error in c: the sum of 1 / expansion until its first deep dip. Large near cusps.
    pub sensitivity: f64,
    /// Whether the sensitivity is still being summed.
    is_before_deep_dip: bool,
    /// A view radius at which the orbit would have ended as periodic, at an earlier step than it did.
    /// It is only kept up [`Self::on_screen`].
    pub nearest_nucleus: FloatExp,
    seeks_nearest_nucleus: bool,
    /// See [`Self::watching`].
    watched_radius: Option<FloatExp>,
    pub watched_slope: Option<MatrixExp>,
    stepper: Stepper,
    contraction: ContractionProof,
    growth: Growth,
    z: ComplexExp,
    /// Z₀, if the view's point is that and not c.
    julia_start: Option<ComplexExp>,
    length: u64,
    /// Its interpolated periods, and all their steps.
    crossings: u64,
    crossed_steps: u64,
    limit: u64,
    /// Its share of [`limits::ORBIT_LENGTH`].
    longest: u64,
    /// The width of a step that the slope does not change, and the most that any may take.
    bits: i64,
    pub most_bits: i64,
    view_radius: FloatExp,
    was_creased: bool,
    /// In units of fuel.
    cost_of_step: usize,
}

impl Tracer {
    /// The orbit of 0 from this line on, for each c of the disc. The disc's own Julia constant plays no part.
    pub fn of_zero(disc: &Anchor, first_line: u64, limit: u64) -> Self {
        let (formula, bits) = (&disc.fractal.formula, working_bits(disc.pixel));
        let phase = Phase::new(formula, first_line);
        Self {
            orbit: Orbit::starting_at(ComplexExp::ZERO, phase.clone()),
            phase,
            waypoints: VecDeque::new(),
            next_block: 0,
            pause_depth: i64::MIN,
            records: Records::new(formula.line(first_line).degree()),
            sensitivity: 1.0,
            is_before_deep_dip: true,
            nearest_nucleus: FloatExp::from(FURTHEST_NUCLEUS),
            seeks_nearest_nucleus: false,
            watched_radius: None,
            watched_slope: None,
            stepper: Stepper::new(formula, &Point::zero(0), &disc.centre, bits as usize),
            contraction: ContractionProof::new(formula, disc.radius, FloatExp::ZERO),
            growth: Growth::at_start(MatrixExp::ZERO, MatrixExp::IDENTITY),
            z: ComplexExp::ZERO,
            julia_start: None,
            length: 0,
            crossings: 0,
            crossed_steps: 0,
            limit,
            longest: limits::ORBIT_LENGTH / disc.fractal.orbit_count() as u64,
            bits,
            most_bits: bits,
            view_radius: disc.radius,
            was_creased: false,
            cost_of_step: 0,
        }
    }

    /// The orbit of the view's centre: as c, or for a Julia set as z₀.
    pub fn of_centre(view: &Anchor, limit: u64) -> Self {
        let (tracer, formula) = (Self::of_zero(view, 0, limit), &view.fractal.formula);
        let most_bits = i64::from(formula.degree()) * (SHRINKAGE_BITS - view.pixel.exponent.min(0)) + GUARD_BITS;
        let Some(c) = view.fractal.constant(most_bits as usize) else { return tracer };
        // With c exact, the view's image would shrink as fast as its orbit settles, and never cover a return.
        let doubt_of_c = view.pixel.min(FloatExp::power_of_two(-SHRINKAGE_BITS)).pow(formula.degree());
        let z = view.centre.to_floatexp();
        Self {
            orbit: Orbit::starting_at(z, tracer.phase.clone()),
            is_before_deep_dip: false,
            stepper: Stepper::new(formula, &view.centre, &c, most_bits as usize),
            contraction: ContractionProof::new(formula, doubt_of_c, view.radius),
            growth: Growth::at_start(MatrixExp::IDENTITY, MatrixExp::ZERO),
            z,
            julia_start: Some(z),
            most_bits,
            ..tracer
        }
    }

    /// It does not end where it comes near 0.
    pub fn passing_zero(self) -> Self {
        Self { view_radius: FloatExp::ZERO, ..self }
    }

    /// Nuclei are near or far as they would be on a screen with these axes.
    pub fn on_screen(self, axes: Axes) -> Self {
        let growth = Growth::at_start(MatrixExp::ZERO, MatrixExp::new([axes.right, axes.up], 0));
        Self { growth, seeks_nearest_nucleus: true, ..self }
    }

    /// It will note the slope at which the image of a disc of this radius first reaches 0.
    pub fn watching(self, radius: FloatExp) -> Self {
        Self { watched_radius: Some(radius), ..self }
    }

    pub fn share_with(&mut self, helper: Option<Arc<Helper>>) {
        self.stepper.share_with(helper);
    }

    /// The steps so far.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Those that were taken one by one.
    pub fn plain_steps(&self) -> u64 {
        self.length - self.crossed_steps
    }

    /// So many plain steps would have taken as long.
    pub fn work_in_steps(&self) -> u64 {
        self.plain_steps() + self.crossings * STEPS_PER_CROSSING
    }

    pub fn z(&self) -> ComplexExp {
        self.z
    }

    /// The same in full.
    pub fn point(&self) -> Point {
        self.stepper.point()
    }

    pub fn c(&self) -> &Arc<Point> {
        self.stepper.c()
    }

    /// The derivative of Z by the view's point.
    pub fn slope(&self) -> MatrixExp {
        self.growth.slope()
    }

    /// The least modulus of the points that it has gone on from, and at most 1.
    pub fn deepest_dip(&self) -> FloatExp {
        let first = self.julia_start.filter(|_| self.length > 0).map_or(FloatExp::ONE, ComplexExp::abs);
        first.min(self.records.least()).min(FloatExp::ONE)
    }

    /// It ends after so many steps at most, or after its next if it has more already.
    pub fn lower_limit(&mut self, limit: u64) {
        self.limit = self.limit.min(limit);
    }

    /// Drops the points so far, for those who want only the ending.
    pub fn forget(&mut self) {
        self.orbit.drop_first(self.orbit.len());
        self.waypoints.clear();
    }

    /// Runs until the orbit ends, or it pauses, or the fuel ends.
    pub fn advance(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Ending>, Error> {
        // A Julia set's view may hold 0 from the start.
        let mut ending = if self.length == 0 { self.ending() } else { None };
        while ending.is_none() && fuel.remains() {
            if self.length >= self.longest {
                return Err(Error::OrbitTooLong);
            }
            if self.length == self.next_block {
                self.next_block += BLOCK as u64;
                self.waypoints.push_back(self.point());
            }
            self.step(simd_level, fuel);
            ending = self.ending();
            if self.z.exponent <= self.pause_depth {
                break;
            }
        }
        Ok(ending)
    }

    /// Takes Z on, and then its slope, on the side of each fold that Z was on.
    ///
    /// An error in Z moves the view's point by that error over the slope. So the steeper the orbit has become, the fewer
    /// bits a step needs.
    #[inline(always)]
    fn step(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) {
        debug_assert!(!self.z.is_far_out(), "an orbit that has ended takes no step");
        let (from, line) = (self.z, self.phase.line(self.length as usize));
        let modulus = from.abs();
        let gain = line.gain(modulus);
        let bits = (self.bits - self.growth.least_exponent_after(gain)).clamp(GUARD_BITS, self.most_bits) as usize;
        self.z = self.stepper.step(line, simd_level, bits);
        if self.length.is_multiple_of(STEPS_PER_COSTING) {
            self.cost_of_step = Stepper::cost_of(line, bits);
        }
        fuel.burn(self.cost_of_step);

        let (folded, mut depth) = (self.stepper.folded(), from.exponent);
        let was_creased = std::mem::take(&mut self.was_creased);
        if !folded.is_empty()
            && let Some(clearance) = line.clearance(from, folded)
            && clearance < self.growth.slope().norm() * self.view_radius * CREASE_REACH
        {
            self.was_creased = true;
            if !was_creased {
                self.orbit.creases.push((self.orbit.len(), clearance.exponent));
                depth = depth.min(clearance.exponent);
            }
        }
        self.orbit.push(folded, self.z);
        self.contraction.follow(line, modulus);

        // Z₀ is no dip, and the expansion begins after it.
        if self.length == 0 {
            self.growth = self.growth.across(line.derivative(from, folded), MatrixExp::IDENTITY, FloatExp::ONE);
        } else {
            self.records.note(self.length, modulus, &self.growth);
            self.growth.pass(line.derivative(from, folded), gain);
            self.orbit.depths.add(depth);
            self.is_before_deep_dip &= from.exponent >= HANDOVER_DEPTH;
            if self.is_before_deep_dip {
                self.sensitivity += self.growth.expansion().to_f64().recip();
            }
        }
        self.length += 1;
        if let Some(radius) = self.watched_radius
            && self.slope().least_gain() * radius > self.z.abs()
        {
            self.watched_slope = Some(self.slope());
            self.watched_radius = None;
        }
    }

    #[inline(always)]
    fn ending(&mut self) -> Option<Ending> {
        if self.z.is_far_out() {
            return Some(Ending::Escaped);
        }
        let turns = self.phase.formula.whole_turns(self.length).filter(|&turns| turns > 0);
        // A Julia set's centre is left for an orbit of 0, so it need not end at its own line.
        let may_be_periodic = turns.is_some() || self.julia_start.is_some();
        // The exponents alone show that most points have no nucleus near enough to matter.
        let furthest =
            if self.seeks_nearest_nucleus { self.nearest_nucleus.exponent } else { self.view_radius.exponent + 1 };
        if may_be_periodic && self.z.exponent - self.growth.slope_exponent() - 2 <= furthest {
            let nucleus_distance = nucleus_distance(self.z, self.slope(), self.view_radius);
            if nucleus_distance < self.view_radius * NUCLEUS_REACH {
                return Some(Ending::Periodic { nucleus_distance });
            }
            self.nearest_nucleus = self.nearest_nucleus.min(nucleus_distance);
        }
        if let Some(turns) = turns
            && let Some(multiplier) = self.contraction.closes(turns, self.orbit.points[self.orbit.len()], &self.stepper)
        {
            return Some(Ending::Interior { multiplier });
        }
        if self.length >= self.limit { Some(Ending::Limit) } else { None }
    }

    /// The growth at the end of a BLA step of z² + c from here.
    fn growth_across(&self, bla_step: &BlaStep) -> Growth {
        let by_z = bla_step.a * MatrixExp::from(bla_step.z.doubled());
        self.growth.across(by_z, bla_step.b, by_z.gain())
    }

    /// Whether it would end within such a BLA step, of so many steps, which leads to `landing`.
    pub fn would_end(&self, steps: u64, bla_step: &BlaStep, landing: ComplexExp) -> bool {
        let distance = nucleus_distance(landing, self.growth_across(bla_step).slope(), self.view_radius);
        self.length + steps >= self.limit.min(self.longest) || distance < self.view_radius * NUCLEUS_REACH
    }

    /// Crosses such a BLA step from a deep dip, and keeps no point but the last.
    pub fn cross(&mut self, steps: u64, bla_step: &BlaStep, landing: Point) -> Option<Ending> {
        self.records.note(self.length, self.z.abs(), &self.growth);
        self.growth = self.growth_across(bla_step);
        self.contraction.follow_bla_step(bla_step);
        self.is_before_deep_dip = false;
        self.z = landing.to_floatexp();
        self.stepper.jump_to(landing);
        self.length += steps;
        self.crossings += 1;
        self.crossed_steps += steps;
        self.next_block = self.length;
        self.orbit.push(&[], self.z);
        self.forget();
        self.ending()
    }
}

/// The length of Newton's step to a point of the view's plane whose orbit is at 0 where this one is at `z`.
#[inline(never)]
fn nucleus_distance(z: ComplexExp, slope: MatrixExp, view_radius: FloatExp) -> FloatExp {
    if slope.norm() * view_radius > FloatExp::from(LONGEST_IMAGE) {
        return z.abs() / slope.norm();
    }
    slope.inverse().map_or(FloatExp::from(FURTHEST_NUCLEUS), |inverse| (inverse * z).abs())
}
