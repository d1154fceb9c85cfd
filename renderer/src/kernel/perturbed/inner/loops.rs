//! What the kernels ask of their inner loops, and the parts that those share.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::approx::bla::step::BlaStep;
use crate::formula::Line;
use crate::kernel::lanes::{INTERLEAVE, Lanes, PARAMETER};
use crate::kernel::perturbed::jet::Jet;
use crate::kernel::perturbed::offset::Offset;
use crate::kernel::perturbed::sweep::Lists;
use crate::kernel::route::Perturbation;
use crate::number::FloatExp;
use crate::reference::chunks::store::Chunk;
use crate::simd::{Complex, Vector};

/// The loop of plain perturbation.
pub(crate) trait PlainLoop<S: Simd> {
    /// The degree of every line, if the loop is for only one.
    const DEGREE: Option<u32> = None;

    /// Takes every pixel across the steps from these points, untested. Returns the work for each pixel.
    fn iterate(
        &mut self,
        simd: S,
        chunk: &Chunk,
        indices: Range<usize>,
        perturbation: &Perturbation,
        pixels: &mut Lanes,
    ) -> usize;
}

/// The loop of one BLA step.
pub(crate) trait BlaLoop<S: Simd> {
    type Offset: Offset<S>;

    /// Takes the active pixels across, but for those that [`BlaTests`] sorts out. `first` is the step's first line, with
    /// the parts that it folded. Returns the work for each pixel.
    fn cross(
        &mut self,
        simd: S,
        step: &BlaStep,
        first: (&Line, &[FloatExp]),
        perturbation: &Perturbation,
        lists: &mut Lists,
    ) -> usize;
}

/// Decides which pixels may take a BLA step.
pub(crate) struct BlaTests<S: Simd, O> {
    half_z: O,
    direction_of_z: Complex<S>,
    validity_radius: FloatExp,
}

impl<S: Simd, O: Offset<S>> BlaTests<S, O> {
    #[inline(always)]
    pub fn new(simd: S, step: &BlaStep, tolerance: f64) -> Self {
        Self {
            half_z: O::splat(simd, step.z * FloatExp::power_of_two(-1)),
            direction_of_z: Complex::splat(simd, [step.z.re, step.z.im]),
            validity_radius: step.validity_u * tolerance,
        }
    }

    /// Stores `next` as the new offsets of the vector at `at`. But a pixel whose `offset` is nearer 0 than Z is set aside
    /// for rebasing, and one whose `u` is beyond the validity radius for the finer level.
    #[inline(always)]
    pub fn sort<const T: usize>(&self, simd: S, [offset, u]: [O; 2], next: Jet<O, T>, lists: &mut Lists, at: usize) {
        let rebasing = offset.needs_rebasing(self.half_z, self.direction_of_z);
        let leaving = u.exceeds(self.validity_radius);
        if (rebasing | leaving).any_true() {
            lists.sort(simd, at, rebasing.to_bitmask(), (leaving & !rebasing).to_bitmask(), next);
        } else {
            next.store(&mut lists.active, at);
        }
    }
}

/// Vectors of offsets that stay in registers through a run of plain steps.
pub(crate) type Group<S, const T: usize> = [Jet<Complex<S>, T>; INTERLEAVE];

/// A run of plain steps, ready to be taken by any offsets.
pub(crate) trait Run<S: Simd> {
    fn take<const T: usize>(&self, simd: S, offsets: &mut Group<S, T>, d: &Group<S, T>);
}

/// Takes every pixel across the run, a group at a time. `pixel` is the change of c from one to the next.
#[inline(always)]
pub(crate) fn take_run<S: Simd, const T: usize>(simd: S, run: &(impl Run<S> + ?Sized), pixel: f64, pixels: &mut Lanes) {
    let lanes = Vector::<S>::LEN;
    for first in (0..pixels.len).step_by(INTERLEAVE * lanes) {
        let mut offsets: Group<S, T> = [Jet::filled(Complex::splat(simd, [0.0; 2])); INTERLEAVE];
        let mut d = offsets;
        for vector in 0..INTERLEAVE {
            offsets[vector] = Jet::load(simd, pixels, first + vector * lanes);
            d[vector] = Jet::of_parameter(pixels.pair(simd, PARAMETER, first + vector * lanes), pixel);
        }
        run.take(simd, &mut offsets, &d);
        each!(vector in INTERLEAVE => offsets[vector].store(pixels, first + vector * lanes));
    }
}
