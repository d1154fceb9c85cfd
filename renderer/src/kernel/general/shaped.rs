//! Perturbation for lines that have a shape, in straight code, which leaves the offsets in registers.

use fearless_simd::prelude::*;

use crate::formula::{Part, Reflection, Shape};
use crate::kernel::offset::Offset;
use crate::limits::DEGREE;
use crate::number::Wide;
use crate::number::plain::times;
use crate::simd::{Complex, splat};

/// For each part X of the reference that is folded: its sign, and −2 |X|.
type Hinges = [[f64; 2]; 2];

/// One step of a reference: a reflection, δ ← (W + δ)ᵖ − Wᵖ as a polynomial in δ, another reflection, and the sum with d.
#[derive(Clone, Copy, Default)]
pub(super) struct ShapedStep {
    shape: Shape,
    before: Hinges,
    after: Hinges,
    /// The factors of δᵖ⁻¹ down to δ.
    coefficients: [[f64; 2]; DEGREE as usize - 1],
}

#[inline(always)]
fn reflect<S: Simd, const N: usize>(simd: S, reflection: Reflection, hinges: &Hinges, offsets: &mut [Complex<S>; N]) {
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
    /// Makes it the step from the point `z`, at which the line folded these parts.
    #[inline(always)]
    pub fn set(&mut self, shape: Shape, mut z: [f64; 2], folded: &[Wide]) {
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
    pub fn take<S: Simd, const N: usize>(&self, simd: S, offsets: &mut [Complex<S>; N], d: &[Complex<S>; N]) {
        let Shape { before, power, after } = self.shape;
        reflect(simd, before, &self.before, offsets);
        let first = Complex::splat(simd, self.coefficients[0]);
        if power == 2 && after.does_nothing() {
            each!(v in N => offsets[v] = offsets[v].add(first).mul_add(offsets[v], d[v]));
            return;
        }
        if power == 2 {
            each!(v in N => offsets[v] = offsets[v].add(first).mul(offsets[v]));
        } else if power == 3 {
            let second = Complex::splat(simd, self.coefficients[1]);
            each!(v in N => offsets[v] = offsets[v].add(first).mul_add(offsets[v], second).mul(offsets[v]));
        } else {
            let mut sums = *offsets;
            each!(v in N => sums[v] = offsets[v].add(first));
            for &coefficient in &self.coefficients[1..power as usize - 1] {
                let coefficient = Complex::splat(simd, coefficient);
                each!(v in N => sums[v] = sums[v].mul_add(offsets[v], coefficient));
            }
            each!(v in N => offsets[v] = sums[v].mul(offsets[v]));
        }
        reflect(simd, after, &self.after, offsets);
        each!(v in N => offsets[v] = offsets[v].add(d[v]));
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
