//! Builds a reference in short slices: its orbits, then their tables, and last the period's polynomial.

use std::sync::Arc;

use super::anchor::{Anchor, Ending, REUSE_ZOOM, Validity};
use super::bignum::helper::Helper;
use super::finished::{PhaseOrbit, Reference};
use super::orbit_builder::{OrbitBuilder, Switches};
use super::tolerance::{handover, largest_tolerance, least_plain_exponent, least_tolerance};
use super::tracer::{NUCLEUS_REACH, SHRINKAGE_BITS, Tracer, working_bits};
use crate::approx::bla::builder::TableRules;
use crate::approx::period_polynomial::{PeriodMap, PeriodWalk};
use crate::fuel::Fuel;
use crate::number::FloatExp;
use crate::{Error, SimdLevel};

/// A Julia set's pixels pass 0 with at most this size, for the sake of the orbits' precision.
const LARGEST_PIXEL_AT_ZERO: f64 = 1e-3;

pub(crate) struct ReferenceBuilder {
    anchor: Anchor,
    limit: u64,
    helper: Option<Arc<Helper>>,
    switches: Switches,
    /// That of the view's centre is the first. All but the last have ended.
    builders: Vec<OrbitBuilder>,
    is_traced: bool,
    /// Those that have their tables.
    orbits: Vec<PhaseOrbit>,
    walk: Option<PeriodWalk>,
}

impl ReferenceBuilder {
    pub fn new(switches: Switches, anchor: Anchor, limit: u64, helper: Option<Arc<Helper>>) -> Self {
        let builders = vec![OrbitBuilder::of_centre(&anchor, limit, switches)];
        Self { anchor, limit, helper, switches, builders, is_traced: false, orbits: Vec::new(), walk: None }
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn has_interpolations(&self) -> bool {
        self.builders.iter().flat_map(|builder| &builder.interpolations).any(|planner| planner.are_in_use())
    }

    /// Steps of the orbits so far.
    pub fn length(&self) -> u64 {
        self.builders.iter().map(OrbitBuilder::length).sum()
    }

    /// Runs until the reference is complete or the fuel ends.
    pub fn advance(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Reference>, Error> {
        while !self.is_traced {
            let builder = self.builders.last_mut().expect("there is always the centre's");
            builder.tracer.share_with(self.helper.clone());
            let Some(ending) = builder.trace(&self.anchor, simd_level, fuel)? else { return Ok(None) };
            self.after_orbit(ending);
        }
        if self.centre_ending().is_interior() {
            return Ok(Some(self.finish(None)));
        }
        // The checkpoints depend on the sensitivity of all orbits, so no table is built before the last has ended.
        let rules = self.table_rules();
        while let Some(builder) = self.builders.get_mut(self.orbits.len()) {
            let Some(orbit) = builder.tabulate(rules, fuel) else { return Ok(None) };
            self.orbits.push(orbit);
        }
        if self.walk.is_none() {
            self.walk = self.period_walk();
        }
        let Some(walk) = &mut self.walk else { return Ok(Some(self.finish(None))) };
        Ok(walk.advance(&self.orbits[0].whole.points, fuel).map(|period| self.finish(Some(period))))
    }

    fn is_julia(&self) -> bool {
        self.anchor.fractal.julia.is_some()
    }

    fn centre_ending(&self) -> Ending {
        self.builders[0].ending.expect("it has been traced")
    }

    /// Starts the next orbit, if there is one.
    fn after_orbit(&mut self, ending: Ending) {
        let count = self.builders.len();
        if ending.is_interior() && count > 1 {
            // Its pixels start over from there with offsets small enough to stay on the cycle.
            self.builders[count - 1].cut_at_last_dip();
        }
        self.is_traced = count == self.anchor.fractal.orbit_count() || self.centre_ending().is_interior();
        if !self.is_traced {
            let (disc, first_line) = match self.is_julia() {
                true => (self.disc_of_constant(&self.builders[0].tracer), count - 1),
                false => (self.anchor.clone(), count),
            };
            self.builders.push(OrbitBuilder::of_zero(&disc, first_line as u64, self.limit, self.switches));
        }
    }

    /// One step after passing 0, a Julia set's pixels lie about c, as if they were values of c themselves.
    fn disc_of_constant(&self, centre: &Tracer) -> Anchor {
        let Anchor { fractal, radius, pixel, .. } = &self.anchor;
        // Pixels leave the centre's orbit at its end, or at a dip that the view's image has reached.
        let magnification = centre.slope().least_gain().min(centre.deepest_dip() / *radius);
        let least = *pixel * FloatExp::power_of_two(-SHRINKAGE_BITS);
        let at_zero = (magnification * *pixel * REUSE_ZOOM.recip()).max(least).min(LARGEST_PIXEL_AT_ZERO.into());
        let degree = fractal.formula.degree();
        let (radius, pixel) = ((at_zero * 2.0).pow(degree), at_zero.pow(degree));
        let centre = fractal.constant(working_bits(pixel) as usize).expect("it is a Julia set");
        Anchor { fractal: fractal.clone(), centre, radius, pixel }
    }

    fn sensitivity(&self) -> f64 {
        self.builders.iter().map(|builder| builder.tracer.sensitivity).fold(1.0, f64::max)
    }

    fn table_rules(&self) -> TableRules {
        let (anchor, fractal) = (&self.anchor, &self.anchor.fractal);
        TableRules {
            handover: handover(fractal, self.sensitivity(), least_tolerance(anchor)),
            tolerance: largest_tolerance(anchor),
            least_clearance: anchor.may_need_floatexp().then(|| least_plain_exponent(fractal)),
        }
    }

    fn period_walk(&self) -> Option<PeriodWalk> {
        let PhaseOrbit { whole, chunks: None, .. } = &self.orbits[0] else { return None };
        if self.is_julia() || !matches!(self.centre_ending(), Ending::Periodic { .. }) {
            return None;
        }
        PeriodWalk::if_worthwhile(&self.anchor, &whole.table.levels.last()?.steps[0], whole.points.len())
    }

    fn validity(&self) -> Validity {
        let ending = self.centre_ending();
        let is_cut_short = self.builders.iter().any(|builder| builder.ending == Some(Ending::Limit));
        let length = self.builders.iter().map(OrbitBuilder::length).fold(0, u64::max);
        // A Julia set's view that holds a point by 0 goes on along the orbit of 0.
        let goes_on = self.is_julia() && matches!(ending, Ending::Periodic { .. });
        Validity {
            anchor: self.anchor.clone(),
            ending: if is_cut_short { Ending::Limit } else { ending },
            length,
            lead: if goes_on { length } else { self.builders[0].length() },
        }
    }

    fn finish(&mut self, period: Option<PeriodMap>) -> Reference {
        let mut orbits = std::mem::take(&mut self.orbits);
        let top_level = orbits.iter().map(PhaseOrbit::top_level).fold(0, usize::max);
        for orbit in &mut orbits {
            orbit.whole.table.set_level_count(top_level - orbit.chunk_levels());
        }
        if self.is_julia() && !orbits.is_empty() {
            orbits.rotate_left(1);
        }
        let mut nucleus_distance = FloatExp::ZERO;
        for builder in &self.builders {
            if let Some(Ending::Periodic { nucleus_distance: own }) = builder.ending {
                nucleus_distance = nucleus_distance.max(own);
            }
        }
        let centre = &mut self.builders[0];
        let proofs = centre.proofs.take();
        let untried = proofs.iter().flat_map(|proofs| proofs.untried(&self.anchor, &centre.tracer, centre.ending));
        Reference {
            untried: untried.collect(),
            components: proofs.map(|proofs| proofs.components).unwrap_or_default(),
            validity: self.validity(),
            orbits,
            period,
            nucleus_distance: nucleus_distance.min(self.anchor.radius * NUCLEUS_REACH),
            sensitivity: self.sensitivity(),
        }
    }
}
