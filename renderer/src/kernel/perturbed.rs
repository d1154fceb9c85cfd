//! Plain perturbation, δ ← (2Z + δ)δ + d, tested only at the reference's checkpoints.

use fearless_simd::prelude::*;

use super::lanes::{INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE, vectors};
use super::offset::Offset;
use super::route::Perturbation;
use super::sweep::{Lists, Place, Stop, Track};
use crate::simd::{Complex, Vector, splat};

/// Work per pixel, in units of fuel.
pub(super) const COST_OF_TESTS: usize = 4;
pub(super) const COST_OF_STEP: usize = 2;

pub(super) struct Stepping<'a> {
    pub points: &'a [[f64; 2]],
    pub checkpoints: &'a [u32],
    pub view: &'a Perturbation,
}

impl<S: Simd> Track<S> for Stepping<'_> {
    type Offset = Complex<S>;

    #[inline(always)]
    fn leaves_reference(&self) -> bool {
        true
    }

    #[inline(always)]
    fn stop(&self, Place { index, .. }: Place) -> Stop {
        let iterations = self.checkpoints[index];
        Stop { iterations, z: self.points[iterations as usize].into(), exit: 0 }
    }

    #[inline(always)]
    fn step(&mut self, simd: S, Place { index, .. }: Place, lists: &mut Lists) -> usize {
        let Some(&[start, end]) = self.checkpoints.get(index..index + 2) else {
            lists.rebased.drain(simd, PLAIN_COLUMNS, &mut lists.active);
            return COST_OF_TESTS;
        };
        debug_assert!(start < end, "checkpoints rise");
        let points = &self.points[start as usize..end as usize];
        sort_at_checkpoint(simd, lists, points[0], self.view.handover);
        iterate(simd, &mut lists.active, points, self.view.pixel.to_f64());
        COST_OF_TESTS + COST_OF_STEP * points.len()
    }
}

/// Takes out the pixels that are nearer 0 than the point `z`, and those whose offsets are beyond `handover`.
#[inline(always)]
pub(super) fn sort_at_checkpoint<S: Simd>(simd: S, lists: &mut Lists, z: [f64; 2], handover: f64) {
    let z = Complex::splat(simd, z);
    let half_z = z.scale(splat(simd, 0.5));
    for at in vectors::<S>(0..lists.active.len).rev() {
        let offset = lists.active.pair(simd, VALUE, at);
        // |Z + δ| < |δ| just where δ + Z/2 points against Z.
        let rebasing = offset.add(half_z).points_against(z);
        let leaving = offset.taxicab().simd_gt(handover);
        if (rebasing | leaving).any_true() {
            lists.sort(simd, at, (rebasing & !leaving).to_bitmask(), leaving.to_bitmask(), offset);
        }
    }
}

/// Takes every pixel across `points` untested. A group of vectors stays in registers all the way.
#[inline(always)]
pub(super) fn iterate<S: Simd>(simd: S, pixels: &mut Lanes, points: &[[f64; 2]], pixel: f64) {
    let lanes = Vector::<S>::LEN;
    for first in (0..pixels.len).step_by(INTERLEAVE * lanes) {
        let mut offsets = [Complex::splat(simd, [0.0; 2]); INTERLEAVE];
        let mut d = offsets;
        for vector in 0..INTERLEAVE {
            offsets[vector] = pixels.pair(simd, VALUE, first + vector * lanes);
            d[vector] = pixels.pair(simd, PARAMETER, first + vector * lanes).scale(splat(simd, pixel));
        }
        for &point in points {
            let z = Complex::splat(simd, point);
            let twice_z = z.add(z);
            for vector in 0..INTERLEAVE {
                offsets[vector] = offsets[vector].add(twice_z).mul_add(offsets[vector], d[vector]);
            }
        }
        for (vector, offset) in offsets.into_iter().enumerate() {
            pixels.set_pair(VALUE, first + vector * lanes, offset);
        }
    }
}
