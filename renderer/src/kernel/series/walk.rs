//! Takes a whole view down a table and along its orbit as one series, to where its pixels must part.

use super::polynomial::Series;
use crate::approx::bla::step::BlaStep;
use crate::fuel::Fuel;
use crate::kernel::route::Perturbation;
use crate::number::{FloatExp, MatrixExp};
use crate::reference::chunks::store::Chunk;

/// For a series of z² + c, in units of fuel.
const COST_PER_STEP: usize = 1000;
/// Every worker repeats the walk, so it is kept to a few milliseconds.
const MOST_STEPS: usize = 1 << 16;

pub(crate) struct Walk {
    /// In the orbit's own table, which lacks the levels within chunks.
    pub level: usize,
    pub index: usize,
    pub series: Series,
    /// Whether the series is through the orbit's first line already.
    is_past_first_line: bool,
    steps: usize,
    is_done: bool,
}

impl Walk {
    /// At the start of the orbit's coarsest level. Without a table nothing is skipped.
    pub fn new(series: Series, orbit: &Chunk) -> Self {
        let level = orbit.table.levels.len();
        Self { level, index: 0, series, is_past_first_line: false, steps: 0, is_done: level == 0 }
    }

    pub fn past_first_line(self) -> Self {
        Self { is_past_first_line: true, ..self }
    }

    /// It stays where it is.
    pub fn ended(self) -> Self {
        Self { is_done: true, ..self }
    }

    /// Walks until the series ends, which returns true, or the fuel does.
    ///
    /// It goes as a pixel would: along a level while the steps are valid for the whole view, and otherwise one level down.
    pub fn advance(&mut self, orbit: &Chunk, perturbation: &Perturbation, fuel: &mut Fuel) -> bool {
        let formula = &orbit.phase.formula;
        let cost = COST_PER_STEP * if formula.is_quadratic() { 1 } else { formula.degree() as usize };
        while !self.is_done && fuel.remains() {
            let before = self.steps;
            let has_moved = match self.level {
                0 => self.cross_points(orbit, perturbation),
                _ => self.cross_bla_step(orbit, perturbation),
            };
            fuel.burn((self.steps - before) * cost);
            if !has_moved || self.steps >= MOST_STEPS {
                self.climb(orbit);
                self.is_done = true;
            }
        }
        self.is_done
    }

    /// Crosses one BLA step, or moves to the next finer level.
    fn cross_bla_step(&mut self, orbit: &Chunk, perturbation: &Perturbation) -> bool {
        let level = &orbit.table.levels[self.level - 1];
        let [step, next, ..] = &level.steps[self.index..] else { return false };
        self.steps += 1;
        let mut largest_u = self.series.bound();
        if step.start > 0 || !self.is_past_first_line {
            largest_u = largest_u * orbit.phase.line(step.start as usize).gain_for(step.z.abs(), largest_u);
        }
        if !perturbation.admits(step, next) || largest_u >= step.validity_u * perturbation.tolerance {
            self.level -= 1;
            self.index = step.child as usize;
            return true;
        }
        let Some(series) = self.stepped(&self.series, step, level.folds.at(self.index), orbit, perturbation) else {
            return false;
        };
        self.series = series;
        self.index += 1;
        true
    }

    /// Goes from one checkpoint to the next, since pixels can start nowhere between.
    fn cross_points(&mut self, orbit: &Chunk, perturbation: &Perturbation) -> bool {
        let Some(&[start, end]) = orbit.table.checkpoints.get(self.index..self.index + 2) else { return false };
        self.steps += (end - start) as usize;
        let mut series = self.series;
        for index in start as usize..end as usize {
            if !perturbation.may_share_step(series.bound(), orbit.points[index + 1]) {
                return false;
            }
            let step = BlaStep::single(index, orbit.points[index].into());
            match self.stepped(&series, &step, orbit.folds.at(index), orbit, perturbation) {
                Some(next) => series = next,
                None => return false,
            }
        }
        self.series = series;
        self.index += 1;
        true
    }

    /// `None` where the series ends.
    #[inline]
    fn stepped(
        &self,
        series: &Series,
        step: &BlaStep,
        folded: &[FloatExp],
        orbit: &Chunk,
        perturbation: &Perturbation,
    ) -> Option<Series> {
        let next = if step.start == 0 && self.is_past_first_line {
            series.through(step.a)
        } else if orbit.phase.formula.is_quadratic() {
            let added = step.b.as_complex() * perturbation.ellipse.radius_of_c;
            series.stepped_by_square(step.z, step.a.as_complex(), added)?
        } else {
            let added = if perturbation.is_julia() { MatrixExp::ZERO } else { step.b * perturbation.ellipse.from_disc };
            series.through_line(orbit.phase.line(step.start as usize), step.z, folded)?.through(step.a).plus(added)?
        };
        (next.error <= perturbation.tolerance).then_some(next)
    }

    /// Moves to the coarsest BLA step that starts here: pixels near the reference may still cross it.
    fn climb(&mut self, orbit: &Chunk) {
        while let Some(level) = orbit.table.levels.get(self.level)
            && let Ok(index) = level.steps.binary_search_by_key(&self.index, |step| step.child as usize)
        {
            self.level += 1;
            self.index = index;
        }
    }
}
