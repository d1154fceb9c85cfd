//! Builds a reference for z² + c in short slices: the orbit, its table, and last the period's polynomial.

use std::sync::Arc;

use super::period::{AMPLE_REACH, LARGEST_VIEW_IN_MINIBROTS, PeriodWalk};
use super::reference::{handover, tolerance};
use super::tabling::{Course, Table, Tabling};
use super::trace::{Orbit, Tracer};
use super::{Anchor, Crew, Ending, PeriodMap, Reference, Segment, Validity};
use crate::fuel::Fuel;
use crate::number::WideComplex;
use crate::{Error, SimdLevel};

impl Course for Orbit {
    type Slope = WideComplex;
    const COST_PER_POINT: usize = 150;

    fn orbit(&self) -> &Orbit {
        self
    }

    #[inline]
    fn depth(&self, index: usize) -> i64 {
        self.point(index).exponent
    }

    #[inline]
    fn grown(&self, _: usize, modulus: f64, offset: f64) -> f64 {
        offset * (2.0 * modulus + offset)
    }

    fn segment(&self, start: usize, end: usize, child: usize) -> Segment {
        Segment::of_points(self, start, end, child)
    }

    fn joined(&self, first: Segment, next: &Segment) -> Segment {
        first.then(next)
    }
}

pub(crate) struct ReferenceBuilder {
    anchor: Anchor,
    tracer: Tracer,
    /// Present once the orbit has ended.
    tabling: Option<(Ending, Tabling<WideComplex>)>,
    /// Present once the table is complete, if the period is to be walked.
    walk: Option<(Table<WideComplex>, PeriodWalk)>,
}

impl ReferenceBuilder {
    pub fn new(anchor: Anchor, limit: u64, crew: Option<Arc<Crew>>) -> Self {
        let mut tracer = Tracer::new(&anchor, limit);
        tracer.share_with(crew);
        Self { tracer, anchor, tabling: None, walk: None }
    }

    /// Steps of the orbit so far.
    pub fn length(&self) -> u64 {
        self.tracer.length()
    }

    /// Runs until the reference is complete or the fuel ends.
    pub fn advance(&mut self, level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Reference>, Error> {
        if self.tabling.is_none()
            && let Some(ending) = self.tracer.advance(level, fuel)?
        {
            let orbit = &self.tracer.orbit;
            let handover = handover(orbit.sensitivity, tolerance(self.anchor.most_pixels_reached()));
            self.tabling = Some((ending, Tabling::new(orbit, handover)));
        }
        let Some((ending, tabling)) = &mut self.tabling else { return Ok(None) };
        let ending = *ending;
        if let Some((_, walk)) = &mut self.walk {
            let Some(period) = walk.advance(&self.tracer.orbit.points, fuel) else { return Ok(None) };
            return Ok(self.walk.take().map(|(table, _)| self.finish(ending, table, Some(period))));
        }
        let Some(table) = tabling.advance(&self.tracer.orbit, fuel) else { return Ok(None) };
        let Some(walk) = self.period_walk(ending, &table) else { return Ok(Some(self.finish(ending, table, None))) };
        self.walk = Some((table, walk));
        Ok(None)
    }

    /// Worth its time only where the table cannot cross the period, and the minibrot is not a speck.
    fn period_walk(&self, ending: Ending, table: &Table<WideComplex>) -> Option<PeriodWalk> {
        let period = table.stages.last()?.segments[0];
        let reach = period.quadratic_reach(tolerance(self.anchor.most_pixels_reached()));
        let is_needed =
            reach < AMPLE_REACH && period.in_minibrot_sizes(self.anchor.least_radius()) < LARGEST_VIEW_IN_MINIBROTS;
        PeriodWalk::new(2, period.a, period.b).filter(|_| is_needed && matches!(ending, Ending::Periodic { .. }))
    }

    fn finish(&mut self, ending: Ending, table: Table<WideComplex>, period: Option<PeriodMap>) -> Reference {
        let length = self.length();
        Reference {
            validity: Validity { anchor: self.anchor.clone(), ending, length, lead: length },
            points: std::mem::take(&mut self.tracer.orbit.points),
            checkpoints: table.checkpoints,
            stages: table.stages,
            period,
            sensitivity: self.tracer.orbit.sensitivity,
        }
    }
}
