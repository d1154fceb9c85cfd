//! Any formula as a step of the direct kernel. Each operation runs over a whole group of vectors.

use fearless_simd::prelude::*;

use super::low_power::LowPower;
use super::map::{Map, Tangents};
use crate::Formula;
use crate::formula::{Arithmetic, Line, Part, Reflection, Shape};
use crate::kernel::perturbed::inner::algebra::{OffsetAlgebra, Zeros};
use crate::kernel::perturbed::jet::Jet;
use crate::kernel::perturbed::offset::Offset;
use crate::simd::Complex;

pub(crate) struct Program {
    lines: Vec<Line>,
    /// A matrix that acts before c is added.
    rest_of_period: Option<[[f64; 2]; 2]>,
    /// A quicker form of the same steps, if they have one.
    pub low_power: Option<LowPower>,
}

impl Program {
    pub fn new(formula: &Formula) -> Self {
        Self { lines: formula.lines().to_vec(), rest_of_period: None, low_power: LowPower::of(formula.lines()) }
    }

    /// A minibrot's whole period: its first line, and then a matrix that keeps lengths.
    pub fn of_period(first: &Line, rest: [[f64; 2]; 2]) -> Self {
        Self { lines: vec![first.clone()], rest_of_period: Some(rest), low_power: None }
    }

    pub fn degrees(&self) -> impl Iterator<Item = u32> {
        self.lines.iter().map(Line::degree)
    }
}

/// Plain values in a group of vectors.
struct Vectors;

impl<S: Simd, const N: usize> Arithmetic<[Complex<S>; N]> for Vectors {
    #[inline(always)]
    fn square(&mut self, z: &mut [Complex<S>; N]) {
        each!(vector in N => z[vector] = z[vector].square());
    }

    #[inline(always)]
    fn multiply(&mut self, z: &mut [Complex<S>; N], other: &[Complex<S>; N]) {
        each!(vector in N => z[vector] = z[vector].mul(other[vector]));
    }

    #[inline(always)]
    fn turn(&mut self, z: &mut [Complex<S>; N], factor: [f64; 2]) {
        let factor = Complex::splat(z[0].re.token(), factor);
        each!(vector in N => z[vector] = z[vector].mul(factor));
    }

    #[inline(always)]
    fn fold(&mut self, z: &mut [Complex<S>; N], part: Part) {
        match part {
            Part::Re => each!(vector in N => z[vector].re = z[vector].re.abs()),
            Part::Im => each!(vector in N => z[vector].im = z[vector].im.abs()),
        }
    }

    #[inline(always)]
    fn negate(&mut self, z: &mut [Complex<S>; N], part: Part) {
        each!(vector in N => z[vector] = z[vector].negate(part));
    }
}

/// Takes values and their tangents through a line, without adding c.
#[inline(always)]
pub(crate) fn differentiate<S: Simd, const N: usize, const T: usize>(line: &Line, jets: &mut [Jet<Complex<S>, T>; N]) {
    let (simd, mut stored) = (jets[0].value.re.token(), *jets);
    line.expression.evaluate(&mut OffsetAlgebra { simd, operands: Zeros(simd) }, jets, &mut stored);
}

#[inline(always)]
fn reflect<S: Simd, const N: usize>(reflection: Reflection, z: &mut [Complex<S>; N]) {
    if reflection.folds[0] {
        Vectors.fold(z, Part::Re);
    }
    if reflection.folds[1] {
        Vectors.fold(z, Part::Im);
    }
    if reflection.negates[0] {
        Vectors.negate(z, Part::Re);
    }
    if reflection.negates[1] {
        Vectors.negate(z, Part::Im);
    }
}

/// A line without its sum with c, in straight code, which leaves z in registers.
#[inline(always)]
fn run_shape<S: Simd, const N: usize>(shape: &Shape, z: &mut [Complex<S>; N]) {
    reflect(shape.before, z);
    let odd_factor = shape.power >> shape.power.trailing_zeros();
    if odd_factor == 3 {
        each!(vector in N => z[vector] = z[vector].cube());
    } else if odd_factor > 3 {
        let base = *z;
        for digit in (0..odd_factor.ilog2()).rev() {
            each!(vector in N => z[vector] = z[vector].square());
            if odd_factor >> digit & 1 == 1 {
                each!(vector in N => z[vector] = z[vector].mul(base[vector]));
            }
        }
    }
    for _ in 0..shape.power.trailing_zeros() {
        each!(vector in N => z[vector] = z[vector].square());
    }
    reflect(shape.after, z);
}

impl<S: Simd> Map<S> for Program {
    type Bound = Complex<S>;
    type Drift = ();

    #[inline(always)]
    fn cost(&self) -> usize {
        1 + self.lines.iter().map(|line| line.expression.len()).sum::<usize>() / self.lines.len()
    }

    #[inline(always)]
    fn bind(&self, _: S, c: Complex<S>) -> Complex<S> {
        c
    }

    #[inline(always)]
    fn step<const N: usize>(&self, line: usize, c: &[Complex<S>; N], z: &mut [Complex<S>; N]) {
        let line = &self.lines[line];
        match &line.shape {
            Some(shape) => run_shape(shape, z),
            None => {
                std::hint::cold_path();
                let mut stored = *z;
                line.expression.evaluate(&mut Vectors, z, &mut stored);
            }
        }
        if let Some(matrix) = self.rest_of_period {
            let matrix = Complex::columns(z[0].re.token(), matrix);
            each!(vector in N => z[vector] = z[vector].through(matrix));
        }
        each!(vector in N => z[vector] = z[vector].add(c[vector]));
    }

    #[inline(always)]
    fn bind_drift(&self, _: S, _: Complex<S>) {}

    #[inline(always)]
    fn carry<const N: usize, const T: usize>(
        &self,
        line: usize,
        _: (&[Self::Bound; N], &[(); N]),
        z: [Complex<S>; N],
        pushes: [Complex<S>; T],
        tangents: &mut Tangents<S, N, T>,
    ) {
        let mut jets = [Jet::<_, T>::filled(z[0]); N];
        each!(v in N => jets[v] = Jet { value: z[v], tangents: tangents[v] });
        differentiate(&self.lines[line], &mut jets);
        each!(v in N => tangents[v] = jets[v].tangents);
        if let Some(matrix) = self.rest_of_period {
            let matrix = Complex::columns(z[0].re.token(), matrix);
            each!(v in N => each!(index in T => tangents[v][index] = tangents[v][index].through(matrix)));
        }
        each!(v in N => each!(index in T => tangents[v][index] = tangents[v][index].add(pushes[index])));
    }

    #[inline(always)]
    fn lines(&self) -> usize {
        self.lines.len()
    }

    #[inline(always)]
    fn degree(&self, line: usize) -> u32 {
        self.lines[line].degree()
    }
}
