//! An expression in integers of any width.

use super::expression::{Arithmetic, Expression, Part};
use crate::number::{Fixed, FloatExp, Point};

/// Holds every bit of a turn's factor, which is an f32.
const TURN_BITS: usize = 160;

/// Evaluates it at the width of `z`, and appends the parts that it folds to `folded`.
pub(super) fn evaluate(expression: &Expression, z: &mut Point, folded: &mut Vec<FloatExp>) {
    expression.evaluate(&mut Integers { folded }, z, &mut Point::zero(0));
}

struct Integers<'a> {
    folded: &'a mut Vec<FloatExp>,
}

fn part_of(value: &mut Point, part: Part) -> &mut Fixed {
    if part == Part::Re { &mut value.re } else { &mut value.im }
}

impl Arithmetic<Point> for Integers<'_> {
    fn square(&mut self, value: &mut Point) {
        value.square();
    }

    fn multiply(&mut self, value: &mut Point, other: &Point) {
        value.multiply(other);
    }

    fn turn(&mut self, value: &mut Point, factor: [f64; 2]) {
        value.multiply(&Point::zero(TURN_BITS).plus(factor.into()));
    }

    fn fold(&mut self, value: &mut Point, part: Part) {
        let rounded = part_of(value, part).to_floatexp();
        self.folded.push(rounded);
        if rounded.mantissa < 0.0 {
            self.negate(value, part);
        }
    }

    fn negate(&mut self, value: &mut Point, part: Part) {
        let part = part_of(value, part);
        part.units = -std::mem::take(&mut part.units);
    }
}
