//! Numbers that f64 cannot hold: wide exponents, long fractions, and their decimal text.

mod complex;
mod decimal;
mod fixed;
mod matrix;
pub(crate) mod plain;
mod wide;

pub(crate) use complex::WideComplex;
pub(crate) use decimal::Decimal;
pub(crate) use fixed::{Fixed, Point};
pub(crate) use matrix::WideMatrix;
pub(crate) use wide::{Wide, ZERO_EXPONENT, exponent_of};

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
