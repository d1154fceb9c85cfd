//! Plain perturbation along a braid's strands, tested only at their checkpoints.

use fearless_simd::prelude::*;

use super::shaped::ShapedStep;
use super::tape::Tape;
use crate::formula::Shape;
use crate::kernel::lanes::{INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE};
use crate::kernel::perturbed::{COST_OF_TESTS, sort_at_checkpoint};
use crate::kernel::route::Perturbation;
use crate::kernel::sweep::{Lists, Place, Stop, Track};
use crate::number::WideComplex;
use crate::orbit::Braid;
use crate::simd::{Complex, Vector, splat};

/// Some steps of a strand, ready to be taken by any offsets.
trait Steps<S: Simd> {
    fn take(&self, simd: S, offsets: &mut [Complex<S>; INTERLEAVE], d: &[Complex<S>; INTERLEAVE]);
}

impl<S: Simd> Steps<S> for Tape<S, Complex<S>> {
    #[inline(always)]
    fn take(&self, _: S, offsets: &mut [Complex<S>; INTERLEAVE], d: &[Complex<S>; INTERLEAVE]) {
        self.play(offsets, d);
    }
}

impl<S: Simd> Steps<S> for [ShapedStep] {
    #[inline(always)]
    fn take(&self, simd: S, offsets: &mut [Complex<S>; INTERLEAVE], d: &[Complex<S>; INTERLEAVE]) {
        for step in self {
            step.take(simd, offsets, d);
        }
    }
}

/// Takes every pixel across the steps, untested.
#[inline(always)]
fn iterate<S: Simd>(simd: S, steps: &(impl Steps<S> + ?Sized), pixels: &mut Lanes, pixel: f64) {
    let lanes = Vector::<S>::LEN;
    for first in (0..pixels.len).step_by(INTERLEAVE * lanes) {
        let mut offsets = [Complex::splat(simd, [0.0; 2]); INTERLEAVE];
        let mut d = offsets;
        for vector in 0..INTERLEAVE {
            offsets[vector] = pixels.pair(simd, VALUE, first + vector * lanes);
            d[vector] = pixels.pair(simd, PARAMETER, first + vector * lanes).scale(splat(simd, pixel));
        }
        steps.take(simd, &mut offsets, &d);
        each!(vector in INTERLEAVE => pixels.set_pair(VALUE, first + vector * lanes, offsets[vector]));
    }
}

pub(in crate::kernel) struct StrandStepping<'a, S: Simd> {
    braid: &'a Braid,
    view: &'a Perturbation,
    /// Of every line, if all have one. Otherwise the tape serves.
    shapes: Option<Vec<Shape>>,
    steps: Vec<ShapedStep>,
    tape: Tape<S, Complex<S>>,
}

impl<'a, S: Simd> StrandStepping<'a, S> {
    pub fn new(braid: &'a Braid, view: &'a Perturbation) -> Self {
        let shapes = braid.formula().lines().iter().map(|line| line.shape).collect();
        Self { braid, view, shapes, steps: Vec::new(), tape: Tape::new() }
    }
}

impl<S: Simd> Track<S> for StrandStepping<'_, S> {
    type Offset = Complex<S>;

    const LEAVES_REFERENCE: bool = true;

    #[inline(always)]
    fn lines(&self) -> usize {
        self.braid.formula().lines().len()
    }

    #[inline(always)]
    fn stop(&self, place: Place) -> Stop {
        let strand = &self.braid.strands[place.strand];
        let iterations = strand.table.checkpoints[place.index];
        Stop { iterations, z: strand.points[iterations as usize].into(), exit: 0 }
    }

    #[inline(always)]
    fn step(&mut self, simd: S, Place { strand, index }: Place, lists: &mut Lists) -> usize {
        let strand = &self.braid.strands[strand];
        let Some(&[start, end]) = strand.table.checkpoints.get(index..index + 2) else {
            lists.rebased.drain(simd, PLAIN_COLUMNS, &mut lists.active);
            return COST_OF_TESTS;
        };
        debug_assert!(start < end, "checkpoints rise");
        sort_at_checkpoint(simd, lists, strand.points[start as usize], self.view.handover);
        let (indices, pixel) = (start as usize..end as usize, self.view.pixel.to_f64());
        let Some(shapes) = &self.shapes else {
            self.tape.clear();
            for index in indices {
                let ([re, im], line) = (strand.points[index], self.braid.line(strand, index));
                self.tape.record(simd, line, WideComplex { re, im, exponent: 0 }, strand.folds_at(index));
                self.tape.record_sum();
            }
            iterate(simd, &self.tape, &mut lists.active, pixel);
            return COST_OF_TESTS + self.tape.len();
        };
        self.steps.resize(self.steps.len().max(indices.len()), ShapedStep::default());
        let steps = &mut self.steps[..indices.len()];
        let mut line = (strand.phase as u32 + start) as usize % shapes.len();
        for (step, index) in steps.iter_mut().zip(indices) {
            step.set(shapes[line], strand.points[index], strand.folds_at(index));
            line = if line + 1 < shapes.len() { line + 1 } else { 0 };
        }
        iterate(simd, steps, &mut lists.active, pixel);
        COST_OF_TESTS + steps[0].cost() * steps.len()
    }
}
