//! Complex numbers as two f64s.

#[inline(always)]
pub(crate) fn plus([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a + c, b + d]
}

#[inline(always)]
pub(crate) fn times([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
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
