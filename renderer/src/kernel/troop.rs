//! Some vectors of pixels that take the direct kernel's steps side by side, in registers.

use fearless_simd::prelude::*;

use super::direct::Direct;
use super::jet::Jet;
use super::lanes::{Lanes, PARAMETER};
use super::map::{Map, Tangents};
use crate::simd::{Complex, Mask, Vector};

pub(super) struct Troop<S: Simd, M: Map<S>, const N: usize, const T: usize> {
    pub z: [Complex<S>; N],
    tangents: Tangents<S, N, T>,
    bound: [M::Bound; N],
    drifts: [M::Drift; N],
    pushes: [Complex<S>; T],
}

impl<S: Simd, M: Map<S>, const N: usize, const T: usize> Troop<S, M, N, T> {
    /// The vectors from `first` on.
    #[inline(always)]
    pub fn load(simd: S, direct: &Direct, map: &M, pixels: &Lanes, first: usize) -> Self {
        let zero = Complex::splat(simd, [0.0; 2]);
        let pushes = direct.pushes(simd);
        let (bound, drifts) = ([map.bind(simd, zero); N], [map.bind_drift(simd, zero); N]);
        let mut troop = Self { z: [zero; N], tangents: [pushes; N], bound, drifts, pushes };
        for vector in 0..N {
            let at = first + vector * Vector::<S>::LEN;
            Jet { value: troop.z[vector], tangents: troop.tangents[vector] } = Jet::load(simd, pixels, at);
            troop.bound[vector] = map.bind(simd, pixels.pair(simd, PARAMETER, at));
            if T > 0 {
                troop.drifts[vector] = map.bind_drift(simd, pixels.pair(simd, PARAMETER, at));
            }
        }
        troop
    }

    #[inline(always)]
    pub fn jet(&self, vector: usize) -> Jet<Complex<S>, T> {
        Jet { value: self.z[vector], tangents: self.tangents[vector] }
    }

    #[inline(always)]
    pub fn step(&mut self, map: &M, line: usize) {
        if T > 0 {
            map.carry(line, (&self.bound, &self.drifts), self.z, self.pushes, &mut self.tangents);
        }
        map.step(line, &self.bound, &mut self.z);
    }

    /// The other lanes stand still.
    #[inline(always)]
    pub fn step_where(&mut self, map: &M, line: usize, moves: [Mask<S>; N]) {
        let (z, tangents) = (self.z, self.tangents);
        self.step(map, line);
        for (vector, moves) in moves.into_iter().enumerate() {
            self.z[vector] = Complex::select(moves, self.z[vector], z[vector]);
            for (tangent, before) in self.tangents[vector].iter_mut().zip(tangents[vector]) {
                *tangent = Complex::select(moves, *tangent, before);
            }
        }
    }
}
