//! The inner loops for z² + c and its Julia sets.

use std::marker::PhantomData;
use std::ops::Range;

use fearless_simd::prelude::*;

use super::loops::{BlaLoop, BlaTests, Group, PlainLoop, Run, take_run};
use crate::approx::bla::step::BlaStep;
use crate::formula::Line;
use crate::kernel::lanes::{INTERLEAVE, Lanes, PARAMETER, vectors};
use crate::kernel::perturbed::jet::{Jet, with_tangents};
use crate::kernel::perturbed::offset::Offset;
use crate::kernel::perturbed::sweep::Lists;
use crate::kernel::route::Perturbation;
use crate::number::FloatExp;
use crate::reference::chunks::store::Chunk;
use crate::simd::Complex;

/// Work per pixel, in units of fuel.
const COST_OF_STEP: usize = 2;

/// δ ← (2Z + δ) δ + d.
pub(crate) struct QuadraticPlain;

impl<S: Simd> Run<S> for [[f64; 2]] {
    #[inline(always)]
    fn take<const T: usize>(&self, simd: S, offsets: &mut Group<S, T>, d: &Group<S, T>) {
        for &point in self {
            let z = Complex::splat(simd, point);
            each!(vector in INTERLEAVE => offsets[vector] = offsets[vector].stepped_about(z.add(z), d[vector]));
        }
    }
}

impl<S: Simd> PlainLoop<S> for QuadraticPlain {
    const DEGREE: Option<u32> = Some(2);

    #[inline(always)]
    fn iterate(
        &mut self,
        simd: S,
        chunk: &Chunk,
        indices: Range<usize>,
        perturbation: &Perturbation,
        pixels: &mut Lanes,
    ) -> usize {
        let (points, pixel) = (&chunk.points[indices], perturbation.pixel.to_f64());
        with_tangents!(perturbation.tangents, T in 0 | 1 => take_run::<S, T>(simd, points, pixel, pixels));
        COST_OF_STEP * points.len()
    }
}

/// u = δ (2Z + δ), and then δ ← a u + b d with complex a and b.
pub(crate) struct QuadraticBla<O>(pub PhantomData<O>);

impl<S: Simd, O: Offset<S>> BlaLoop<S> for QuadraticBla<O> {
    type Offset = O;

    #[inline(always)]
    fn cross(
        &mut self,
        simd: S,
        step: &BlaStep,
        _: (&Line, &[FloatExp]),
        perturbation: &Perturbation,
        lists: &mut Lists,
    ) -> usize {
        with_tangents!(perturbation.tangents, T in 0 | 1 => cross::<S, O, T>(simd, step, perturbation, lists));
        O::COST
    }
}

#[inline(always)]
fn cross<S: Simd, O: Offset<S>, const T: usize>(
    simd: S,
    step: &BlaStep,
    perturbation: &Perturbation,
    lists: &mut Lists,
) {
    let tests = BlaTests::new(simd, step, perturbation.tolerance);
    let twice_z = O::splat(simd, step.z.doubled());
    let a = O::splat(simd, step.a.as_complex());
    let b = O::splat(simd, step.b.as_complex() * perturbation.pixel);
    // Gaps are filled from the end of the list, so vectors go from the back.
    for at in vectors::<S>(0..lists.active.len).rev() {
        let offset = Jet::<O, T>::load(simd, &lists.active, at);
        let d = O::from_plain(lists.active.pair(simd, PARAMETER, at));
        let u = offset.squared_about(twice_z);
        let mut next = Jet { value: u.value.mul_add(a, d.mul(b)), ..u };
        each!(index in T => next.tangents[index] = next.tangents[index].mul_add(a, b));
        tests.sort(simd, [offset.value, u.value], next, lists, at);
    }
}
