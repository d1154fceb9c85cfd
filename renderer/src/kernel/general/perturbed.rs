//! Plain perturbation along a braid's strands, tested only at their checkpoints.

use fearless_simd::prelude::*;

use super::tape::Tape;
use crate::kernel::lanes::{INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE};
use crate::kernel::perturbed::{COST_OF_TESTS, sort_at_checkpoint};
use crate::kernel::route::Perturbation;
use crate::kernel::sweep::{Lists, Place, Stop, Track};
use crate::number::WideComplex;
use crate::orbit::Braid;
use crate::simd::{Complex, Vector, splat};

pub(in crate::kernel) struct StrandStepping<'a, S: Simd> {
    braid: &'a Braid,
    view: &'a Perturbation,
    tape: Tape<S, Complex<S>>,
}

impl<'a, S: Simd> StrandStepping<'a, S> {
    pub fn new(braid: &'a Braid, view: &'a Perturbation) -> Self {
        Self { braid, view, tape: Tape::new() }
    }

    /// Takes every pixel along the tape, untested.
    #[inline(always)]
    fn iterate(&self, simd: S, pixels: &mut Lanes) {
        let (lanes, pixel) = (Vector::<S>::LEN, splat(simd, self.view.pixel.to_f64()));
        for first in (0..pixels.len).step_by(INTERLEAVE * lanes) {
            let mut offsets = [Complex::splat(simd, [0.0; 2]); INTERLEAVE];
            let mut d = offsets;
            for vector in 0..INTERLEAVE {
                offsets[vector] = pixels.pair(simd, VALUE, first + vector * lanes);
                d[vector] = pixels.pair(simd, PARAMETER, first + vector * lanes).scale(pixel);
            }
            self.tape.play(&mut offsets, &d);
            each!(vector in INTERLEAVE => pixels.set_pair(VALUE, first + vector * lanes, offsets[vector]));
        }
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
        self.tape.clear();
        for index in start as usize..end as usize {
            let ([re, im], line) = (strand.points[index], self.braid.line(strand, index));
            self.tape.record(simd, line, WideComplex { re, im, exponent: 0 }, strand.folds_at(index));
            self.tape.record_sum();
        }
        self.iterate(simd, &mut lists.active);
        COST_OF_TESTS + self.tape.len()
    }
}
