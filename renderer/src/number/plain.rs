//! Complex numbers as two f64s, and linear maps of the plane as four.

/// By columns, which are the images of 1 and of i.
pub(crate) type Matrix = [[f64; 2]; 2];

#[inline(always)]
pub(crate) fn matrix_product([one, i]: Matrix, right: Matrix) -> Matrix {
    right.map(|[x, y]| [one[0] * x + i[0] * y, one[1] * x + i[1] * y])
}

#[inline(always)]
pub(crate) fn plus([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a + c, b + d]
}

#[inline(always)]
pub(crate) fn minus([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a - c, b - d]
}

#[inline(always)]
pub(crate) fn quotient(dividend: [f64; 2], [re, im]: [f64; 2]) -> [f64; 2] {
    times(dividend, [re, -im]).map(|part| part / (re * re + im * im))
}

#[inline(always)]
pub(crate) fn times([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
}

/// The square of the modulus.
#[inline(always)]
pub(crate) fn norm([re, im]: [f64; 2]) -> f64 {
    re * re + im * im
}

/// Quicker than `hypot`, for values whose square fits.
#[inline(always)]
pub(crate) fn modulus([re, im]: [f64; 2]) -> f64 {
    (re * re + im * im).sqrt()
}

#[inline(always)]
pub(crate) fn conjugate([re, im]: [f64; 2]) -> [f64; 2] {
    [re, -im]
}

/// The larger of the parts' magnitudes.
#[inline(always)]
pub(crate) fn max_norm([re, im]: [f64; 2]) -> f64 {
    let (re, im) = (re.abs(), im.abs());
    if re > im { re } else { im }
}
