//! The errors that perturbation may make, and the sizes of offsets that follow from them.

use super::anchor::Anchor;
use crate::formula::Fractal;

/// Error allowed to each approximation, in pixels. Several add up to under a thousandth.
pub(crate) const PIXEL_TOLERANCE: f64 = 1.0 / 16384.0;
/// Offsets below this stay perturbed: the direct kernel could lose them in one close pass by zero.
const LEAST_HANDOVER: f64 = 1.0 / 1024.0;
/// An offset this large is escaping, whatever the reference.
const MOST_HANDOVER: f64 = 4.0;
/// A pixel that was handed over and then passes zero must land 2¹² times the rounding, 2⁻⁵⁴, away from c.
const ROUNDING_AFTER_A_PASS: f64 = 1.0 / (1u64 << 42) as f64;
const HANDOVER_IN_TOLERANCES: f64 = 1.0 / 65536.0;
/// The power that a line takes of an offset is safely within f64 down to this exponent.
const LEAST_PLAIN_POWER_EXPONENT: i64 = -800;
/// In z² + c a validity radius already bounds that power, and no fold lets a smaller offset out of a level.
const LEAST_PLAIN_QUADRATIC_EXPONENT: i64 = -760;

/// The relative error allowed in offsets of up to `pixels` pixels.
pub(crate) fn tolerance(pixels: f64) -> f64 {
    PIXEL_TOLERANCE / pixels
}

/// That of the view which reaches furthest, of all that a reference made here serves.
pub(crate) fn least_tolerance(anchor: &Anchor) -> f64 {
    tolerance(anchor.most_pixels_reached())
}

/// A table stores its distances from the folds as multiples of this, so no view of a folded set may take more.
pub(crate) fn largest_tolerance(anchor: &Anchor) -> f64 {
    tolerance((anchor.radius / anchor.pixel).to_f64())
}

/// The offset beyond which plain f64 iteration is accurate enough, along orbits of this sensitivity.
/// docs/algorithms.md derives it. The bound for any set is the more cautious one.
pub(crate) fn handover(fractal: &Fractal, sensitivity: f64, tolerance: f64) -> f64 {
    let offset = if fractal.is_mandelbrot() {
        (sensitivity * (f64::EPSILON / 4.0) / tolerance).sqrt()
    } else {
        let nearest_pass = (sensitivity * ROUNDING_AFTER_A_PASS).powf(f64::from(fractal.formula.degree()).recip());
        nearest_pass * HANDOVER_IN_TOLERANCES / tolerance
    };
    offset.clamp(LEAST_HANDOVER, MOST_HANDOVER)
}

/// The exponent of the least offset that needs no floatexp.
pub(crate) fn least_plain_exponent(fractal: &Fractal) -> i64 {
    if fractal.is_mandelbrot() {
        LEAST_PLAIN_QUADRATIC_EXPONENT
    } else {
        LEAST_PLAIN_POWER_EXPONENT / i64::from(fractal.formula.degree())
    }
}
