//! Builds an orbit's skip table, stage by stage, in short slices.

use serde::{Deserialize, Serialize};

use super::checkpoints;
use super::grouping::{Depths, Grouping};
use super::table::{Segment, Stage};
use super::trace::Orbit;
use crate::fuel::Fuel;

/// In units of fuel.
const COST_PER_JOIN: usize = 600;

/// An orbit with the steps that lead along it.
pub(super) trait Course {
    type Slope: Copy;
    /// Work for each point of the finest stage, in units of fuel.
    const COST_PER_POINT: usize;

    fn orbit(&self) -> &Orbit;
    /// The exponent of the offsets that cannot pass this point linearly. Stages are cut where it is lowest.
    fn depth(&self, index: usize) -> i64;
    /// The same for the finest stage, which may need more cuts.
    fn finest_depth(&self, index: usize) -> i64 {
        self.depth(index)
    }
    /// A bound on an offset, one step after a point of this modulus.
    fn grown(&self, index: usize, modulus: f64, offset: f64) -> f64;
    fn segment(&self, start: usize, end: usize, child: usize) -> Segment<Self::Slope>;
    fn joined(&self, first: Segment<Self::Slope>, next: &Segment<Self::Slope>) -> Segment<Self::Slope>;
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Table<M> {
    /// Indices at which plain perturbation tests its pixels, from 0 to the last point.
    pub checkpoints: Vec<u32>,
    /// From the finest to one that spans the orbit in a single segment.
    pub stages: Vec<Stage<M>>,
}

/// A stage under construction.
struct Draft<M> {
    grouping: Grouping,
    stage: Stage<M>,
    depths: Depths,
    /// The first point, or finer segment, that is not yet in a segment.
    next: usize,
}

impl<M> Draft<M> {
    fn new(grouping: Grouping) -> Self {
        Self { grouping, stage: Stage::new(), depths: Depths::default(), next: 0 }
    }

    fn push(&mut self, course: &impl Course, segment: Segment<M>, end: usize) {
        debug_assert!(end > self.next, "a segment is not empty");
        if self.next > 0 {
            self.depths.add(course.depth(segment.start as usize));
        }
        self.stage.push(segment);
        self.next = end;
    }
}

pub(super) struct Tabling<M> {
    handover: f64,
    draft: Draft<M>,
    checkpoints: Vec<u32>,
    stages: Vec<Stage<M>>,
}

impl<M: Copy> Tabling<M> {
    /// For pixels that leave the orbit with offsets of `handover` at most.
    pub fn new(orbit: &Orbit, handover: f64) -> Self {
        let draft = Draft::new(Grouping::of_points(&orbit.depths));
        Self { handover, draft, checkpoints: Vec::new(), stages: Vec::new() }
    }

    /// Runs until the table is complete or the fuel ends.
    ///
    /// ```text
    /// until a stage has a single segment:
    ///     cut the points, or the last stage's segments, into groups at their dips, and join each group into a segment
    ///     close the stage with a segment of no length
    /// ```
    pub fn advance<C: Course<Slope = M>>(&mut self, course: &C, fuel: &mut Fuel) -> Option<Table<M>> {
        let Self { handover, draft, checkpoints, stages } = self;
        let orbit = course.orbit();
        while fuel.remains() {
            let (start, count) = (draft.next, stages.last().map_or(orbit.len(), Stage::len));
            if start == count {
                let child = if stages.is_empty() { checkpoints.len() } else { count };
                draft.stage.segments.push(course.segment(orbit.len(), orbit.len(), child));
                let coarser = Draft::new(Grouping::of_segments(&draft.depths));
                stages.push(std::mem::replace(draft, coarser).stage);
                if stages.last().is_some_and(|stage| stage.len() <= 1) {
                    checkpoints.push(orbit.len() as u32);
                    return Some(Table { checkpoints: std::mem::take(checkpoints), stages: std::mem::take(stages) });
                }
            } else if let Some(Stage { segments, .. }) = stages.last() {
                let end = draft.grouping.group_end(start, count, |index| course.depth(segments[index].start as usize));
                let first = Segment { child: start as u32, ..segments[start] };
                let joined = segments[start + 1..end].iter().fold(first, |first, next| course.joined(first, next));
                draft.push(course, joined, end);
                fuel.burn((end - start) * COST_PER_JOIN);
            } else {
                let end = draft.grouping.group_end(start, count, |index| course.finest_depth(index));
                draft.push(course, course.segment(start, end, checkpoints.len()), end);
                let grown = |index, modulus, offset| course.grown(index, modulus, offset);
                checkpoints::extend(checkpoints, orbit, start..end, *handover, grown);
                fuel.burn((end - start) * C::COST_PER_POINT);
            }
        }
        None
    }
}
