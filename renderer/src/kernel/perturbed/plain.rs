//! Plain perturbation: one step of the formula at a time, tested only at the reference's checkpoints.
//!
//! At high powers almost every point is a checkpoint. There pixels first coast: they pass all the checkpoints within a
//! BLA step of the finest level untested, for as long as their offsets are too small to need a test. That wins at high
//! powers and in sensitive places of folded sets, which have no higher-order BLA.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::inner::loops::PlainLoop;
use super::jet::Jet;
use super::offset::Offset;
use super::place::{Place, Span};
use super::sweep::{Lists, Stop, Track};
use crate::kernel::channels::inherited::InheritedAverages;
use crate::kernel::channels::snapshots::{self, MOST_DOUBLINGS, Moment, NEAR_REFERENCE};
use crate::kernel::lanes::{Lanes, PLAIN_COLUMNS, VALUE, vectors};
use crate::kernel::route::Perturbation;
use crate::reference::chunks::store::Chunk;
use crate::simd::{Complex, splat};

/// Work per pixel, in units of fuel.
pub(crate) const COST_OF_TESTS: usize = 4;
/// An offset within this share of a BLA step's validity radius stays below half of each of its points, all bending
/// included. So it can neither need rebasing there nor escape.
const COASTING_SHARE: f64 = 1.0 / 128.0;

/// Takes pixels through single steps of one chunk.
pub(crate) struct SingleSteps<'a, L> {
    pub chunk: &'a Chunk,
    pub span: Span,
    pub perturbation: &'a Perturbation,
    /// Present if the pixels have a texture.
    pub inherited: Option<&'a mut InheritedAverages>,
    pub inner: L,
}

impl<L> SingleSteps<'_, L> {
    /// Takes a texture's snapshots of the pixels, which are at this point.
    #[inline(always)]
    pub fn take_snapshots<S: Simd>(&mut self, simd: S, index: usize, pixels: &mut Lanes) {
        let Self { chunk, span, inherited: Some(inherited), .. } = self else { return };
        let steps = f64::from(span.first) + index as f64;
        let moment = Moment { steps, point: chunk.points[index], nearness: NEAR_REFERENCE };
        let place = Place { orbit: span.orbit, chunk: span.chunk, index };
        let interval = inherited.average.span().into();
        snapshots::take(simd, pixels, moment, interval, || inherited.before(simd, place, &chunk.points));
    }

    /// Takes the pixels from one checkpoint to the next. Those that are nearer 0 than the first are set aside for rebasing,
    /// and those whose offsets are beyond `largest` leave. Returns the work for each pixel.
    #[inline(always)]
    pub fn cross<S: Simd>(&mut self, simd: S, points: Range<usize>, largest: f64, lists: &mut Lists) -> usize
    where
        L: PlainLoop<S>,
    {
        debug_assert!(!points.is_empty(), "checkpoints rise");
        sort_at_checkpoint(simd, lists, self.chunk.points[points.start], largest);
        // A step of degree p magnifies an offset by 2p at most.
        let between_snapshots = || MOST_DOUBLINGS / (2 * self.chunk.phase.formula.degree()).next_power_of_two().ilog2();
        let longest = if self.inherited.is_some() { between_snapshots().max(1) as usize } else { points.len() };
        let (mut first, mut work) = (points.start, COST_OF_TESTS);
        while first < points.end {
            if first > points.start {
                self.take_snapshots(simd, first, &mut lists.active);
            }
            let run = first..points.end.min(first + longest);
            first = run.end;
            work += self.inner.iterate(simd, self.chunk, run, self.perturbation, &mut lists.active);
        }
        work
    }
}

pub(crate) struct PlainKernel<'a, L> {
    steps: SingleSteps<'a, L>,
    coasts: bool,
    /// The checkpoint that the last step has led to.
    reached: usize,
}

impl<'a, L> PlainKernel<'a, L> {
    pub fn new(steps: SingleSteps<'a, L>, coasts: bool) -> Self {
        Self { steps, coasts, reached: 0 }
    }

    /// If a BLA step starts at this checkpoint: the one that it ends at, and the largest offset that may coast there.
    fn coast_from(&self, checkpoint: usize) -> Option<(usize, f64)> {
        let steps = &self.steps.chunk.table.levels[0].steps;
        let found = steps.binary_search_by_key(&checkpoint, |step| step.child as usize).ok()?;
        let [step, next, ..] = &steps[found..] else { return None };
        // The first line makes at most p r (|Z| + r)ᵖ⁻¹ of an offset r, and |Z| + r is at most twice the larger.
        let degree = self.steps.chunk.phase.line(step.start as usize).degree();
        let room = step.validity_u.to_f64() * COASTING_SHARE / f64::from(degree << (degree - 1));
        let largest = (room / step.z.abs().pow(degree - 1).to_f64()).min(room.powf(f64::from(degree).recip()));
        Some((next.child as usize, largest.min(self.steps.perturbation.handover)))
    }
}

impl<S: Simd, L: PlainLoop<S>> Track<S> for PlainKernel<'_, L> {
    type Offset = Complex<S>;

    #[inline(always)]
    fn leaves_reference(&self) -> bool {
        !self.coasts
    }

    #[inline(always)]
    fn index_after(&self, _: usize) -> usize {
        self.reached
    }

    #[inline(always)]
    fn stop(&self, index: usize) -> Stop {
        let iterations = self.steps.chunk.table.checkpoints[index];
        Stop { iterations, z: self.steps.chunk.points[iterations as usize].into(), exit: index }
    }

    #[inline(always)]
    fn step(&mut self, simd: S, index: usize, lists: &mut Lists) -> usize {
        let coast = if self.coasts { self.coast_from(index) } else { None };
        let (reached, largest_offset) = coast.unwrap_or((index + 1, self.steps.perturbation.handover));
        self.reached = reached;

        let checkpoints = &self.steps.chunk.table.checkpoints;
        let start = checkpoints[index] as usize;
        self.steps.take_snapshots(simd, start, &mut lists.active);
        let Some(&end) = checkpoints.get(reached) else {
            lists.rebased.drain(simd, PLAIN_COLUMNS, &mut lists.active);
            return COST_OF_TESTS;
        };
        self.steps.cross(simd, start..end as usize, largest_offset, lists)
    }
}

/// Takes out the pixels that are nearer 0 than the point `z`, and those whose offsets are beyond `largest`.
#[inline(always)]
fn sort_at_checkpoint<S: Simd>(simd: S, lists: &mut Lists, z: [f64; 2], largest: f64) {
    let z = Complex::splat(simd, z);
    let half_z = z.scale(splat(simd, 0.5));
    for at in vectors::<S>(0..lists.active.len).rev() {
        let offset = lists.active.pair(simd, VALUE, at);
        let rebasing = offset.needs_rebasing(half_z, z);
        let leaving = offset.taxicab().simd_gt(largest);
        if (rebasing | leaving).any_true() {
            lists.sort(simd, at, (rebasing & !leaving).to_bitmask(), leaving.to_bitmask(), Jet::bare(offset));
        }
    }
}
