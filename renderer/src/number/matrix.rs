//! A linear map of the plane in floatexp: the derivative of any formula, analytic or not.

use std::ops::{Add, Mul};

use serde::{Deserialize, Serialize};

use super::ComplexExp;
use super::floatexp::{FloatExp, ZERO_EXPONENT, exponent_of, power_of_two};
use super::plain::modulus;

/// `columns · 2^exponent`, with the largest entry between 1 and 2 unless all are zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct MatrixExp {
    /// The images of 1 and of i.
    pub columns: [[f64; 2]; 2],
    pub exponent: i64,
}

impl MatrixExp {
    pub const ZERO: Self = Self { columns: [[0.0; 2]; 2], exponent: ZERO_EXPONENT };
    pub const IDENTITY: Self = Self { columns: [[1.0, 0.0], [0.0, 1.0]], exponent: 0 };

    #[inline]
    pub fn new([[a, c], [b, d]]: [[f64; 2]; 2], exponent: i64) -> Self {
        let largest = a.abs().max(b.abs()).max(c.abs().max(d.abs()));
        if largest < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = exponent_of(largest);
        let scale = power_of_two(-shift);
        Self { columns: [[a * scale, c * scale], [b * scale, d * scale]], exponent: exponent + shift }
    }

    /// Zero below f64's normal range.
    #[inline]
    pub fn to_f64(self) -> [[f64; 2]; 2] {
        let ([[a, c], [b, d]], scale) = (self.columns, power_of_two(self.exponent));
        [[a * scale, c * scale], [b * scale, d * scale]]
    }

    #[inline]
    fn image(self, [re, im]: [f64; 2]) -> [f64; 2] {
        let [[a, c], [b, d]] = self.columns;
        [a * re + b * im, c * re + d * im]
    }

    /// The most that it multiplies |re| + |im| by.
    #[inline]
    pub fn norm(self) -> FloatExp {
        let [[a, c], [b, d]] = self.columns;
        FloatExp::new((a.abs() + c.abs()).max(b.abs() + d.abs()), self.exponent)
    }

    /// The factor by which it multiplies areas.
    #[inline]
    pub fn area(self) -> FloatExp {
        let [[a, c], [b, d]] = self.columns;
        FloatExp::new((a * d - b * c).abs(), 2 * self.exponent)
    }

    /// The least that it multiplies a length by, to within a factor of two.
    #[inline]
    pub fn least_gain(self) -> FloatExp {
        if self.area() == FloatExp::ZERO { FloatExp::ZERO } else { self.area() / self.norm() }
    }

    /// The most that it multiplies a length by.
    #[inline]
    pub fn gain(self) -> FloatExp {
        let [[a, c], [b, d]] = self.columns;
        FloatExp::new((modulus([a + d, c - b]) + modulus([a - d, c + b])) / 2.0, self.exponent)
    }

    /// The most and the least that it multiplies a length by.
    pub fn gains(self) -> [FloatExp; 2] {
        let most = self.gain();
        [most, if most == FloatExp::ZERO { most } else { self.area() / most }]
    }

    /// For a matrix that only turns and scales: the complex number that it multiplies by.
    #[inline(always)]
    pub fn as_complex(self) -> ComplexExp {
        ComplexExp { re: self.columns[0][0], im: self.columns[0][1], exponent: self.exponent }
    }

    /// Whether it turns the plane over.
    pub fn mirrors(self) -> bool {
        let [[a, c], [b, d]] = self.columns;
        a * d < b * c
    }

    pub fn transposed(self) -> Self {
        let [[a, c], [b, d]] = self.columns;
        Self { columns: [[a, b], [c, d]], ..self }
    }

    /// `None` if it flattens the plane.
    #[inline]
    pub fn inverse(self) -> Option<Self> {
        let [[a, c], [b, d]] = self.columns;
        let scale = Some(a * d - b * c).filter(|determinant| determinant.is_normal())?.recip();
        Some(Self::new([[d * scale, -c * scale], [-b * scale, a * scale]], -self.exponent))
    }
}

/// The sum of each matrix times its vector. It is normalised once, which is most of the time that a product takes.
#[inline(always)]
pub(crate) fn sum_of_images<const N: usize>(matrices: &[MatrixExp; N], vectors: [ComplexExp; N]) -> ComplexExp {
    let (mut exponent, mut sum) = (i64::MIN, [0.0; 2]);
    each!(term in N => exponent = exponent.max(matrices[term].exponent + vectors[term].exponent));
    for (matrix, vector) in matrices.iter().zip(&vectors) {
        let ([re, im], scale) =
            (matrix.image([vector.re, vector.im]), power_of_two(matrix.exponent + vector.exponent - exponent));
        sum = [sum[0] + re * scale, sum[1] + im * scale];
    }
    ComplexExp::new(sum[0], sum[1], exponent)
}

impl From<ComplexExp> for MatrixExp {
    /// The product with that number.
    #[inline]
    fn from(ComplexExp { re, im, exponent }: ComplexExp) -> Self {
        Self { columns: [[re, im], [-im, re]], exponent }
    }
}

impl Add for MatrixExp {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (left, right) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        let entry = |column: usize, row: usize| self.columns[column][row] * left + other.columns[column][row] * right;
        Self::new([[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]], exponent)
    }
}

impl Mul for MatrixExp {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, other: Self) -> Self {
        Self::new([self.image(other.columns[0]), self.image(other.columns[1])], self.exponent + other.exponent)
    }
}

impl Mul<ComplexExp> for MatrixExp {
    type Output = ComplexExp;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, vector: ComplexExp) -> ComplexExp {
        let [re, im] = self.image([vector.re, vector.im]);
        ComplexExp::new(re, im, self.exponent + vector.exponent)
    }
}

impl Mul<FloatExp> for MatrixExp {
    type Output = Self;

    #[inline]
    fn mul(self, factor: FloatExp) -> Self {
        let ([[a, c], [b, d]], scale) = (self.columns, factor.mantissa);
        Self::new([[a * scale, c * scale], [b * scale, d * scale]], self.exponent + factor.exponent)
    }
}
