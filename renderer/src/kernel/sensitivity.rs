//! Whether a view's orbits magnify the rounding of f64 more than they magnify its pixels.
//!
//! By a period-doubling cascade they do, up to thousands of times: each step's error is carried on by itself, while the
//! effects of a change of c cancel.

use crate::number::plain::{Matrix, matrix_product, modulus};
use crate::reference::anchor::Anchor;
use crate::sample::FAR_OUT_RADIUS;

/// Rounding that is magnified just as c is stays within the tolerance down to pixels of 2 to this power.
const LEAST_PIXEL_EXPONENT: i32 = -40;
/// No orbit that f64 has the time for is sensitive enough to spoil pixels of 2 to this power.
const SAFE_PIXEL_EXPONENT: i64 = -28;
/// Every frame repeats the probe, so it is kept to a fraction of a millisecond.
const MOST_STEPS: u64 = 1 << 14;
/// The probe ends when so many pixels about the centre have come to cover 0.
const PIXELS_FOLLOWED: f64 = 8.0;
/// A view whose image stays below this size until it escapes has no detail to spoil.
const LEAST_IMAGE: f64 = 1e-3;

fn plus_diagonal([[a, b], [c, d]]: Matrix, value: f64) -> Matrix {
    [[a + value, b], [c, d + value]]
}

/// Follows the centre's orbit with its slope, and with the covariance of an error of 1 made in every step.
pub(crate) fn is_too_sensitive(view: &Anchor) -> bool {
    if view.pixel.exponent >= SAFE_PIXEL_EXPONENT {
        return false;
    }
    let (point, pixel) = (view.centre.to_floatexp().to_f64(), view.pixel.to_f64());
    let (mut z, c, slope_of_c) = view.fractal.plain_constant().map_or(([0.0; 2], point, 1.0), |c| (point, c, 0.0));
    let (mut slope, mut noise) = (plus_diagonal(Matrix::default(), 1.0 - slope_of_c), Matrix::default());
    let mut gain = 1.0;
    for steps in 0..MOST_STEPS {
        let (next, step @ [[a, b], [c, d]]) = view.fractal.formula.line(steps).step(z, c);
        z = next;
        slope = plus_diagonal(matrix_product(step, slope), slope_of_c);
        noise = plus_diagonal(matrix_product(step, matrix_product(noise, [[a, c], [b, d]])), 1.0);
        gain = modulus(slope.map(modulus));
        if modulus(z) > FAR_OUT_RADIUS && gain * view.radius.to_f64() < LEAST_IMAGE {
            return false;
        }
        if modulus(z) > FAR_OUT_RADIUS || gain * pixel * PIXELS_FOLLOWED > modulus(z) {
            break;
        }
    }
    // An orbit that has settled forgets its errors.
    gain >= 1.0 && pixel < (noise[0][0] + noise[1][1]).sqrt() / gain * 2f64.powi(LEAST_PIXEL_EXPONENT)
}
