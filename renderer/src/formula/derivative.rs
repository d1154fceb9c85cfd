//! An expression in f64 with its derivative, by forward automatic differentiation.

use super::expression::{Arithmetic, Expression, Part};
use crate::number::FloatExp;
use crate::number::plain::{Matrix, plus, times};

/// A value, and its derivatives by the real and by the imaginary part of z.
#[derive(Clone, Copy)]
pub(super) struct Differentiated {
    pub value: [f64; 2],
    pub derivative: Matrix,
}

/// Each fold takes its side from `folded`, or once those have run out, from the rounded value.
#[inline]
pub(super) fn differentiate(expression: &Expression, z: [f64; 2], folded: &[FloatExp]) -> Differentiated {
    let mut result = Differentiated { value: z, derivative: [[1.0, 0.0], [0.0, 1.0]] };
    let mut stored = result;
    expression.evaluate(&mut ChainRule { folded: folded.iter() }, &mut result, &mut stored);
    result
}

struct ChainRule<'a> {
    folded: std::slice::Iter<'a, FloatExp>,
}

impl Differentiated {
    #[inline]
    fn scale_part(&mut self, part: Part, factor: f64) {
        self.value[part as usize] *= factor;
        for column in &mut self.derivative {
            column[part as usize] *= factor;
        }
    }
}

impl Arithmetic<Differentiated> for ChainRule<'_> {
    #[inline]
    fn square(&mut self, z: &mut Differentiated) {
        let twice = plus(z.value, z.value);
        z.derivative = z.derivative.map(|column| times(column, twice));
        z.value = times(z.value, z.value);
    }

    #[inline]
    fn multiply(&mut self, z: &mut Differentiated, other: &Differentiated) {
        for (column, other_column) in z.derivative.iter_mut().zip(other.derivative) {
            *column = plus(times(*column, other.value), times(z.value, other_column));
        }
        z.value = times(z.value, other.value);
    }

    #[inline]
    fn turn(&mut self, z: &mut Differentiated, factor: [f64; 2]) {
        z.derivative = z.derivative.map(|column| times(column, factor));
        z.value = times(z.value, factor);
    }

    #[inline]
    fn fold(&mut self, z: &mut Differentiated, part: Part) {
        let side = self.folded.next().map_or(z.value[part as usize], |exact| exact.mantissa);
        z.scale_part(part, if side < 0.0 { -1.0 } else { 1.0 });
    }

    #[inline]
    fn negate(&mut self, z: &mut Differentiated, part: Part) {
        z.scale_part(part, -1.0);
    }
}
