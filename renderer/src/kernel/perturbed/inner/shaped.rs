//! Perturbation for lines that have a shape, in straight code, which leaves the offsets in registers.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::loops::Group;
use crate::formula::{Part, Reflection, Shape};
use crate::kernel::lanes::INTERLEAVE as N;
use crate::limits::DEGREE;
use crate::number::FloatExp;
use crate::number::plain::times;
use crate::reference::chunks::store::Chunk;
use crate::simd::{Complex, splat};

/// For each part X of the reference that is folded: its sign, and −2 |X|.
type Hinges = [[f64; 2]; 2];

/// One step of a reference: a reflection, δ ← (W + δ)ᵖ − Wᵖ as a polynomial in δ, another reflection, and the sum with
/// d.
#[derive(Clone, Copy, Default)]
pub(crate) struct ShapedStep {
    shape: Shape,
    before: Hinges,
    after: Hinges,
    /// The factors of δᵖ⁻¹ down to δ.
    coefficients: [[f64; 2]; DEGREE as usize - 1],
}

#[inline(always)]
fn reflect<S: Simd, const T: usize>(simd: S, reflection: Reflection, hinges: &Hinges, offsets: &mut Group<S, T>) {
    macro_rules! fold {
        ($part:expr) => {
            if reflection.folds[$part as usize] {
                let [sign, mirror] = hinges[$part as usize];
                let (sign, mirror) = (splat(simd, sign), Complex::splat(simd, [mirror, 0.0]));
                each!(v in N => offsets[v] = offsets[v].fold($part, sign, mirror));
            }
            if reflection.negates[$part as usize] {
                each!(v in N => offsets[v] = offsets[v].negate($part));
            }
        };
    }
    fold!(Part::Re);
    fold!(Part::Im);
}

impl ShapedStep {
    /// The steps from these points, of a formula whose every line has a shape. They are written to `room`.
    #[inline(always)]
    pub fn run<'a>(chunk: &Chunk, indices: Range<usize>, room: &'a mut Vec<Self>) -> &'a [Self] {
        room.resize(room.len().max(indices.len()), Self::default());
        let steps = &mut room[..indices.len()];
        for ((step, index), line) in steps.iter_mut().zip(indices.clone()).zip(chunk.phase.lines_from(indices.start)) {
            step.set(line.shape.unwrap_or_default(), chunk.points[index], chunk.folds.at(index));
        }
        steps
    }

    /// Makes it the step from the point `z`, at which the line folded these parts.
    #[inline(always)]
    fn set(&mut self, shape: Shape, mut z: [f64; 2], folded: &[FloatExp]) {
        self.shape = shape;
        let mut folded = folded.iter();
        for (reflection, hinges) in [(shape.before, &mut self.before), (shape.after, &mut self.after)] {
            for (hinge, is_folded) in hinges.iter_mut().zip(reflection.folds) {
                if is_folded && let Some(part) = folded.next() {
                    *hinge = [1f64.copysign(part.mantissa), -2.0 * part.to_f64().abs()];
                }
            }
        }
        for (part, value) in z.iter_mut().enumerate() {
            *value = if shape.before.folds[part] { value.abs() } else { *value };
            *value = if shape.before.negates[part] { -*value } else { *value };
        }
        let mut power = z;
        let binomials = &BINOMIALS[shape.power as usize];
        for (coefficient, binomial) in self.coefficients.iter_mut().zip(&binomials[1..shape.power as usize]) {
            *coefficient = [power[0] * binomial, power[1] * binomial];
            power = times(power, z);
        }
    }

    /// Work for each pixel, in units of fuel.
    pub fn cost(&self) -> usize {
        1 + self.shape.power as usize
    }

    #[inline(always)]
    pub fn take<S: Simd, const T: usize>(&self, simd: S, offsets: &mut Group<S, T>, d: &Group<S, T>) {
        let Shape { before, power, after } = self.shape;
        reflect(simd, before, &self.before, offsets);
        let first = Complex::splat(simd, self.coefficients[0]);
        if power == 2 && after.does_nothing() {
            each!(v in N => offsets[v] = offsets[v].stepped_about(first, d[v]));
            return;
        }
        if power == 2 {
            each!(v in N => offsets[v] = offsets[v].squared_about(first));
        } else {
            self.carry(simd, offsets);
            self.raise(simd, offsets);
        }
        reflect(simd, after, &self.after, offsets);
        each!(v in N => offsets[v] = offsets[v].add(d[v]));
    }

    /// Takes the offsets through a power above 2, without their tangents.
    #[inline(always)]
    fn raise<S: Simd, const T: usize>(&self, simd: S, offsets: &mut Group<S, T>) {
        let first = Complex::splat(simd, self.coefficients[0]);
        let mut sums = [first; N];
        each!(v in N => sums[v] = offsets[v].value.add(first));
        let second = Complex::splat(simd, self.coefficients[1]);
        each!(v in N => sums[v] = sums[v].mul_add(offsets[v].value, second));
        for &coefficient in &self.coefficients[2..self.shape.power as usize - 1] {
            let coefficient = Complex::splat(simd, coefficient);
            each!(v in N => sums[v] = sums[v].mul_add(offsets[v].value, coefficient));
        }
        each!(v in N => offsets[v].value = sums[v].mul(offsets[v].value));
    }

    /// Multiplies the tangents by p (W + δ)ᵖ⁻¹.
    #[inline(always)]
    fn carry<S: Simd, const T: usize>(&self, simd: S, offsets: &mut Group<S, T>) {
        if T == 0 {
            return;
        }
        let (power, [re, im]) = (f64::from(self.shape.power), self.coefficients[0]);
        let point = Complex::splat(simd, [re / power, im / power]);
        let (mut wholes, mut slopes) = ([point; N], [point; N]);
        each!(v in N => wholes[v] = offsets[v].value.add(point));
        each!(v in N => slopes[v] = wholes[v].square().scale(splat(simd, power)));
        for _ in 3..self.shape.power {
            each!(v in N => slopes[v] = slopes[v].mul(wholes[v]));
        }
        each!(v in N => each!(index in T => offsets[v].tangents[index] = offsets[v].tangents[index].mul(slopes[v])));
    }
}

/// Pascal's triangle.
static BINOMIALS: [[f64; DEGREE as usize + 1]; DEGREE as usize + 1] = {
    let mut rows = [[1.0; DEGREE as usize + 1]; DEGREE as usize + 1];
    let mut row = 2;
    while row < rows.len() {
        let mut column = 1;
        while column < row {
            rows[row][column] = rows[row - 1][column - 1] + rows[row - 1][column];
            column += 1;
        }
        row += 1;
    }
    rows
};
