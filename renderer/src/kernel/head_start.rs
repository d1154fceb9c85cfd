//! Takes a whole view down the table and along the orbit as one series, to where its pixels must part.

use std::sync::{Arc, Weak};

use super::route::Perturbation;
use super::series::Series;
use crate::fuel::Fuel;
use crate::number::{Wide, WideComplex};
use crate::orbit::Reference;

/// In units of fuel.
const COST_PER_STEP: usize = 1000;
/// Every worker repeats the walk, so it is kept to a few milliseconds.
const MOST_STEPS: usize = 1 << 16;

pub(super) struct HeadStart {
    /// All that the walk depends on. The reference is not kept alive for this.
    reference: Weak<Reference>,
    radius: Wide,
    tolerance: f64,

    pub tier: usize,
    pub index: usize,
    pub series: Series,
    steps: usize,
    is_done: bool,
}

impl HeadStart {
    pub fn new(view: &Perturbation) -> Self {
        let tier = view.reference.stages.len();
        Self {
            reference: Arc::downgrade(&view.reference),
            radius: view.radius,
            tolerance: view.tolerance,
            tier,
            index: 0,
            series: Series::zero(),
            steps: 0,
            // Without a table nothing is skipped.
            is_done: tier == 0,
        }
    }

    pub fn is_for(&self, view: &Perturbation) -> bool {
        self.reference.as_ptr() == Arc::as_ptr(&view.reference)
            && self.radius == view.radius
            && self.tolerance == view.tolerance
    }

    /// Walks until the series ends, which returns true, or the fuel does.
    ///
    /// It goes as a pixel would: along a tier while the whole view is within reach, and otherwise one tier down.
    pub fn advance(&mut self, view: &Perturbation, fuel: &mut Fuel) -> bool {
        while !self.is_done && fuel.remains() {
            let before = self.steps;
            let moved = if self.tier == 0 { self.cross_points(view) } else { self.cross_segment(view) };
            fuel.burn((self.steps - before) * COST_PER_STEP);
            if moved.is_none() || self.steps >= MOST_STEPS {
                self.climb(&view.reference);
                self.is_done = true;
            }
        }
        self.is_done
    }

    /// Crosses one segment, or moves to the next finer stage.
    fn cross_segment(&mut self, view: &Perturbation) -> Option<()> {
        let [segment, _, ..] = &view.reference.stages[self.tier - 1].segments[self.index..] else { return None };
        self.steps += 1;
        if view.admits(segment) && self.series.squared_bound(segment.z) < segment.reach_u * self.tolerance {
            self.accept(self.series.stepped(segment.z, segment.a, segment.b * self.radius)?)
        } else {
            self.tier -= 1;
            self.index = segment.child as usize;
            Some(())
        }
    }

    /// Goes from one checkpoint to the next, since pixels can start nowhere between.
    fn cross_points(&mut self, view: &Perturbation) -> Option<()> {
        let &[start, end, ..] = &view.reference.checkpoints[self.index..] else { return None };
        let points = &view.reference.points[start as usize..end as usize];
        self.steps += points.len();
        let (one, radius) = (WideComplex::ONE, WideComplex::ONE * self.radius);
        self.accept(points.iter().try_fold(self.series, |series, &z| series.stepped(z.into(), one, radius))?)
    }

    fn accept(&mut self, series: Series) -> Option<()> {
        (series.error <= self.tolerance).then_some(())?;
        self.series = series;
        self.index += 1;
        Some(())
    }

    /// Moves to the coarsest segment that starts here: pixels near the reference may still cross it.
    fn climb(&mut self, reference: &Reference) {
        while let Some(stage) = reference.stages.get(self.tier)
            && let Ok(index) = stage.segments.binary_search_by_key(&self.index, |segment| segment.child as usize)
        {
            self.tier += 1;
            self.index = index;
        }
    }
}
