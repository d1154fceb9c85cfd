//! Chooses the kernels that a view's pixels pass through, and their tolerances.

use std::sync::Arc;

use super::direct::Direct;
use super::rhythm::Rhythm;
use crate::number::{Wide, WideComplex};
use crate::orbit::{Anchor, Ending, Reference, Segment, Stage};
use crate::sample::ESCAPE_RADIUS;

/// From this pixel size up, a thousandth of a pixel is 16 units in the last place of an f64 near 1.
const LEAST_DIRECT_PIXEL_EXPONENT: i64 = -38;
/// An orbit that returns within this share of a pixel has a point of the set about that near.
const CYCLE_CLOSENESS: f64 = 1.0 / 16384.0;
/// In a view far wider than the set, a pixel's share would take every orbit for a cycle. So no pixel counts as larger.
const LARGEST_PIXEL_FOR_CYCLES: f64 = 0.01;
/// Offsets need an exponent of their own for pixels smaller than this…
const LEAST_PLAIN_PIXEL_EXPONENT: i64 = -900;
/// …until they have outgrown a stage whose every reach is above this.
const LEAST_PLAIN_REACH_EXPONENT: i64 = -760;
/// The renormalised loop pays only if its minibrot is at least this share of the view.
const LARGEST_RENORMALISED_RADIUS: f64 = 1e9;
/// A step of the polynomial costs several plain ones, so a short period pays only if its minibrot fills the view.
const POLYNOMIAL_RADIUS_PER_STEP: f64 = 0.25;
/// The nucleus must be within this many view radii, or the loop's rounding would outgrow the tolerance.
const FURTHEST_RENORMALISED_NUCLEUS: f64 = 3.0;
/// The escape radius squared must be well clear of the minibrot, and its square must fit an f64.
const RENORMALISED_ESCAPE: std::ops::RangeInclusive<f64> = 16.0..=1e70;

/// Whether plain f64 is too coarse for this view.
pub(crate) fn needs_reference(view: &Anchor) -> bool {
    // Far out, a count is flat at this scale.
    view.pixel.exponent < LEAST_DIRECT_PIXEL_EXPONENT && !view.centre.to_wide().is_far_out()
}

/// Whether some offsets of this view lie below the range of f64.
pub(crate) fn needs_wide_offsets(view: &Anchor) -> bool {
    view.pixel.exponent < LEAST_PLAIN_PIXEL_EXPONENT
}

fn closeness(pixel: Wide) -> f64 {
    pixel.to_f64().min(LARGEST_PIXEL_FOR_CYCLES) * CYCLE_CLOSENESS
}

/// How the pixels of one view are computed.
pub(crate) struct Route {
    /// The last kernel of every pixel.
    pub(super) direct: Direct,
    pub(super) perturbation: Option<Perturbation>,
}

/// Pixels pass through tiers from the top down. Tier 0 is plain perturbation, and tier n the table's n-th finest stage.
pub(super) struct Perturbation {
    pub reference: Arc<Reference>,
    /// The view's centre less the reference's, in pixels.
    pub shift: [f64; 2],
    pub pixel: Wide,
    pub tolerance: f64,
    pub handover: f64,
    /// The lowest tier whose offsets are wide.
    pub first_wide_tier: usize,
    pub entry: Entry,
    /// The bound on |d|.
    pub radius: Wide,
}

/// How pixels get into the stages.
pub(super) enum Entry {
    /// The whole view is inside the set.
    Trapped,
    /// One series gives the whole view a head start.
    Series,
    /// Each period is one step of w ← w² + c′, or of a polynomial near it.
    /// Afterwards δ = scale · w, at the start of `tier`.
    Renormalised { direct: Direct, scale: WideComplex, tier: usize },
}

impl Route {
    pub fn new(view: &Anchor, limit: u64, reference: Option<Arc<Reference>>) -> Self {
        let centre = reference.as_ref().map_or(&view.centre, |reference| &reference.validity.anchor.centre);
        let direct = Direct {
            centre: centre.to_wide().to_f64(),
            step: [view.pixel.to_f64(), 0.0],
            escape_radius_squared: ESCAPE_RADIUS * ESCAPE_RADIUS,
            limit: limit as f64,
            multipliers: false,
            period: None,
            rhythm: if reference.is_none() { Rhythm::of(view) } else { Rhythm::PLAIN },
            closeness: closeness(view.pixel),
        };
        Self { direct, perturbation: reference.map(|reference| Perturbation::new(view, limit, reference)) }
    }

    /// Whether inside samples should carry their cycle's multiplier.
    pub fn with_multipliers(mut self, wanted: bool) -> Self {
        self.direct.multipliers = wanted;
        if let Some(Perturbation { entry: Entry::Renormalised { direct, .. }, .. }) = &mut self.perturbation {
            direct.multipliers = wanted;
        }
        self
    }
}

impl Perturbation {
    fn new(view: &Anchor, limit: u64, reference: Arc<Reference>) -> Self {
        let anchor = &reference.validity.anchor;
        let tolerance = reference.tolerance(view);
        let first_wide_tier = if needs_wide_offsets(view) {
            let plain = |stage: &&Stage| stage.least_reach.exponent >= LEAST_PLAIN_REACH_EXPONENT;
            reference.stages.iter().take_while(plain).count().max(1)
        } else {
            usize::MAX
        };
        let mut perturbation = Self {
            shift: (view.centre.minus(&anchor.centre) * (Wide::ONE / view.pixel)).to_f64(),
            pixel: view.pixel,
            tolerance,
            handover: reference.handover(tolerance),
            first_wide_tier,
            entry: Entry::Trapped,
            radius: anchor.reach_to(view),
            reference,
        };
        if perturbation.reference.validity.ending != Ending::Trapped {
            let mut tiers = (1..=perturbation.reference.stages.len()).rev();
            let renormalised = tiers.find_map(|tier| perturbation.renormalised_entry(tier, limit));
            perturbation.entry = renormalised.unwrap_or(Entry::Series);
        }
        perturbation
    }

    /// Whether the segment is valid for every d of the view.
    #[inline(always)]
    pub fn admits(&self, segment: &Segment) -> bool {
        self.radius < segment.reach_d * self.tolerance
    }

    /// The entry for a view that holds a minibrot whose period is this tier's first segment.
    fn renormalised_entry(&self, tier: usize, limit: u64) -> Option<Entry> {
        let stages = &self.reference.stages;
        let [period, end, ..] = &stages[tier - 1].segments[..] else { return None };
        let step = period.a * period.b * self.pixel;
        let radius = period.in_minibrot_sizes(self.radius);
        let escape = period.quadratic_reach(self.tolerance);
        let (centre, escape, polynomial) = if self.admits(period) && escape >= *RENORMALISED_ESCAPE.start() {
            ((period.a * end.z).to_f64(), escape, None)
        } else {
            let pays = radius < f64::from(end.start) * POLYNOMIAL_RADIUS_PER_STEP;
            let polynomial = self.reference.period.as_ref().filter(|_| tier == stages.len() && pays)?;
            ([0.0; 2], polynomial.reach(self.tolerance) - radius, Some(Box::new(*polynomial)))
        };
        let usable = end.z.abs() < period.b.abs() * self.radius * FURTHEST_RENORMALISED_NUCLEUS
            && radius < LARGEST_RENORMALISED_RADIUS
            && escape >= *RENORMALISED_ESCAPE.start();
        usable.then(|| {
            let direct = Direct {
                centre,
                period: polynomial,
                rhythm: Rhythm::PLAIN,
                step: step.to_f64(),
                escape_radius_squared: escape.min(*RENORMALISED_ESCAPE.end()),
                multipliers: false,
                limit: limit.div_ceil(end.start.into()) as f64,
                closeness: closeness(step.abs()),
            };
            Entry::Renormalised { direct, scale: period.a.inverse(), tier }
        })
    }
}
