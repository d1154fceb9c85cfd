//! The Taylor series of some steps of an analytic formula about a point, in f64.

use crate::Formula;
use crate::formula::{Arithmetic, Part};
use crate::number::plain::{plus, times};

/// The first N terms, from the constant one on.
pub(super) type Series<const N: usize> = [[f64; 2]; N];

pub(super) fn product<const N: usize>(left: &Series<N>, right: &Series<N>) -> Series<N> {
    std::array::from_fn(|power| (0..=power).map(|low| times(left[low], right[power - low])).fold([0.0; 2], plus))
}

/// The polynomial with these terms, by Horner's rule.
pub(super) fn value_at(terms: &[[f64; 2]], x: [f64; 2]) -> [f64; 2] {
    terms.iter().rev().fold([0.0; 2], |sum, &term| plus(times(sum, x), term))
}

/// So many steps of a Julia set's formula, from its first line on.
#[derive(Clone, Copy)]
pub(super) struct Iterate<'a> {
    pub formula: &'a Formula,
    pub c: [f64; 2],
    pub steps: u32,
}

impl Iterate<'_> {
    /// The image of `z` + u, as a series in u.
    pub fn about<const N: usize>(&self, z: [f64; 2]) -> Series<N> {
        let mut series = std::array::from_fn(|power| [z, [1.0, 0.0], [0.0; 2]][power.min(2)]);
        let mut stored = series;
        for step in 0..self.steps {
            self.formula.line(step.into()).expression.evaluate(&mut Truncated, &mut series, &mut stored);
            series[0] = plus(series[0], self.c);
        }
        series
    }

    pub fn image(&self, z: [f64; 2]) -> [f64; 2] {
        self.about::<1>(z)[0]
    }
}

struct Truncated;

impl<const N: usize> Arithmetic<Series<N>> for Truncated {
    fn square(&mut self, value: &mut Series<N>) {
        *value = product(value, value);
    }

    fn multiply(&mut self, value: &mut Series<N>, other: &Series<N>) {
        *value = product(value, other);
    }

    fn turn(&mut self, value: &mut Series<N>, factor: [f64; 2]) {
        *value = value.map(|term| times(term, factor));
    }

    fn fold(&mut self, _: &mut Series<N>, _: Part) {
        unreachable!("a fold has no Taylor series")
    }

    fn negate(&mut self, _: &mut Series<N>, _: Part) {
        unreachable!("a mirror image has no Taylor series")
    }
}
