//! A finished reference: an orbit for each phase of the formula, with the tables that pixels cross them by.

use serde::{Deserialize, Serialize};

use super::anchor::{Anchor, Validity};
use super::chunks::store::{CHUNK_LEVELS, Chunk, Chunks};
use super::records::Record;
use super::tolerance::{handover, largest_tolerance, least_plain_exponent, tolerance};
use crate::Formula;
use crate::approx::bla::level::BlaLevel;
use crate::approx::higher_order::tree::HigherOrderBla;
use crate::approx::period_polynomial::PeriodMap;
use crate::interior::component::Component;
use crate::number::FloatExp;

#[derive(Serialize, Deserialize)]
pub(crate) struct Reference {
    pub validity: Validity,
    /// The orbit of 0 from each line on, and then for a Julia set the orbit of the view's centre. All have the same
    /// number of levels. An interior view has none.
    pub orbits: Vec<PhaseOrbit>,
    /// The parts of the view that are proven to be inside the set.
    pub components: Vec<Component>,
    /// Those that might be.
    #[serde(skip)]
    pub untried: Vec<Record>,
    /// Present if the orbit is the period of a shallow minibrot of zᵖ + c, and the view is near enough to it.
    pub period: Option<PeriodMap>,
    /// The furthest nucleus that an orbit ends at.
    pub nucleus_distance: FloatExp,
    /// That of the most sensitive orbit.
    pub sensitivity: f64,
}

/// One orbit with its tables. Level 0 is plain perturbation, and level n the n-th finest of BLA steps.
#[derive(Serialize, Deserialize)]
pub(crate) struct PhaseOrbit {
    /// All of it as one chunk. Where there are `chunks`, this has only the levels above theirs, the finest of which has
    /// one BLA step for each chunk.
    pub whole: Chunk,
    /// Present if the orbit is too long to keep.
    pub chunks: Option<Chunks>,
    /// Present if the view's pixels are quicker with it.
    pub higher_order: Option<HigherOrderBla>,
}

impl PhaseOrbit {
    /// The levels of BLA steps that lie within its chunks.
    pub fn chunk_levels(&self) -> usize {
        if self.chunks.is_some() { CHUNK_LEVELS } else { 0 }
    }

    /// The level whose single BLA step spans the orbit.
    pub fn top_level(&self) -> usize {
        self.chunk_levels() + self.whole.table.levels.len()
    }

    /// The node of its higher-order steps at an index of a level.
    pub fn node_at(&self, level: usize, index: usize) -> Option<usize> {
        let (higher_order, table) = (self.higher_order.as_ref()?, &self.whole.table);
        let point = if level == 0 { table.checkpoints[index] } else { table.levels[level - 1].steps[index].start };
        higher_order.node_at(point)
    }

    /// How many of the finest levels have no validity radius below this exponent.
    fn plain_levels(&self, least: i64) -> usize {
        let is_plain = |level: &&BlaLevel| level.least_validity.exponent >= least;
        match self.whole.table.levels.iter().take_while(is_plain).count() {
            0 => 0,
            count => self.chunk_levels() + count,
        }
    }
}

impl Reference {
    #[inline(always)]
    pub fn formula(&self) -> &Formula {
        &self.validity.anchor.fractal.formula
    }

    /// The number of the orbit that pixels start on.
    pub fn centre_orbit(&self) -> usize {
        if self.validity.anchor.fractal.julia.is_some() { self.orbits.len() - 1 } else { 0 }
    }

    /// The relative error allowed in the offsets of `view`.
    pub fn tolerance(&self, view: &Anchor) -> f64 {
        let anchor = &self.validity.anchor;
        // After wrapping, an offset is measured from the nucleus.
        let reach = anchor.reach_to(view).max(self.nucleus_distance);
        let tolerance = tolerance((reach / view.pixel).to_f64());
        if self.formula().most_folds() > 0 { tolerance.min(largest_tolerance(anchor)) } else { tolerance }
    }

    pub fn handover(&self, tolerance: f64) -> f64 {
        handover(&self.validity.anchor.fractal, self.sensitivity, tolerance)
    }

    /// Gives each orbit its tree, or with none, takes them away.
    pub fn set_higher_order(&mut self, trees: Vec<HigherOrderBla>) {
        let mut trees = trees.into_iter();
        for orbit in &mut self.orbits {
            orbit.higher_order = trees.next();
        }
    }

    /// How many of the finest levels pass on only offsets that f64 can hold from there on, on any orbit.
    pub fn plain_levels(&self) -> usize {
        let least = least_plain_exponent(&self.validity.anchor.fractal);
        self.orbits.iter().map(|orbit| orbit.plain_levels(least)).min().unwrap_or(0)
    }

    /// Whether its checkpoints lie so close that small offsets had better pass them by, as at high powers.
    pub fn has_dense_checkpoints(&self) -> bool {
        self.orbits
            .iter()
            .map(|orbit| &orbit.whole.table)
            .any(|table| table.levels.first().is_some_and(|finest| table.checkpoints.len() > 2 * finest.steps.len()))
    }
}
