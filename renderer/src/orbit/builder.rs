//! Builds a reference in short slices: the orbit, the table stage by stage, and last the period's polynomial.

use super::grouping::{Depths, Grouping};
use super::period::PeriodWalk;
use super::reference::{handover, tolerance};
use super::trace::Tracer;
use super::{Anchor, Ending, PeriodMap, Reference, Segment, Stage, Validity, checkpoints};
use crate::fuel::Fuel;
use crate::number::WideComplex;
use crate::{Error, SimdLevel};

/// In units of fuel.
const COST_PER_POINT: usize = 150;
const COST_PER_JOIN: usize = 600;
/// A table that crosses a period for offsets of this many minibrot sizes needs no polynomial.
const AMPLE_REACH: f64 = 1e3;
/// In a view of this many minibrot sizes, too few pixels stay for a second period.
const LARGEST_VIEW_IN_MINIBROTS: f64 = 1e3;

/// A stage under construction.
struct Draft {
    grouping: Grouping,
    stage: Stage,
    depths: Depths,
    /// The first point, or finer segment, that is not yet in a segment.
    next: usize,
}

impl Draft {
    fn new(grouping: Grouping) -> Self {
        Self { grouping, stage: Stage::new(), depths: Depths::default(), next: 0 }
    }

    fn push(&mut self, segment: Segment, end: usize) {
        debug_assert!(end > self.next, "a segment is not empty");
        if self.next > 0 {
            self.depths.add(segment.z.exponent);
        }
        self.stage.push(segment);
        self.next = end;
    }
}

pub(crate) struct ReferenceBuilder {
    anchor: Anchor,
    tracer: Tracer,
    /// Present once the orbit has ended.
    table: Option<(Ending, Draft)>,
    checkpoints: Vec<u32>,
    stages: Vec<Stage>,
    /// Present once the table is complete, if it is needed.
    walk: Option<PeriodWalk>,
}

impl ReferenceBuilder {
    pub fn new(anchor: Anchor, limit: u64) -> Self {
        Self {
            tracer: Tracer::new(&anchor, limit),
            anchor,
            table: None,
            checkpoints: Vec::new(),
            stages: Vec::new(),
            walk: None,
        }
    }

    /// Steps of the orbit so far.
    pub fn length(&self) -> u64 {
        self.tracer.orbit.len() as u64
    }

    /// Runs until the reference is complete or the fuel ends.
    ///
    /// ```text
    /// trace the orbit
    /// until a stage has a single segment:
    ///     cut the points, or the last stage's segments, into groups at their dips, and join each group into a segment
    ///     close the stage with a segment of no length
    /// walk the period, if it needs a polynomial
    /// ```
    pub fn advance(&mut self, level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Reference>, Error> {
        if self.table.is_none() {
            let ending = self.tracer.advance(level, fuel)?;
            self.table = ending.map(|ending| (ending, Draft::new(Grouping::of_points(&self.tracer.orbit.depths))));
        }
        let Some((ending, draft)) = &mut self.table else { return Ok(None) };
        let orbit = &self.tracer.orbit;
        if let Some(walk) = &mut self.walk {
            let ending = *ending;
            return Ok(walk.advance(&orbit.points, fuel).map(|period| self.finish(ending, Some(period))));
        }
        let handover = handover(orbit.sensitivity, tolerance(self.anchor.most_pixels_reached()));
        while fuel.remains() {
            let (start, count) = (draft.next, self.stages.last().map_or(orbit.len(), Stage::len));
            if start == count {
                let child = if self.stages.is_empty() { self.checkpoints.len() } else { count };
                draft.stage.segments.push(Segment::of_points(orbit, orbit.len(), orbit.len(), child));
                let coarser = Draft::new(Grouping::of_segments(&draft.depths));
                self.stages.push(std::mem::replace(draft, coarser).stage);
                if self.stages.last().is_some_and(|stage| stage.len() == 1) {
                    let ending = *ending;
                    self.walk = self.period_walk(ending);
                    return Ok(self.walk.is_none().then(|| self.finish(ending, None)));
                }
            } else if let Some(Stage { segments, .. }) = self.stages.last() {
                let end = draft.grouping.group_end(start, count, |index| segments[index].z.exponent);
                let first = Segment { child: start as u32, ..segments[start] };
                draft.push(segments[start + 1..end].iter().fold(first, Segment::then), end);
                fuel.burn((end - start) * COST_PER_JOIN);
            } else {
                let exponent = |index| WideComplex::from(orbit.points[index]).exponent;
                let end = draft.grouping.group_end(start, count, exponent);
                draft.push(Segment::of_points(orbit, start, end, self.checkpoints.len()), end);
                checkpoints::extend(&mut self.checkpoints, orbit, start, end, handover);
                fuel.burn((end - start) * COST_PER_POINT);
            }
        }
        Ok(None)
    }

    /// Worth its time only where the table cannot cross the period, and the minibrot is not a speck.
    fn period_walk(&self, ending: Ending) -> Option<PeriodWalk> {
        let period = self.stages.last()?.segments[0];
        let reach = period.quadratic_reach(tolerance(self.anchor.most_pixels_reached()));
        let is_needed =
            reach < AMPLE_REACH && period.in_minibrot_sizes(self.anchor.least_radius()) < LARGEST_VIEW_IN_MINIBROTS;
        PeriodWalk::new(period).filter(|_| is_needed && matches!(ending, Ending::Periodic { .. }))
    }

    fn finish(&mut self, ending: Ending, period: Option<PeriodMap>) -> Reference {
        let length = self.length();
        self.checkpoints.push(length as u32);
        Reference {
            validity: Validity { anchor: self.anchor.clone(), ending, length, lead: length },
            points: std::mem::take(&mut self.tracer.orbit.points),
            checkpoints: std::mem::take(&mut self.checkpoints),
            stages: std::mem::take(&mut self.stages),
            period,
            sensitivity: self.tracer.orbit.sensitivity,
        }
    }
}
