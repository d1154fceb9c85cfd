//! What is true of an expression, and so which shortcuts hold for it.

use serde::{Deserialize, Serialize};

use super::expression::{Arithmetic, Expression, Part};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Facts {
    /// The result's modulus is exactly |z| to this power.
    pub degree: u32,
    /// The degree of the value at each fold.
    pub fold_degrees: Vec<u32>,
    /// Whether it folds or negates a part. It then has no complex derivative.
    pub reflects: bool,
    pub folds_im: bool,
    pub turns: bool,
    /// Whether it multiplies a value by a mirror image of itself. It then does not keep angles.
    pub skews: bool,
}

/// What is known of one value.
#[derive(Clone, Copy)]
struct Known {
    degree: u32,
    /// The folds and negations that it has been through.
    reflections: u32,
}

impl Facts {
    pub fn of(expression: &Expression) -> Self {
        let mut facts = Self::default();
        let mut value = Known { degree: 1, reflections: 0 };
        let mut stored = value;
        expression.evaluate(&mut facts, &mut value, &mut stored);
        Self { degree: value.degree, reflects: value.reflections > 0, ..facts }
    }
}

impl Arithmetic<Known> for Facts {
    fn square(&mut self, value: &mut Known) {
        value.degree = value.degree.saturating_mul(2);
    }

    fn multiply(&mut self, value: &mut Known, other: &Known) {
        value.degree = value.degree.saturating_add(other.degree);
        self.skews |= value.reflections != other.reflections;
    }

    fn turn(&mut self, _: &mut Known, _: [f64; 2]) {
        self.turns = true;
    }

    fn fold(&mut self, value: &mut Known, part: Part) {
        self.fold_degrees.push(value.degree);
        self.folds_im |= part == Part::Im;
        value.reflections += 1;
    }

    fn negate(&mut self, value: &mut Known, _: Part) {
        value.reflections += 1;
    }
}
