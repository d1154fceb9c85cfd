//! Orbit averages and orbit traps: a texture from the last points of an orbit.
//!
//! Each point adds a term to a running value, in which the earlier ones fade. The value depends on the exact orbit
//! alone, so it shows no seam between kernels and is the same in every frame of a dive:
//!
//! - A point near 0 wipes it. Skipping pixels rebase only at such points, and differ from the reference nowhere else.
//!   So a pixel that stops skipping takes over the value of the reference's last points.
//! - A point far out hardly counts, so the value does not jump where the count does.

use fearless_simd::prelude::*;

use crate::channels::{Averaging, Pattern};
use crate::simd::{Complex, Vector, splat};

/// Points wipe the value where a line raises them to less than this.
const WIPING_POWER: f64 = 1e-4;
/// Below this they leave nothing that shows. BLA steps allow no larger offsets.
pub(crate) const WIPED_POWER: f64 = 1e-7;
/// A point counts half where its modulus squared is this.
const FAR_OUT: f64 = 200.0;
/// After so many memories, and the steps that are too far out to count, a value is forgotten to within 1/400.
const MEMORIES_TO_FORGET: f64 = 6.0;
const UNCOUNTED_STEPS: u32 = 4;
/// Keeps a quotient finite at 0.
const TINY: f64 = 1e-30;
/// A triangle with a shorter side than this has no shape that skipping keeps.
const SHORTEST_SIDE: f64 = 1e-3;
/// The half width of a trap, at a detail of 1.
const TRAP_WIDTH: f64 = 0.3;
/// Offsets below this leave the terms as the reference has them.
pub(crate) const UNSEEN_OFFSET: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct OrbitAverage {
    averaging: Averaging,
    /// A point keeps the share x / (1 + x) of the value, with x = (|z|² · `per_wiping`) to the power `steepness`.
    per_wiping: f64,
    steepness: u32,
}

impl OrbitAverage {
    /// For a formula of this degree. `None` for a pattern that takes only the last point.
    pub fn new(averaging: Averaging, degree: u32) -> Option<Self> {
        let per_wiping = WIPING_POWER.powf(-2.0 / f64::from(degree));
        averaging.pattern.has_memory().then_some(Self { averaging, per_wiping, steepness: degree / 2 })
    }

    /// The steps before the last that matter.
    pub fn span(&self) -> u32 {
        (MEMORIES_TO_FORGET * self.averaging.memory) as u32 + UNCOUNTED_STEPS
    }

    /// Brings finished values to about ±1. An average of more terms is nearer 0.
    pub fn contrast(&self) -> f64 {
        match self.averaging.pattern {
            Pattern::Stalks | Pattern::Rings => 1.0,
            _ => self.averaging.memory.sqrt(),
        }
    }

    /// The value after the point `z`.
    #[inline(always)]
    pub fn averaged<S: Simd>(&self, value: Vector<S>, z: Complex<S>, c: Complex<S>) -> Vector<S> {
        let Averaging { pattern, detail, memory } = self.averaging;
        let norm = z.norm_squared() + TINY;
        let mut clear = norm * self.per_wiping;
        for _ in 1..self.steepness {
            clear *= norm * self.per_wiping;
        }
        // One division gives three reciprocals.
        let (wiping, far) = (clear + 1.0, norm.mul_add(FAR_OUT.recip(), 1.0));
        let reciprocal = splat(norm.token(), 1.0) / (wiping * far * norm);
        let (kept, weight) = (clear * far * norm * reciprocal, wiping * norm * reciprocal * memory.recip());
        let term = match pattern {
            Pattern::Stalks | Pattern::Rings => {
                let gap =
                    if pattern == Pattern::Stalks { z.re.abs().min(z.im.abs()) } else { (norm - 1.0).abs() * 0.5 };
                let gap = gap * (f64::from(detail) / TRAP_WIDTH);
                // Stalks end in points, as they reach out.
                let caught = (-gap).mul_add(gap, weight * memory);
                return (-weight).mul_add(value, value).max(caught) * kept;
            }
            Pattern::Triangles => {
                let side = z.sub(c).norm_squared().sqrt();
                let other = c.norm_squared().sqrt();
                (norm.sqrt() - side.max(other)) / (side.min(other) + SHORTEST_SIDE)
            }
            _ => {
                // cos 2kθ from cos 2θ, by Chebyshev's recurrence.
                let first = z.re.mul_sub(z.re, z.im * z.im) * (wiping * far * reciprocal);
                let (mut before, mut wave) = (splat(norm.token(), 1.0), first);
                for _ in 1..detail {
                    (before, wave) = (wave, (first + first).mul_sub(wave, before));
                }
                wave
            }
        };
        (term - value).mul_add(weight, value) * kept
    }
}
