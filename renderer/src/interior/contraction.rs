//! Proves that a whole view is inside the set, so that its reference need not run to the limit.
//!
//! If the iteration maps a disc that holds the view's image into itself, no pixel can ever escape.

use crate::Formula;
use crate::approx::bla::step::BlaStep;
use crate::formula::Line;
use crate::number::{FloatExp, exponent_of, normal_power_of_two};
use crate::reference::bignum::stepper::Stepper;
use crate::reference::growth::PLAIN_DOUBLINGS;

/// A trial disc is this much wider than the view's image, so that an attracting cycle can shrink it.
const INFLATION: f64 = 4.0;
/// Rounded points further apart than the trial disc plus this are not compared in full.
const ROUNDING: f64 = 1e-14;
/// What a BLA step leaves out is less than this share, within its square of the validity radius.
const BLA_STEP_SLACK: f64 = 1e-4;
/// A turn's factor is a unit number only to the precision of an f32.
const TURN_SLACK: f64 = 1.000_001;

/// A disc about an earlier point of the orbit, which holds the view's image at that time.
struct Trial {
    state: Stepper,
    centre: [f64; 2],
    radius: FloatExp,
    /// Rounded points further off than this are not in it.
    nearness: f64,
    /// How much the orbit had shrunk it when it first came back.
    multiplier: Option<f64>,
}

/// Follows discs along the orbit. Once a trial disc maps into itself for every c in the view, nothing escapes.
pub(crate) struct ContractionProof {
    view_radius: FloatExp,
    /// A factor on each step's gain.
    slack: f64,
    /// Those of the view's image and of the trial disc's, in units of `2^exponent`.
    radii: [f64; 2],
    exponent: i64,
    /// That unit, and the view's radius in it.
    unit: f64,
    added: f64,
    /// A disc this large only grows, soon past any exponent.
    is_hopeless: bool,
    trial: Option<Trial>,
    /// The turns after which the next trial begins.
    next_trial: u64,
}

impl ContractionProof {
    /// The first point is within `image_radius` of the orbit's, and c within `view_radius` of its c.
    pub fn new(formula: &Formula, view_radius: FloatExp, image_radius: FloatExp) -> Self {
        let mut contraction = Self {
            view_radius,
            slack: if formula.turns() { TURN_SLACK } else { 1.0 },
            radii: [0.0; 2],
            exponent: 0,
            unit: 1.0,
            added: 0.0,
            is_hopeless: false,
            trial: None,
            next_trial: 1,
        };
        contraction.set([image_radius; 2]);
        contraction
    }

    fn radii(&self) -> [FloatExp; 2] {
        self.radii.map(|radius| FloatExp::new(radius, self.exponent))
    }

    fn set(&mut self, [image, mut trial]: [FloatExp; 2]) {
        self.is_hopeless = image.exponent > 0;
        if trial.exponent > 0.min(image.exponent + PLAIN_DOUBLINGS) {
            self.trial = None;
            trial = image;
        }
        self.exponent = image.exponent.max(self.view_radius.exponent);
        let scaled = |radius: FloatExp| (radius * FloatExp::power_of_two(-self.exponent)).to_f64();
        self.radii = [image, trial].map(scaled);
        self.added = scaled(self.view_radius);
        self.unit = FloatExp::power_of_two(self.exponent).to_f64();
    }

    /// Follows a map that makes a disc's radius `grown`, before c is added.
    #[inline(never)]
    fn follow_any(&mut self, grown: impl Fn(FloatExp) -> FloatExp) {
        if !self.is_hopeless {
            self.set(self.radii().map(|radius| grown(radius) + self.view_radius));
        }
    }

    /// Follows a whole BLA step of z² + c. A disc that is not far within its validity radius is given up.
    pub fn follow_bla_step(&mut self, bla_step: &BlaStep) {
        let by_c = bla_step.b.gain() * self.view_radius;
        self.follow_any(|radius| {
            let u = radius * (bla_step.z.abs() * 2.0 + radius);
            let is_within = u < bla_step.validity_u * BLA_STEP_SLACK.powi(2);
            if is_within { (bla_step.a.gain() * u + by_c) * (1.0 + BLA_STEP_SLACK) } else { FloatExp::from(INFLATION) }
        });
    }

    /// Follows one line from a point of this modulus, in plain f64 while that serves.
    #[inline(always)]
    pub fn follow(&mut self, line: &Line, modulus: FloatExp) {
        if self.is_hopeless {
            return;
        }
        let ([image, trial], slack) = (self.radii.map(exponent_of), self.slack);
        let least_exponent = image.min(modulus.exponent * i64::from(line.degree() - 1));
        if least_exponent < -PLAIN_DOUBLINGS || trial > PLAIN_DOUBLINGS.min(-self.exponent) {
            return self.follow_any(|radius| radius * line.gain_for(modulus, radius) * slack);
        }
        let modulus = modulus.mantissa * normal_power_of_two(modulus.exponent);
        self.radii = self.radii.map(|radius| radius * slack * line.gain_for(modulus, radius * self.unit) + self.added);
    }

    /// The cycle's multiplier if the proof holds, now that the orbit is at `centre` after `turns` turns through the
    /// formula's lines.
    #[inline(always)]
    pub fn closes(&mut self, turns: u64, centre: [f64; 2], state: &Stepper) -> Option<f64> {
        if self.is_hopeless {
            return None;
        }
        let is_near = |trial: &Trial| (0..2).all(|part| (centre[part] - trial.centre[part]).abs() < trial.nearness);
        let multiplier = if self.trial.as_ref().is_some_and(is_near) { self.compare(state) } else { None };
        if turns >= self.next_trial {
            self.next_trial = (turns + 1).next_power_of_two();
            self.begin_trial(centre, state);
        }
        multiplier
    }

    fn compare(&mut self, state: &Stepper) -> Option<f64> {
        let [image, shrunk] = self.radii();
        let trial = self.trial.as_mut().filter(|trial| trial.multiplier.is_none() || shrunk < trial.radius)?;
        let gap = Some(state.minus(&trial.state).abs()).filter(|&gap| gap < trial.radius)?;
        // Both discs have had the same added to them, so their difference has only been multiplied.
        let gain = ((shrunk + image * -1.0) / (trial.radius * (1.0 - INFLATION.recip()))).to_f64();
        let multiplier = *trial.multiplier.get_or_insert(gain.clamp(0.0, 1.0));
        (gap + shrunk < trial.radius).then_some(multiplier)
    }

    #[cold]
    fn begin_trial(&mut self, centre: [f64; 2], state: &Stepper) {
        let [image, _] = self.radii();
        let radius = image * INFLATION;
        let nearness = radius.to_f64() + ROUNDING;
        self.trial = Some(Trial { state: state.clone(), centre, radius, nearness, multiplier: None });
        self.set([image, radius]);
    }
}
