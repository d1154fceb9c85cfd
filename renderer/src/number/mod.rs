//! Numbers that f64 cannot hold: floatexp for tiny ones, fixed point for long ones, and their decimal text.

mod big_complex;
mod complex;
mod decimal;
mod elementary;
mod fixed;
mod floatexp;
mod matrix;
pub(crate) mod plain;

pub(crate) use big_complex::BigComplex;
pub(crate) use complex::ComplexExp;
pub(crate) use decimal::Decimal;
pub(crate) use fixed::{Fixed, Point};
pub(crate) use floatexp::{FloatExp, ZERO_EXPONENT, exponent_of, normal_power_of_two};
pub(crate) use matrix::{MatrixExp, sum_of_images};

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
