//! A run of iterations as one polynomial. It is valid for offsets about a million times larger than a linear step is.

use serde::{Deserialize, Serialize};

use super::taylor::{MIXED_DEGREE, PURE_DEGREE, Polynomial, size};
use crate::formula::{Line, Phase};

/// Only the first term that is left out is known, and several higher-order steps' errors add up.
const ERROR_MARGIN: f64 = 8.0;
/// Up to this |x| the later terms fall off quickly, and no pixel passes 0 within the run.
const LARGEST_X: f64 = 0.25;
/// On a smaller scale, terms that matter could underflow.
const LEAST_SCALE: f64 = 1e-290;

/// δ ← Σ pure[j] xʲ + y Σ mixed[j] xʲ. Here x = u / scale, where u is what the first line makes of δ, and y is d in radii of the reference's own view.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct HigherOrderStep {
    pub scale: f64,
    /// The most that the rest of the run magnifies an error by, from any of its points.
    pub steepest: f64,
    /// The bounds on |x| and |y| for a relative error of 1, by each term that is left out. Zero where it is of no use.
    by_pure: f64,
    by_mixed: [f64; 2],
    by_squared: f64,
    /// The relative size of the terms that have both x and y, at |y| = 1.
    mixing: f64,
    pub pure: [[f64; 2]; PURE_DEGREE + 1],
    pub mixed: [[f64; 2]; MIXED_DEGREE + 1],
}

/// What one view allows, with the roots of its tolerance that the bounds scale by.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    of_pure: f64,
    of_mixed: [f64; 2],
    /// The tolerance over the largest |y|.
    per_y: f64,
    largest_y: f64,
}

impl Allowance {
    pub fn new(tolerance: f64, largest_y: f64) -> Self {
        let (tolerance, mixed) = (tolerance / ERROR_MARGIN, MIXED_DEGREE as f64);
        let per_y = tolerance / largest_y;
        let of_mixed = [tolerance.powf((mixed + 1.0).recip()), per_y.powf(mixed.recip())];
        Self { of_pure: tolerance.powf((PURE_DEGREE as f64).recip()), of_mixed, per_y, largest_y }
    }
}

impl HigherOrderStep {
    /// The bound on |u|. It is negative if the view's d is too large.
    #[inline(always)]
    pub fn reach(&self, view: &Allowance) -> f64 {
        let by_mixed = (self.by_mixed[0] * view.of_mixed[0]).max(self.by_mixed[1] * view.of_mixed[1]);
        let reach = (self.by_pure * view.of_pure).min(by_mixed).min(LARGEST_X) * self.scale;
        if self.by_squared * view.per_y > 1.0 { reach } else { -1.0 }
    }

    /// The bound on |u| for offsets that are to end below about `largest`.
    #[inline(always)]
    pub fn reach_for_end(&self, largest: f64, view: &Allowance) -> f64 {
        (largest - size(self.mixed[0]) * view.largest_y) / size(self.pure[1]) * self.scale
    }

    /// Whether the terms that have both x and y are worth their time.
    #[inline(always)]
    pub fn is_mixed(&self, view: &Allowance) -> bool {
        self.mixing > view.per_y
    }
}

/// A higher-order step under construction, in a view of some radius.
#[derive(Clone, Copy)]
pub(crate) struct Sketch {
    polynomial: Polynomial,
    scale: f64,
    steepest: f64,
    radius: f64,
    /// The least of any part, since the whole's term can cancel.
    by_squared: f64,
}

impl Sketch {
    /// The steps from each of these points, of an orbit that starts with the first. In a Julia set, `radius` is zero.
    pub fn of_points(phase: &Phase, points: &[[f64; 2]], radius: f64) -> Self {
        let (mut polynomial, mut steepest) = (Polynomial::first_step(radius), 1f64);
        for (line, &z) in phase.lines_from(1).zip(&points[1..]) {
            polynomial = polynomial.through(line, z);
            polynomial.mixed[0][0] += radius;
            steepest = (steepest * line.gain_for(size(z), 0.0)).max(1.0);
        }
        Self { polynomial, scale: 1.0, steepest, radius, by_squared: f64::INFINITY }.settled()
    }

    /// This and then `next`, which starts with this line at `z`. x shrinks until the second's is no larger.
    pub fn then(&self, line: &Line, z: [f64; 2], next: &Self) -> Self {
        let between = self.polynomial.through(line, z);
        let share = between.straightness().min(next.scale / size(between.pure[1])).min(1.0);
        let polynomial = next.polynomial.after(&between.rescaled(next.scale.recip(), share));
        let gain_of_next = line.gain_for(size(z), 0.0) * size(next.polynomial.pure[1]) / next.scale;
        let (steepest, by_squared) =
            (next.steepest.max(self.steepest * gain_of_next), self.by_squared.min(next.by_squared));
        Self { polynomial, scale: self.scale * share, steepest, by_squared, ..*self }.settled()
    }

    /// With x on the scale on which it bends.
    fn settled(self) -> Self {
        let share = self.polynomial.straightness().min(1.0);
        let (polynomial, scale) = (self.polynomial.rescaled(1.0, share), self.scale * share);
        let is_sound = scale > LEAST_SCALE
            && (polynomial.beyond_pure + polynomial.beyond_mixed + size(polynomial.squared)).is_finite();
        let by_squared = if is_sound { self.by_squared.min(self.yardstick() / size(polynomial.squared)) } else { 0.0 };
        Self { polynomial, scale, by_squared, ..self }
    }

    /// An error that y causes is measured against what y does to the run, or to a single step if that is more.
    fn yardstick(&self) -> f64 {
        // In a Julia set y does nothing. All its terms are zero then, and the bounds that they set are infinite.
        size(self.polynomial.mixed[0]).max(self.radius).max(f64::MIN_POSITIVE)
    }

    pub fn higher_step(&self) -> HigherOrderStep {
        let Polynomial { pure, mixed, beyond_pure, beyond_mixed, .. } = self.polynomial;
        let (slope, degree) = (size(pure[1]), MIXED_DEGREE as f64);
        HigherOrderStep {
            scale: self.scale,
            steepest: self.steepest,
            by_pure: (slope / beyond_pure).powf((PURE_DEGREE as f64).recip()),
            by_mixed: [
                (self.yardstick() / beyond_mixed).powf((degree + 1.0).recip()),
                (slope / beyond_mixed).powf(degree.recip()),
            ],
            by_squared: if slope > 0.0 { self.by_squared } else { 0.0 },
            mixing: mixed[1..].iter().copied().map(size).sum::<f64>() / slope,
            pure,
            mixed,
        }
    }
}
