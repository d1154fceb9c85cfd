//! Finds the cycle that a Julia set's orbit of 0 tends to, if it is attracting or parabolic.

use super::taylor::Iterate;
use crate::Formula;
use crate::number::plain::{minus, modulus, quotient, times};
use crate::sample::FAR_OUT_RADIUS;

/// Newton's method starts from the orbit's point after about so many steps.
const STEPS_FOLLOWED: u32 = 2048;
const LONGEST_PERIOD: u32 = 32;
/// At a double root, each round gains one bit.
const NEWTON_ROUNDS: usize = 48;
/// A multiplier this near to 1 belongs to a double root, which f64 gives only to half its digits.
const NEAR_ONE: f64 = 1e-6;
/// A point counts as periodic if it comes back this near.
const LARGEST_GAP: f64 = 1e-13;
/// At a double root only rounding is allowed for, since a c that misses by more lets orbits through in under 1e8 steps.
const LARGEST_GAP_AT_DOUBLE_ROOT: f64 = 1e-15;
/// A cycle counts as parabolic if a power of its multiplier is this near to 1. No orbit could then leave it within the
/// highest iteration limit.
const LARGEST_MISS_OF_ONE: f64 = 1e-12;
pub(super) const MOST_PETALS: usize = 8;

const ONE: [f64; 2] = [1.0, 0.0];

pub(super) struct Cycle<'a> {
    pub point: [f64; 2],
    /// The map that takes a point once round it.
    pub period: Iterate<'a>,
    pub multiplier: [f64; 2],
    /// The q with λ^q = 1, if it is parabolic. Otherwise it attracts.
    pub petals: Option<usize>,
}

impl<'a> Cycle<'a> {
    /// For an analytic formula.
    pub fn of_zero(formula: &'a Formula, c: [f64; 2]) -> Option<Self> {
        let lines = formula.lines().len() as u32;
        let mut start = [0.0; 2];
        for _ in 0..STEPS_FOLLOWED / lines {
            start = Iterate { formula, c, steps: lines }.image(start);
            if !is_bounded(start) {
                return None;
            }
        }
        (lines..=LONGEST_PERIOD)
            .step_by(lines as usize)
            .find_map(|steps| Self::near(start, Iterate { formula, c, steps }))
    }

    fn near(mut point: [f64; 2], period: Iterate<'a>) -> Option<Self> {
        for _ in 0..NEWTON_ROUNDS {
            let [image, multiplier] = period.about(point);
            if modulus(minus(multiplier, ONE)) < NEAR_ONE {
                return Self::at_double_root(point, period);
            }
            point = minus(point, quotient(minus(image, point), minus(multiplier, ONE)));
            if !is_bounded(point) {
                return None;
            }
        }
        let [image, multiplier] = period.about(point);
        let powers = std::iter::successors(Some(multiplier), |&power| Some(times(power, multiplier)));
        let order = powers.take(MOST_PETALS).position(|power| modulus(minus(power, ONE)) < LARGEST_MISS_OF_ONE);
        let does_not_repel = order.is_some() || modulus(multiplier) < 1.0;
        let cycle = Self { point, period, multiplier, petals: order.map(|index| index + 1) };
        (does_not_repel && modulus(minus(image, point)) < LARGEST_GAP).then_some(cycle)
    }

    /// There the multiplier is 1, and that equation has a simple root.
    fn at_double_root(mut point: [f64; 2], period: Iterate<'a>) -> Option<Self> {
        for _ in 0..3 {
            let [_, multiplier, bend] = period.about(point);
            point = minus(point, quotient(minus(multiplier, ONE), bend.map(|part| 2.0 * part)));
        }
        let is_periodic = modulus(minus(period.image(point), point)) < LARGEST_GAP_AT_DOUBLE_ROOT;
        is_periodic.then_some(Self { point, period, multiplier: ONE, petals: Some(1) })
    }
}

/// False for NaN too.
fn is_bounded(z: [f64; 2]) -> bool {
    modulus(z) < FAR_OUT_RADIUS
}

/// The radii that a region is tried at, from the largest down.
pub(super) fn trial_radii() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(0.5), |radius| Some(radius * 0.8)).take(100)
}

/// Points of a circle about 0, close enough to show the largest value of a smooth function on it.
pub(super) fn circle(radius: f64) -> impl Iterator<Item = [f64; 2]> {
    const POINTS: u32 = 96;
    (0..POINTS).map(move |point| {
        let (sine, cosine) = (std::f64::consts::TAU * f64::from(point) / f64::from(POINTS)).sin_cos();
        [radius * cosine, radius * sine]
    })
}
