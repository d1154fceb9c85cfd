//! Chooses the kernels that a view's pixels pass through, and their tolerances.

use std::sync::Arc;

use super::channels::orbit_average::{OrbitAverage, UNSEEN_OFFSET};
use super::direct::proof::Proof;
use super::direct::renormalised::{Renormalised, Scope};
use super::direct::round_lengths::RoundLengths;
use super::direct::setup::{Direct, Step, closeness};
use super::inside::distance::InsideDistance;
use super::lanes::channel_columns;
use super::sensitivity::is_too_sensitive;
use crate::accelerator::Accelerator;
use crate::approx::bla::step::BlaStep;
use crate::approx::higher_order::step::Allowance;
use crate::channels::{InsideMeasure, WantedChannels};
use crate::number::{ComplexExp, FloatExp, MatrixExp};
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::finished::Reference;
use crate::sample::ESCAPE_RADIUS;
use crate::view::Axes;

/// From this pixel size up, a thousandth of a pixel is 16 units in the last place of an f64 near 1.
const LEAST_DIRECT_PIXEL_EXPONENT: i64 = -38;
/// Of a Julia set's pixels, hardly one is nearer to a point that maps to 0 than this many pixels, by its own gain…
const NEAREST_PASS_IN_PIXELS: f64 = 4.0;
/// …and f64 can tell those apart afterwards, if they land at least this far from c.
const LEAST_DIRECT_LANDING_EXPONENT: i64 = -40;
/// In a view this many times wider than the reference's own, terms that have underflowed in its higher-order steps
/// could matter.
const WIDEST_FOR_HIGHER_ORDER: f64 = 1e9;
/// An orbit in f64 need not repeat more closely than this.
const LEAST_CLOSENESS: f64 = 4.0 * f64::EPSILON;

/// How near to c a Julia set's pixels come, one step after passing 0.
fn landing(view: &Anchor) -> FloatExp {
    (view.pixel * NEAREST_PASS_IN_PIXELS).min(FloatExp::ONE).pow(view.fractal.formula.degree())
}

/// Whether plain f64 is too coarse for this view.
pub(crate) fn needs_reference(view: &Anchor) -> bool {
    // A typed formula's kernels trace their own.
    if view.fractal.formula.is_typed() {
        return false;
    }
    let is_fine = view.pixel.exponent < LEAST_DIRECT_PIXEL_EXPONENT
        || landing(view).exponent < LEAST_DIRECT_LANDING_EXPONENT && view.fractal.has_sensitive_core()
        || is_too_sensitive(view);
    // Far out, a count is flat at this scale.
    is_fine && !view.centre.to_floatexp().is_far_out()
}

/// How the pixels of one view are computed.
pub(crate) struct Route {
    /// The last kernel of every pixel.
    pub(crate) direct: Direct,
    pub(crate) perturbation: Option<Perturbation>,
    pub(crate) inside_distance: Option<InsideDistance>,
    /// Whether Newton's method is tried on pixels that reach the limit, in a loop that has their c to within a pixel.
    pub(crate) seeks_cycles: bool,
    pub(crate) wanted_channels: WantedChannels,
    /// The number of lines in the formula.
    pub(crate) lines: usize,
}

/// Pixels pass through levels from the top down. Level 0 is plain perturbation, and level n the BLA table's n-th finest.
pub(crate) struct Perturbation {
    pub reference: Arc<Reference>,
    /// The view's centre less the reference's, in pixels.
    pub shift: [f64; 2],
    /// The change of c from one pixel to the next: zero in a Julia set.
    pub pixel: FloatExp,
    /// The bound on the change of c over the view.
    pub radius: FloatExp,
    pub ellipse: Ellipse,
    pub tolerance: f64,
    pub handover: f64,
    /// The lowest level whose offsets are floatexp.
    pub first_floatexp_level: usize,
    /// Present if pixels take the reference's higher-order steps.
    pub higher_order_allowance: Option<Allowance>,
    takes_bla: bool,
    pub coasts: bool,
    pub entry: Entry,
    pub tangents: usize,
    /// With c, which is all but the same for every pixel.
    pub average: Option<(OrbitAverage, [f64; 2])>,
}

/// An ellipse about the reference's centre that holds the view, and is a disc on the screen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ellipse {
    /// From the unit disc to offsets in the plane.
    pub from_disc: MatrixExp,
    /// From offsets in pixels to the unit disc.
    pub to_disc: MatrixExp,
    /// The bound on the change of c over it: zero in a Julia set.
    pub radius_of_c: FloatExp,
}

/// How pixels get into the levels.
pub(crate) enum Entry {
    /// The whole view is inside the set.
    Interior {
        multiplier: f64,
    },
    /// By series approximation: one polynomial gives every pixel its offset.
    Series,
    Renormalised(Box<Renormalised>),
}

impl Route {
    /// `axes` are in the pixels of `view`.
    pub fn new(
        view: &Anchor,
        axes: Axes,
        limit: u64,
        wanted_channels: WantedChannels,
        reference: Option<Arc<Reference>>,
    ) -> Self {
        let centre = reference.as_ref().map_or(&view.centre, |reference| &reference.validity.anchor.centre);
        let (formula, julia, pixel) = (&view.fractal.formula, view.fractal.plain_constant(), view.pixel.to_f64());
        let after_landing = if julia.is_some() { closeness(landing(view)).max(LEAST_CLOSENESS) } else { f64::INFINITY };
        let closeness = closeness(view.pixel).min(after_landing);
        let direct = Direct {
            centre: centre.to_floatexp().to_f64(),
            axes: [[pixel, 0.0], [0.0, pixel]],
            julia,
            step: Step::of(formula),
            escape_radius_squared: ESCAPE_RADIUS * ESCAPE_RADIUS,
            limit: limit as f64,
            multipliers: false,
            settles_rims: julia.is_none() && wanted_channels.inside == Some(InsideMeasure::Multiplier),
            iterations_per_step: 1.0,
            round_lengths: if reference.is_none() && view.fractal.is_mandelbrot() {
                RoundLengths::of(view)
            } else {
                RoundLengths::PLAIN
            },
            proof: Proof::for_view(view, reference.is_some(), closeness),
            closeness,
            tangents: usize::from(wanted_channels.slope) * if formula.is_analytic() { 1 } else { 2 },
            average: wanted_channels.averaging.and_then(|averaging| OrbitAverage::new(averaging, formula.degree())),
        };
        let perturbation = reference.map(|reference| Perturbation::new(view, axes, limit, &direct, reference));
        let inside_distance =
            (wanted_channels.inside == Some(InsideMeasure::Distance)).then(|| InsideDistance::new(formula));
        let seeks_cycles = direct.settles_rims && formula.pure_power().is_some();
        Self { direct, perturbation, inside_distance, seeks_cycles, wanted_channels, lines: formula.lines().len() }
    }

    /// The columns that its pixels carry for their channels. Those of a texture wait for their first snapshots.
    pub(crate) fn channel_columns(&self, has_snapshots: bool) -> u64 {
        let are_floatexp = self.perturbation.as_ref().is_some_and(|it| it.first_floatexp_level < usize::MAX);
        channel_columns(self.direct.tangents, are_floatexp, has_snapshots && self.direct.average.is_some())
    }

    pub(crate) fn without_higher_order(mut self) -> Self {
        if let Some(perturbation) = &mut self.perturbation {
            perturbation.higher_order_allowance = None;
        }
        self
    }

    /// Whether inside samples should carry their cycle's multiplier.
    pub fn with_multipliers(mut self, wanted: bool) -> Self {
        self.direct.multipliers = wanted;
        if let Some(Perturbation { entry: Entry::Renormalised(entry), .. }) = &mut self.perturbation {
            entry.direct.multipliers = wanted;
        }
        self
    }
}

impl Ellipse {
    fn new(view: &Anchor, axes: Axes, shift: [f64; 2]) -> Self {
        let axes = MatrixExp::new([axes.right, axes.up], 0);
        let to_screen = axes.inverse().expect("a stretch is limited");
        let radius = view.radius / view.pixel / axes.area() + (to_screen * ComplexExp::from(shift)).abs();
        let from_disc = axes * (radius * view.pixel);
        let radius_of_c = if view.fractal.julia.is_some() { FloatExp::ZERO } else { from_disc.gain() };
        Self { from_disc, to_disc: to_screen * (FloatExp::ONE / radius), radius_of_c }
    }
}

impl Perturbation {
    fn new(view: &Anchor, axes: Axes, limit: u64, direct: &Direct, reference: Arc<Reference>) -> Self {
        let (anchor, ending) = (&reference.validity.anchor, reference.validity.ending);
        let tolerance = reference.tolerance(view);
        let shift = (view.centre.minus(&anchor.centre) * (FloatExp::ONE / view.pixel)).to_f64();
        let moves_c = view.fractal.julia.is_none();
        let widening = (anchor.reach_to(view) / anchor.radius).to_f64();
        let (tangents, has_average) = (direct.tangents, direct.average.is_some());
        let takes_higher_order = reference.orbits.first().is_some_and(|orbit| orbit.higher_order.is_some())
            && widening < WIDEST_FOR_HIGHER_ORDER
            && !view.needs_floatexp();
        // Only a formula that keeps angles is bound by its BLA steps' matrices beyond a fold. In z² + c, offsets that
        // are small enough to coast are too few to repay another pass.
        let may_coast = reference.formula().is_conformal() && !view.fractal.is_mandelbrot();
        let mut perturbation = Self {
            higher_order_allowance: takes_higher_order.then(|| Allowance::new(tolerance, widening)),
            takes_bla: Accelerator::Bla.is_on() || view.needs_floatexp(),
            coasts: may_coast && reference.has_dense_checkpoints() && Accelerator::Coasting.is_on(),
            shift,
            pixel: if moves_c { view.pixel } else { FloatExp::ZERO },
            radius: if moves_c { anchor.reach_to(view) } else { FloatExp::ZERO },
            ellipse: Ellipse::new(view, axes, shift),
            tolerance,
            handover: reference.handover(tolerance),
            first_floatexp_level: if view.needs_floatexp() { reference.plain_levels().max(1) } else { usize::MAX },
            entry: Entry::Series,
            tangents,
            average: direct.average.map(|average| (average, direct.julia.unwrap_or(direct.centre))),
            reference,
        };
        if let Ending::Interior { multiplier } = ending {
            perturbation.entry = Entry::Interior { multiplier };
        } else {
            let scope =
                Scope { pixel: view.pixel, radius: perturbation.radius, tolerance, limit, tangents, has_average };
            let renormalised = moves_c.then(|| Renormalised::of(&perturbation.reference, scope)).flatten();
            perturbation.entry = renormalised.map(Box::new).map_or(Entry::Series, Entry::Renormalised);
        }
        perturbation
    }

    /// Whether all pixels have the same c.
    pub fn is_julia(&self) -> bool {
        self.reference.validity.anchor.fractal.julia.is_some()
    }

    /// Whether the BLA step is valid for every d of the view. A texture needs the last steps before an escape one by
    /// one.
    #[inline(always)]
    pub fn admits(&self, bla_step: &BlaStep, next: &BlaStep) -> bool {
        self.takes_bla
            && self.radius < bla_step.validity_d * self.tolerance
            && !(self.average.is_some() && next.z.is_far_out())
    }

    /// Whether a series may take offsets up to `bound` through a single step, which leads to the point `next`.
    pub fn may_share_step(&self, bound: FloatExp, next: [f64; 2]) -> bool {
        self.average.is_none() || (bound.to_f64() < UNSEEN_OFFSET && !ComplexExp::from(next).is_far_out())
    }
}
