//! Renormalising: near a deep minibrot, each of its periods is one step of the plain formula, at another scale.
//!
//! So the direct kernel draws it, with all its shortcuts. The method is Zhuoran Yu's. It wins where a minibrot fills much of the
//! view, whose pixels would otherwise go round the reference thousands of times.

use super::program::Program;
use super::round_lengths::RoundLengths;
use super::setup::{Direct, Step, closeness};
use crate::Formula;
use crate::accelerator::Accelerator;
use crate::approx::bla::step::BlaStep;
use crate::kernel::channels::orbit_average::WIPED_POWER;
use crate::number::{ComplexExp, FloatExp, MatrixExp};
use crate::reference::finished::Reference;

/// The loop pays only if its minibrot is at least this share of the view.
const LARGEST_RADIUS: f64 = 1e9;
/// A step of the polynomial costs several plain ones, so a short period pays only if its minibrot fills the view.
const POLYNOMIAL_RADIUS_PER_STEP: f64 = 0.25;
/// The nucleus must be within this many view radii, or the loop's rounding would outgrow the tolerance.
const FURTHEST_NUCLEUS: f64 = 3.0;
/// The escape radius to the power p must be well clear of the minibrot, and its square must fit an f64.
const ESCAPE: std::ops::RangeInclusive<f64> = 16.0..=1e70;

/// What the loop must serve.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    pub pixel: FloatExp,
    /// The bound on |d|.
    pub radius: FloatExp,
    pub tolerance: f64,
    pub limit: u64,
    pub tangents: usize,
    pub has_average: bool,
}

/// Each step is one period: w ← line(w) + c′, or a polynomial near it. Afterwards δ = scale · w, at the start of `level`.
pub(crate) struct Renormalised {
    pub direct: Direct,
    pub scale: ComplexExp,
    pub level: usize,
    pub period: u32,
}

impl Renormalised {
    /// For a view that holds a minibrot whose period is the first BLA step of some level.
    pub fn of(reference: &Reference, scope: Scope) -> Option<Self> {
        if !reference.formula().is_conformal() || !Accelerator::Renormalising.is_on() {
            return None;
        }
        (1..=reference.orbits[0].whole.table.levels.len()).rev().find_map(|level| Self::at(reference, level, scope))
    }

    /// The period is δ ← a · line(δ) + Z + b d. In w = λ δ, that is w ← line(w) + c′, but for a matrix that keeps
    /// lengths, with c′ = λ (Z + b d).
    fn at(reference: &Reference, level: usize, scope: Scope) -> Option<Self> {
        let (formula, orbit) = (reference.formula(), &reference.orbits[0]);
        let levels = &orbit.whole.table.levels;
        let [period, end, ..] = &levels[level - 1].steps[..] else { return None };
        let nucleus = period.b.inverse()? * end.z;
        if formula.whole_turns(end.start.into()).is_none() || nucleus.abs() >= scope.radius * FURTHEST_NUCLEUS {
            return None;
        }
        let (magnification, degree) = (period.magnification(formula)?, formula.first_degree());
        let c_per_d = MatrixExp::from(magnification) * period.b;
        // The view's radius in sizes of the minibrot, and the bound on |w|ᵖ within which the period is one plain step.
        let radius = (c_per_d.gain() * scope.radius).to_f64();
        let plain_escape = (magnification.abs().pow(degree) * period.validity_u * scope.tolerance).to_f64();

        let is_plain = scope.radius < period.validity_d * scope.tolerance && plain_escape >= *ESCAPE.start();
        let (centre, escape, step) = if is_plain {
            ((end.z * magnification).to_f64(), plain_escape, plain_step(formula, period))
        } else {
            let pays = radius < f64::from(end.start) * POLYNOMIAL_RADIUS_PER_STEP;
            let polynomial = reference.period.filter(|_| pays && level == levels.len())?;
            let mut escape = polynomial.reach(scope.tolerance) - radius;
            if scope.has_average {
                // A pixel leaves with |w| below about this bound. Its texture starts there, so that point must wipe it.
                escape =
                    escape.min(magnification.abs().to_f64() * WIPED_POWER.powf(f64::from(degree).recip()) - radius);
            }
            ([0.0; 2], escape, Step::Period(Box::new(polynomial)))
        };
        if radius >= LARGEST_RADIUS || escape < *ESCAPE.start() || escape.is_nan() {
            return None;
        }
        let axes = c_per_d * scope.pixel;
        let direct = Direct {
            centre,
            axes: axes.to_f64(),
            julia: None,
            step,
            round_lengths: RoundLengths::PLAIN,
            proof: None,
            escape_radius_squared: escape.min(*ESCAPE.end()).powf(2.0 / f64::from(degree)),
            multipliers: false,
            settles_rims: false,
            iterations_per_step: end.start.into(),
            tangents: scope.tangents,
            average: None,
            limit: scope.limit.div_ceil(end.start.into()) as f64,
            closeness: closeness(axes.gains()[1]),
        };
        Some(Self { direct, scale: magnification.inverse(), level: orbit.chunk_levels() + level, period: end.start })
    }
}

fn plain_step(formula: &Formula, period: &BlaStep) -> Step {
    if formula.pure_power().is_some() {
        return Step::of(formula);
    }
    let rest = period.a * (FloatExp::ONE / period.a.gain());
    Step::Lines(Program::of_period(formula.line(0), rest.to_f64()))
}
