//! Some vectors of pixels that take the direct kernel's steps side by side, in registers.

use fearless_simd::prelude::*;

use super::map::{Map, Tangents};
use super::setup::Direct;
use crate::kernel::lanes::{Lanes, PARAMETER, VALUE};
use crate::kernel::perturbed::jet::Jet;
use crate::simd::{Complex, Mask, Vector};

pub(crate) struct VectorGroup<S: Simd, M: Map<S>, const N: usize, const T: usize> {
    pub z: [Complex<S>; N],
    tangents: Tangents<S, N, T>,
    bound: [M::Bound; N],
    drifts: [M::Drift; N],
    pushes: [Complex<S>; T],
}

impl<S: Simd, M: Map<S>, const N: usize, const T: usize> VectorGroup<S, M, N, T> {
    /// The vectors from `first` on.
    #[inline(always)]
    pub fn load(simd: S, direct: &Direct, map: &M, pixels: &Lanes, first: usize) -> Self {
        let zero = Complex::splat(simd, [0.0; 2]);
        let pushes = direct.pushes(simd);
        let (mut z, mut tangents, mut c) = ([zero; N], [pushes; N], [zero; N]);
        each!(vector in N => z[vector] = pixels.pair(simd, VALUE, first + vector * Vector::<S>::LEN));
        each!(vector in N => c[vector] = pixels.pair(simd, PARAMETER, first + vector * Vector::<S>::LEN));
        let (mut bound, mut drifts) = ([map.bind(simd, zero); N], [map.bind_drift(simd, zero); N]);
        each!(vector in N => bound[vector] = map.bind(simd, c[vector]));
        if T > 0 {
            each!(vector in N => tangents[vector] = Jet::load(simd, pixels, first + vector * Vector::<S>::LEN).tangents);
            each!(vector in N => drifts[vector] = map.bind_drift(simd, c[vector]));
        }
        Self { z, tangents, bound, drifts, pushes }
    }

    #[inline(always)]
    pub fn jet(&self, vector: usize) -> Jet<Complex<S>, T> {
        Jet { value: self.z[vector], tangents: self.tangents[vector] }
    }

    /// Takes steps from the first line on. The result is a copy: a vector group that a loop indexes could not stay in
    /// registers.
    #[inline(always)]
    pub fn march(mut self, map: &M, steps: u32) -> [Jet<Complex<S>, T>; N] {
        let mut line = 0;
        for _ in 0..steps {
            self.step(map, line);
            line = map.line_after(line);
        }
        let mut jets = [self.jet(0); N];
        each!(vector in N => jets[vector] = self.jet(vector));
        jets
    }

    #[inline(always)]
    pub fn step(&mut self, map: &M, line: usize) {
        if T > 0 {
            map.carry(line, (&self.bound, &self.drifts), self.z, self.pushes, &mut self.tangents);
        }
        map.step(line, &self.bound, &mut self.z);
    }

    /// The lanes that are not beyond this radius, if there are any.
    #[inline(always)]
    pub fn within(&self, radius_squared: f64) -> Option<[Mask<S>; N]> {
        let mut within = [self.z[0].norm_squared().simd_le(radius_squared); N];
        each!(vector in N => within[vector] = self.z[vector].norm_squared().simd_le(radius_squared));
        let mut any = within[0];
        each!(vector in N => any |= within[vector]);
        if any.any_true() { Some(within) } else { None }
    }
}
