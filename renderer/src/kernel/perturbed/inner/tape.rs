//! The reference's values within some steps, worked out once and then read for each group of vectors.

use std::slice::Iter;

use fearless_simd::prelude::*;

use super::algebra::{OffsetAlgebra, Operands};
use crate::formula::{Arithmetic, Line, Part};
use crate::kernel::perturbed::offset::Offset;
use crate::number::plain::times;
use crate::number::{ComplexExp, FloatExp};

/// A folded part comes from the full precision, so it can exceed a rounded z that has cancelled. This keeps it finite.
const LARGEST_PART_EXPONENT: i64 = 64;

/// The [`Operands`] of some lines.
pub(crate) struct Tape<O> {
    values: Vec<O>,
    signs: Vec<f64>,
}

impl<O: Copy> Tape<O> {
    pub fn new() -> Self {
        Self { values: Vec::new(), signs: Vec::new() }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.values.clear();
        self.signs.clear();
    }

    /// Appends a line from the point `z`, at which it folded these parts.
    #[inline(always)]
    pub fn record<S: Simd>(&mut self, simd: S, line: &Line, mut z: ComplexExp, folded: &[FloatExp])
    where
        O: Offset<S>,
    {
        let mut stored = z;
        line.expression.evaluate(&mut Recorder { simd, tape: self, folded: folded.iter() }, &mut z, &mut stored);
    }

    /// For evaluating the same lines, in the same order.
    #[inline(always)]
    pub fn algebra<S: Simd>(&self, simd: S) -> OffsetAlgebra<S, Reader<'_, O>> {
        OffsetAlgebra { simd, operands: Reader { values: self.values.iter(), signs: self.signs.iter() } }
    }
}

pub(crate) struct Reader<'a, O> {
    values: Iter<'a, O>,
    signs: Iter<'a, f64>,
}

impl<O: Copy> Operands<O> for Reader<'_, O> {
    #[inline(always)]
    fn value(&mut self) -> O {
        *self.values.next().expect("the line was recorded")
    }

    #[inline(always)]
    fn sign(&mut self) -> f64 {
        *self.signs.next().expect("the line was recorded")
    }
}

struct Recorder<'a, S, O> {
    simd: S,
    tape: &'a mut Tape<O>,
    folded: Iter<'a, FloatExp>,
}

/// The few products of one line cannot overflow, so they are not normalised.
#[inline(always)]
fn product(left: ComplexExp, right: ComplexExp) -> ComplexExp {
    let [re, im] = times([left.re, left.im], [right.re, right.im]);
    ComplexExp { re, im, exponent: left.exponent + right.exponent }
}

#[inline(always)]
fn part_of(z: &mut ComplexExp, part: Part) -> &mut f64 {
    if part == Part::Re { &mut z.re } else { &mut z.im }
}

impl<S: Simd, O: Offset<S>> Arithmetic<ComplexExp> for Recorder<'_, S, O> {
    #[inline(always)]
    fn square(&mut self, z: &mut ComplexExp) {
        self.tape.values.push(O::splat(self.simd, z.doubled()));
        *z = product(*z, *z);
    }

    #[inline(always)]
    fn multiply(&mut self, z: &mut ComplexExp, other: &ComplexExp) {
        self.tape.values.push(O::splat(self.simd, *z));
        self.tape.values.push(O::splat(self.simd, *other));
        *z = product(*z, *other);
    }

    #[inline(always)]
    fn turn(&mut self, z: &mut ComplexExp, [re, im]: [f64; 2]) {
        *z = product(*z, ComplexExp { re, im, exponent: 0 });
    }

    #[inline(always)]
    fn fold(&mut self, z: &mut ComplexExp, part: Part) {
        let &FloatExp { mantissa, exponent } = self.folded.next().expect("each fold has its part");
        self.tape.signs.push(if mantissa < 0.0 { -1.0 } else { 1.0 });
        self.tape.values.push(O::splat(self.simd, ComplexExp { re: -2.0 * mantissa.abs(), im: 0.0, exponent }));
        let exponent_in_z = (exponent - z.exponent).min(LARGEST_PART_EXPONENT);
        *part_of(z, part) = FloatExp { mantissa: mantissa.abs(), exponent: exponent_in_z }.to_f64();
    }

    #[inline(always)]
    fn negate(&mut self, z: &mut ComplexExp, part: Part) {
        *part_of(z, part) *= -1.0;
    }
}
