//! One step of a formula: an expression in z, and then c is added.

use std::fmt;
use std::ops::{Add, Mul};

use serde::{Deserialize, Serialize};

use super::derivative::differentiate;
use super::exact;
use super::expression::{Expression, Operation};
use super::facts::Facts;
use super::shape::Shape;
use super::words::word;
use crate::number::plain::{Matrix, plus};
use crate::number::{ComplexExp, FloatExp, MatrixExp, Point};
use crate::{Error, limits};

/// Lines that have a [`Shape`] are equal if they compute the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line {
    pub expression: Expression,
    /// Present if the kernels have straight code for it.
    pub shape: Option<Shape>,
    pub(super) facts: Facts,
}

impl Line {
    pub(super) fn new(operations: &[Operation]) -> Result<Self, Error> {
        let written = Expression::new(operations);
        let degree = Facts::of(&written).degree;
        if !(2..=limits::DEGREE).contains(&degree) {
            return Err(Error::FormulaDegree);
        }
        // The line's own text spells out a store that was only implied.
        if written.len() > limits::LINE_OPERATIONS {
            return Err(Error::FormulaLength);
        }
        let shape = Shape::of(written.operations(), degree);
        let expression = shape.map_or(written, |shape| Expression::new(&shape.operations()));
        Ok(Self { facts: Facts::of(&expression), expression, shape })
    }

    /// Before c is added, |z| has become exactly |z| to this power.
    #[inline(always)]
    pub fn degree(&self) -> u32 {
        self.facts.degree
    }

    /// Whether it is z² + c.
    #[inline(always)]
    pub fn is_quadratic(&self) -> bool {
        self.degree() == 2 && !self.facts.reflects && !self.facts.turns
    }

    /// One whole step in integers, for a `c` of the same width. The parts that it folds are appended to `folded`.
    pub fn step_exactly(&self, z: &mut Point, c: &Point, folded: &mut Vec<FloatExp>) {
        exact::evaluate(&self.expression, z, folded);
        z.add(c);
    }

    /// One whole step in f64, and its derivative by z.
    pub fn step(&self, z: [f64; 2], c: [f64; 2]) -> ([f64; 2], Matrix) {
        let result = differentiate(&self.expression, z, &[]);
        (plus(result.value, c), result.derivative)
    }

    /// The derivative by z, given the parts that were `folded` from there.
    #[inline(always)]
    pub fn derivative(&self, z: ComplexExp, folded: &[FloatExp]) -> MatrixExp {
        if self.is_quadratic() { z.doubled().into() } else { self.derivative_of_expression(z, folded) }
    }

    fn derivative_of_expression(&self, z: ComplexExp, folded: &[FloatExp]) -> MatrixExp {
        // A line is homogeneous, so the mantissa alone goes through it.
        let result = differentiate(&self.expression, [z.re, z.im], folded);
        MatrixExp::new(result.derivative, z.exponent * i64::from(self.degree() - 1))
    }

    /// The most that it magnifies a tiny offset by, from a point of this modulus: p |Z|ᵖ⁻¹.
    #[inline]
    pub fn gain(&self, modulus: FloatExp) -> FloatExp {
        match self.degree() {
            2 => FloatExp { exponent: modulus.exponent + 1, ..modulus },
            degree => modulus.pow(degree - 1) * f64::from(degree),
        }
    }

    /// The same for an offset r of any size: ((|Z| + r)ᵖ − |Z|ᵖ) / r, as a sum in which nothing cancels.
    #[inline]
    pub fn gain_for<T: Copy + Add<Output = T> + Mul<Output = T>>(&self, modulus: T, offset: T) -> T {
        let whole = modulus + offset;
        let mut sum = whole + modulus;
        let mut power = modulus;
        for _ in 2..self.degree() {
            power = power * modulus;
            sum = sum * whole + power;
        }
        sum
    }

    /// The least offset from `z` that could cross a fold's axis. `None` without a fold.
    #[inline]
    pub fn clearance(&self, z: ComplexExp, folded: &[FloatExp]) -> Option<FloatExp> {
        let clearance = |(&degree, part): (&u32, &FloatExp)| match degree {
            1 => part.abs(),
            _ => part.abs() / (z.abs().pow(degree - 1) * f64::from(degree)),
        };
        self.facts.fold_degrees.iter().zip(folded).map(clearance).reduce(FloatExp::min)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for &operation in self.expression.operations() {
            write!(formatter, "{} ", word(operation))?;
        }
        formatter.write_str("add")
    }
}
