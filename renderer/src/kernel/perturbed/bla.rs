//! The BLA kernel: takes pixels across the steps of one level of the table. The arithmetic is in `inner`.

use fearless_simd::prelude::*;

use super::inner::loops::BlaLoop;
use super::offset::Offset;
use super::sweep::{Lists, Stop, Track};
use crate::approx::bla::level::BlaLevel;
use crate::formula::Phase;
use crate::kernel::route::Perturbation;

/// A steeper slope would overflow in plain f64.
const STEEPEST_PLAIN_EXPONENT: i64 = 1000;

pub(crate) struct BlaKernel<'a, L> {
    pub level: &'a BlaLevel,
    pub phase: &'a Phase,
    pub perturbation: &'a Perturbation,
    pub inner: L,
}

impl<S: Simd, L: BlaLoop<S>> Track<S> for BlaKernel<'_, L> {
    type Offset = L::Offset;

    #[inline(always)]
    fn stop(&self, index: usize) -> Stop {
        let step = &self.level.steps[index];
        Stop { iterations: step.start, z: step.z, exit: step.child as usize }
    }

    /// After the last BLA step, all pixels start over. At one that is not valid for the view's d, all go on in the finer
    /// level.
    #[inline(always)]
    fn step(&mut self, simd: S, index: usize, lists: &mut Lists) -> usize {
        let (columns, cost) = (L::Offset::COLUMNS, L::Offset::COST);
        let [step, next, ..] = &self.level.steps[index..] else {
            lists.rebased.drain(simd, columns, &mut lists.active);
            return cost;
        };
        let overflows = !L::Offset::IS_FLOATEXP && step.a.exponent > STEEPEST_PLAIN_EXPONENT;
        if overflows || !self.perturbation.admits(step, next) {
            lists.leaving.drain(simd, columns, &mut lists.active);
            return cost;
        }
        debug_assert!(step.start < next.start, "only the closing step has no length");
        let first = (self.phase.line(step.start as usize), self.level.folds.at(index));
        self.inner.cross(simd, step, first, self.perturbation, lists)
    }
}
