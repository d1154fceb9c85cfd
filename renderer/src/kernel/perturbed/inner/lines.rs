//! The inner loops for any formula.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::loops::{BlaLoop, BlaTests, Group, PlainLoop, Run, take_run};
use super::shaped::ShapedStep;
use super::tape::Tape;
use crate::Formula;
use crate::approx::bla::step::BlaStep;
use crate::formula::{Line, Phase};
use crate::kernel::lanes::{INTERLEAVE, Lanes, PARAMETER};
use crate::kernel::perturbed::jet::{Jet, with_tangents};
use crate::kernel::perturbed::offset::Offset;
use crate::kernel::perturbed::sweep::Lists;
use crate::kernel::route::Perturbation;
use crate::number::{ComplexExp, FloatExp};
use crate::reference::chunks::store::Chunk;
use crate::simd::{Complex, Vector};

/// Vectors that go through a BLA step together. The matrices need the other registers.
const BLA_GROUP: usize = 2;

/// δ ← line(Z + δ) − line(Z) + d.
pub(crate) struct LinesPlain<'a, S: Simd> {
    /// Room for a run's steps, if every line has a shape. Otherwise the tape serves.
    shaped: Option<&'a mut Vec<ShapedStep>>,
    tape: Tape<Complex<S>>,
}

impl<'a, S: Simd> LinesPlain<'a, S> {
    pub fn new(formula: &Formula, room: &'a mut Vec<ShapedStep>) -> Self {
        let is_shaped = formula.lines().iter().all(|line| line.shape.is_some());
        Self { shaped: is_shaped.then_some(room), tape: Tape::new() }
    }
}

impl<S: Simd> Run<S> for [ShapedStep] {
    #[inline(always)]
    fn take<const T: usize>(&self, simd: S, offsets: &mut Group<S, T>, d: &Group<S, T>) {
        for step in self {
            step.take(simd, offsets, d);
        }
    }
}

/// The steps from some points of an orbit, which are on the tape.
struct TapedRun<'a, S: Simd> {
    tape: &'a Tape<Complex<S>>,
    phase: &'a Phase,
    indices: Range<usize>,
}

impl<S: Simd> Run<S> for TapedRun<'_, S> {
    #[inline(always)]
    fn take<const T: usize>(&self, simd: S, offsets: &mut Group<S, T>, d: &Group<S, T>) {
        let (mut algebra, mut stored) = (self.tape.algebra(simd), *offsets);
        for line in self.phase.lines_from(self.indices.start).take(self.indices.len()) {
            line.expression.evaluate(&mut algebra, offsets, &mut stored);
            each!(vector in INTERLEAVE => offsets[vector] = offsets[vector].add(d[vector]));
        }
    }
}

impl<S: Simd> PlainLoop<S> for LinesPlain<'_, S> {
    #[inline(always)]
    fn iterate(
        &mut self,
        simd: S,
        chunk: &Chunk,
        indices: Range<usize>,
        perturbation: &Perturbation,
        pixels: &mut Lanes,
    ) -> usize {
        let pixel = perturbation.pixel.to_f64();
        if let Some(room) = &mut self.shaped {
            let steps = ShapedStep::run(chunk, indices, room);
            with_tangents!(perturbation.tangents, T in 0 | 1 | 2 => take_run::<S, T>(simd, steps, pixel, pixels));
            return steps[0].cost() * steps.len();
        }
        self.tape.clear();
        let mut work = 0;
        for index in indices.clone() {
            let ([re, im], line) = (chunk.points[index], chunk.phase.line(index));
            self.tape.record(simd, line, ComplexExp { re, im, exponent: 0 }, chunk.folds.at(index));
            work += line.expression.len() + 1;
        }
        let run = TapedRun { tape: &self.tape, phase: &chunk.phase, indices };
        with_tangents!(perturbation.tangents, T in 0 | 1 | 2 => take_run::<S, T>(simd, &run, pixel, pixels));
        work
    }
}

/// The same for powers alone, which need no tape and no second tangent.
pub(crate) struct PowersPlain<'a>(pub &'a mut Vec<ShapedStep>);

impl<S: Simd> PlainLoop<S> for PowersPlain<'_> {
    #[inline(always)]
    fn iterate(
        &mut self,
        simd: S,
        chunk: &Chunk,
        indices: Range<usize>,
        perturbation: &Perturbation,
        pixels: &mut Lanes,
    ) -> usize {
        let (steps, pixel) = (ShapedStep::run(chunk, indices, self.0), perturbation.pixel.to_f64());
        with_tangents!(perturbation.tangents, T in 0 | 1 => take_run::<S, T>(simd, steps, pixel, pixels));
        steps[0].cost() * steps.len()
    }
}

/// u = line(Z + δ) − line(Z), and then δ ← a u + b d with matrices a and b.
pub(crate) struct LinesBla<O>(pub Tape<O>);

impl<S: Simd, O: Offset<S>> BlaLoop<S> for LinesBla<O> {
    type Offset = O;

    #[inline(always)]
    fn cross(
        &mut self,
        simd: S,
        step: &BlaStep,
        (line, folded): (&Line, &[FloatExp]),
        perturbation: &Perturbation,
        lists: &mut Lists,
    ) -> usize {
        let Self(tape) = self;
        tape.clear();
        tape.record(simd, line, step.z, folded);
        with_tangents!(perturbation.tangents, T in 0 | 1 | 2 => {
            cross::<S, O, T>(simd, step, (line, tape), perturbation, lists)
        });
        O::COST * (1 + line.expression.len().div_ceil(2))
    }
}

#[inline(always)]
fn cross<S: Simd, O: Offset<S>, const T: usize>(
    simd: S,
    step: &BlaStep,
    (line, tape): (&Line, &Tape<O>),
    perturbation: &Perturbation,
    lists: &mut Lists,
) {
    let tests = BlaTests::new(simd, step, perturbation.tolerance);
    let (a, b) = (O::columns(simd, step.a), O::columns(simd, step.b * perturbation.pixel));
    let lanes = Vector::<S>::LEN;
    // Gaps are filled from the end of the list, so vectors go from the back.
    for group in (0..lists.active.len.div_ceil(BLA_GROUP * lanes)).rev() {
        let first = group * BLA_GROUP * lanes;
        let mut offsets = [Jet::<O, T>::filled(a[0]); BLA_GROUP];
        each!(vector in BLA_GROUP => offsets[vector] = Jet::load(simd, &lists.active, first + vector * lanes));
        let (mut u, mut stored) = (offsets, offsets);
        line.expression.evaluate(&mut tape.algebra(simd), &mut u, &mut stored);
        for vector in (0..BLA_GROUP).rev() {
            let at = first + vector * lanes;
            let d = O::from_plain(lists.active.pair(simd, PARAMETER, at));
            let mut next = Jet { value: u[vector].value.through_add(a, d.through(b)), ..u[vector] };
            each!(index in T => next.tangents[index] = next.tangents[index].through_add(a, b[index]));
            tests.sort(simd, [offsets[vector].value, u[vector].value], next, lists, at);
        }
    }
}
