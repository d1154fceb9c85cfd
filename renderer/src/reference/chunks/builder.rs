//! Reduces a long orbit as it is traced, to one BLA step and one waypoint for each chunk.

use std::collections::HashMap;

use super::store::{Chunks, Source};
use crate::approx::bla::builder::TableRules;
use crate::approx::bla::merge::{Draft, LevelMerger};
use crate::approx::bla::step::BlaStep;
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, MatrixExp, Point};
use crate::reference::tracer::{BLOCK, Tracer};

/// In units of fuel: for z² + c, and for any other formula.
const COST_PER_POINT: [usize; 2] = [40, 600];

/// The chunks of an orbit's first period.
#[derive(Default)]
pub(crate) struct PeriodChunks {
    steps: Vec<BlaStep>,
    sources: Vec<Source>,
}

/// Between its interpolated periods an orbit is traced in runs. Chunk n of a run starts at the deepest dip of its block
/// n, so that coarser BLA steps can start at whole periods.
pub(crate) struct ChunkBuilder {
    tolerance: f64,
    draft: Draft,
    sources: Vec<Source>,
    /// The number of each chunk's source.
    source_of: Vec<u32>,
    /// The index at which the next chunk's block starts.
    block: usize,
    /// The index of the first point that the tracer still has.
    first: usize,
    /// For each period that is interpolated, the source of its second chunk. Those of its later chunks follow.
    shared: HashMap<u64, usize>,
    /// The orbit's last point, if that is not the tracer's.
    cut_at: Option<ComplexExp>,
}

impl ChunkBuilder {
    /// For a tracer that still has all its points, and BLA steps of this tolerance.
    pub fn new(tracer: &Tracer, tolerance: f64) -> Self {
        Self {
            tolerance,
            draft: Draft::new(&tracer.phase.formula),
            sources: Vec::new(),
            source_of: Vec::new(),
            block: 0,
            first: 0,
            shared: HashMap::new(),
            cut_at: None,
        }
    }

    /// Takes the complete chunks off the orbit's front. Returns false if the fuel ends first.
    pub fn advance(&mut self, tracer: &mut Tracer, fuel: &mut Fuel) -> bool {
        while self.block + 2 * BLOCK <= self.first + tracer.orbit.len() {
            if !fuel.remains() {
                return false;
            }
            let next_block = self.block + BLOCK - self.first;
            self.add_traced(tracer, tracer.orbit.deepest(next_block..next_block + BLOCK));
            fuel.burn(BLOCK * COST_PER_POINT[usize::from(!tracer.phase.formula.is_quadratic())]);
        }
        self.drop_chunked(tracer);
        true
    }

    fn drop_chunked(&mut self, tracer: &mut Tracer) {
        tracer.orbit.drop_first(self.draft.next - self.first);
        self.first = self.draft.next;
    }

    /// Makes a chunk of the tracer's points up to `end`.
    fn add_traced(&mut self, tracer: &mut Tracer, end: usize) {
        let (orbit, start) = (&tracer.orbit, self.draft.next - self.first);
        let waypoint = tracer.waypoints.pop_front().expect("each block has one");
        self.sources.push(Source {
            waypoint,
            lead: self.draft.next - self.block,
            creases: orbit.creases_in(start..end),
        });
        let step = BlaStep::across(orbit, start, end, self.tolerance);
        self.add(step, orbit.folds.at(start), end - start, self.sources.len() - 1);
        self.block += BLOCK;
    }

    fn add(&mut self, step: BlaStep, folded: &[FloatExp], length: usize, source: usize) {
        let (start, child) = (self.draft.next, self.source_of.len() as u32);
        self.source_of.push(source as u32);
        self.draft.push(BlaStep { start: start as u32, child, ..step }, folded, step.z.exponent, start + length);
    }

    /// Makes a chunk of all that is left.
    pub fn end_run(&mut self, tracer: &mut Tracer) {
        if self.draft.next < self.first + tracer.orbit.len() {
            self.add_traced(tracer, tracer.orbit.len());
        }
        self.drop_chunked(tracer);
        tracer.waypoints.clear();
    }

    /// Adds the chunks of an interpolated period from `start`, which is `z` rounded. All but the first are shared with
    /// its other rounds.
    pub fn add_interpolated_period(
        &mut self,
        chunks: &PeriodChunks,
        period: u64,
        start: Point,
        [z, bend]: [ComplexExp; 2],
    ) {
        let own = self.sources.len();
        self.sources.push(Source { waypoint: start, lead: 0, creases: Vec::new() });
        let second = *self.shared.entry(period).or_insert_with(|| {
            self.sources.extend_from_slice(&chunks.sources[1..]);
            own + 1
        });
        let ends = chunks.steps[1..].iter().map(|next| next.start as usize).chain([period as usize]);
        for (index, (&step, end)) in chunks.steps.iter().zip(ends).enumerate() {
            let length = end - step.start as usize;
            match index {
                0 => self.add(BlaStep { z, a: step.a * MatrixExp::from(bend), ..step }, &[], length, own),
                _ => self.add(step, &[], length, second + index - 1),
            }
        }
        self.block = self.draft.next;
        self.first = self.draft.next;
    }

    /// For an orbit that is one period: all of it as one BLA step, and its chunks.
    pub fn take_period(&mut self, tracer: &mut Tracer) -> (BlaStep, PeriodChunks) {
        self.end_run(tracer);
        let level = &mut self.draft.level;
        let whole = level.merged(0..level.steps.len(), &tracer.phase, self.tolerance);
        (whole, PeriodChunks { steps: std::mem::take(&mut level.steps), sources: std::mem::take(&mut self.sources) })
    }

    /// Ends the orbit where the deepest chunk of its second half starts, and returns the steps that are left.
    pub fn cut_at_last_dip(&mut self, tracer: &mut Tracer) -> usize {
        self.end_run(tracer);
        let steps = &self.draft.level.steps;
        let size = |chunk: &usize| steps[*chunk].z.abs().log2();
        let second_half = steps.len().div_ceil(2)..steps.len();
        if let Some(chunk) = second_half.min_by(|one, other| size(one).total_cmp(&size(other))) {
            self.cut_at = Some(steps[chunk].z);
            self.draft.truncate(chunk);
        }
        self.draft.next
    }

    /// The chunks, and the start of the levels above them.
    pub fn finish(mut self, tracer: &mut Tracer, rules: TableRules) -> (Chunks, LevelMerger) {
        let last = self.cut_at.unwrap_or_else(|| {
            self.end_run(tracer);
            tracer.z()
        });
        let closing = BlaStep { child: self.draft.level.steps.len() as u32, ..BlaStep::single(self.draft.next, last) };
        let chunks = Chunks::new(tracer.c().clone(), rules, self.sources, self.source_of);
        (chunks, LevelMerger::above(self.draft, closing, &tracer.phase, self.tolerance))
    }
}
