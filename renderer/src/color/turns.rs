//! From counts to turns of the palette, by a fit's curve, its histogram or its knots.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Curve, Fit, Shading};
use crate::SimdLevel;
use crate::simd::{MOST_LANES, Vector, load, log2, splat, store};

const TURNS_PER_DOUBLING: f64 = 1.0 / 3.0;

/// The part of a fit that a shading uses.
#[derive(Serialize, Deserialize)]
pub(super) enum Transfer {
    Curve { low: f64, spread: f64, curve: Curve },
    Histogram(Vec<f64>),
    Knots(Vec<[f64; 2]>),
}

impl Transfer {
    pub fn new(fit: &Fit, shading: Shading, curve: Curve) -> Self {
        if fit.knots.len() >= 2 {
            Self::Knots(fit.knots.clone())
        } else if shading == Shading::Histogram && fit.quantiles.len() > 2 {
            Self::Histogram(fit.quantiles.clone())
        } else {
            Self::Curve { low: fit.low, spread: fit.spread, curve }
        }
    }

    /// `knot` is where the last call's search ended, since neighbouring pixels mostly lie between the same knots.
    #[inline(always)]
    pub fn turns<S: Simd>(&self, simd: S, mut counts: Vector<S>, knot: &mut usize) -> Vector<S> {
        match self {
            &Self::Curve { low, spread, curve } => along_curve(simd, (counts - low) * spread.recip(), curve),
            Self::Histogram(quantiles) => rank(simd, counts, quantiles),
            Self::Knots(knots) => {
                for count in counts.as_mut_slice() {
                    *count = between_knots(*count, knots, knot);
                }
                counts
            }
        }
    }

    /// Turns counts into turns, but for a last part that is shorter than a vector.
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, values: &mut [f64], knot: &mut usize) {
        for at in (0..=values.len() - Vector::<S>::LEN).step_by(Vector::<S>::LEN) {
            store::<S>(self.turns(simd, load(simd, values, at), knot), values, at);
        }
    }
}

#[inline(always)]
fn along_curve<S: Simd>(simd: S, position: Vector<S>, curve: Curve) -> Vector<S> {
    let mut size = position.abs();
    match curve {
        Curve::Log => size = log2(simd, size + 1.0) * TURNS_PER_DOUBLING,
        Curve::Linear => {}
        Curve::SquareRoot => size = size.sqrt(),
        Curve::CubeRoot => size.as_mut_slice().iter_mut().for_each(|lane| *lane = lane.cbrt()),
        Curve::FourthRoot => size = size.sqrt().sqrt(),
    }
    size.copysign(position)
}

/// The share of the picture with a lower count. Overlapping ramps hide the corners between quantiles.
#[inline(always)]
fn rank<S: Simd>(simd: S, count: Vector<S>, quantiles: &[f64]) -> Vector<S> {
    let mut sum = splat(simd, 0.0);
    for ramp in quantiles.windows(3) {
        sum += ((count - ramp[0]) * (ramp[2] - ramp[0]).max(1e-9).recip()).clamp(0.0, 1.0);
    }
    sum * ((quantiles.len() - 2) as f64).recip()
}

/// Linear between two knots, and beyond the first two or the last two.
#[inline(always)]
fn between_knots(count: f64, knots: &[[f64; 2]], knot: &mut usize) -> f64 {
    if count < knots[*knot][0] || count >= knots[*knot + 1][0] {
        *knot = knots[1..knots.len() - 1].partition_point(|[start, _]| *start <= count);
    }
    let ([start, first], [end, last]) = (knots[*knot], knots[*knot + 1]);
    first + (count - start) * (last - first) / (end - start)
}

impl Fit {
    /// The turns of the palette at these counts, before a look's density and offset.
    pub fn turns(&self, counts: &[f64], shading: Shading) -> Vec<f64> {
        let (transfer, mut values, mut knot) = (Transfer::new(self, shading, self.curve), counts.to_vec(), 0);
        values.resize(counts.len() + MOST_LANES, 0.0);
        dispatch!(SimdLevel::best().0, simd => transfer.apply(simd, &mut values, &mut knot));
        values.truncate(counts.len());
        values
    }
}
