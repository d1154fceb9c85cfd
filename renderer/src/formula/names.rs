//! The formulas that have names.

use super::expression::Operation::{self, Fold, Negate};
use super::expression::Part::{Im, Re};
use super::shape::{Reflection, Shape};

/// A well-known kind of formula, at any power.
#[derive(Debug, PartialEq)]
pub struct Family {
    title: &'static str,
    before: &'static [Operation],
    after: &'static [Operation],
}

impl Family {
    /// Every family, the Mandelbrot set's first.
    pub const ALL: &[Self] = &[
        Self { title: "Mandelbrot", before: &[], after: &[] },
        Self { title: "Burning Ship", before: &[Fold(Re), Fold(Im)], after: &[] },
        Self { title: "Tricorn", before: &[Negate(Im)], after: &[] },
        Self { title: "Celtic", before: &[], after: &[Fold(Re)] },
        Self { title: "Buffalo", before: &[], after: &[Fold(Re), Fold(Im)] },
        Self { title: "Heart", before: &[Fold(Re)], after: &[] },
        Self { title: "Celtic Tricorn", before: &[Negate(Im)], after: &[Fold(Re)] },
        Self { title: "Celtic Heart", before: &[Fold(Re)], after: &[Fold(Re)] },
        Self { title: "Perpendicular Mandelbrot", before: &[Fold(Re), Negate(Im)], after: &[] },
        Self { title: "Perpendicular Ship", before: &[Fold(Im), Negate(Im)], after: &[] },
        Self { title: "Perpendicular Celtic", before: &[Fold(Re), Negate(Im)], after: &[Fold(Re)] },
        Self { title: "Perpendicular Buffalo", before: &[Fold(Im), Negate(Im)], after: &[Fold(Re)] },
    ];

    /// Its name in a sentence, such as `Burning Ship`.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// Its name as one word, such as `burning-ship`.
    pub fn name(&self) -> String {
        self.title.to_ascii_lowercase().replace(' ', "-")
    }

    pub(super) fn shape(&self, power: u32) -> Shape {
        Shape { before: Reflection::of(self.before), power, after: Reflection::of(self.after) }
    }
}
