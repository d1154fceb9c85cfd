//! Where a view is inside one bulb or cardioid: its cycle's multiplier λ as a polynomial of c, which decides at once.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::number::plain::{conjugate, modulus, plus, times};
use crate::number::{ComplexExp, FloatExp, Point};

/// The circle that λ is known on holds the views that a reference serves, but for the widest.
pub(crate) const CIRCLE_IN_RADII: f64 = 8.0;
pub(crate) const SAMPLES: usize = 8;
/// The others only show how well the polynomial fits.
const TERMS: usize = 6;
/// The error is taken as so many times those, and this for the rounding. All are shares of the largest sample.
const ERROR_MARGIN: f64 = 16.0;
const ROUNDING: f64 = 1e-13;
const LARGEST_ERROR: f64 = 0.1;
/// (λ − 1)² is used only this near to a cusp.
const LARGEST_SQUARE: f64 = 1e-4;
/// λ is near 1 at a bulb's neck too, but there it fits far better than this.
const LEAST_ERROR_BY_CUSP: f64 = 1e-5;
/// A distorted minibrot's channel is bent, by less than so many of its widths.
const CHANNEL_MARGIN: f64 = 16.0;

/// A point of the unit circle. None is on the real axis, where Newton's method can wander.
pub(crate) fn on_circle(sample: usize) -> [f64; 2] {
    let (sine, cosine) = ((sample as f64 + 0.5) * TAU / SAMPLES as f64).sin_cos();
    [cosine, sine]
}

/// A function in the unit disc, as `scale` times a polynomial.
#[derive(Clone, Serialize, Deserialize)]
struct Interpolant {
    terms: [[f64; 2]; TERMS],
    scale: FloatExp,
    error: f64,
}

impl Interpolant {
    /// By Fourier's transform. `None` unless the samples lie on one analytic function.
    fn through(samples: &[ComplexExp]) -> Option<Self> {
        let scale = samples.iter().map(|sample| sample.abs()).fold(FloatExp::ZERO, FloatExp::max);
        let mut terms = [[0.0; 2]; SAMPLES];
        for (index, &sample) in samples.iter().enumerate() {
            let mut share = (sample * (FloatExp::ONE / (scale * SAMPLES as f64))).to_f64();
            for term in &mut terms {
                *term = plus(*term, share);
                share = times(share, conjugate(on_circle(index)));
            }
        }
        let error = ERROR_MARGIN * terms[TERMS..].iter().copied().map(modulus).sum::<f64>() + ROUNDING;
        (error < LARGEST_ERROR).then(|| Self { terms: std::array::from_fn(|power| terms[power]), scale, error })
    }

    #[inline]
    fn at(&self, x: [f64; 2]) -> [f64; 2] {
        self.terms.iter().rev().fold([0.0; 2], |sum, &term| plus(times(sum, x), term))
    }
}

#[derive(Clone, Serialize, Deserialize)]
enum Form {
    /// The interpolant is of λ − λ₀. `room` is 1 − |λ₀|² on its scale.
    Edge { first: [f64; 2], room: f64 },
    /// The interpolant is of (λ − 1)², since λ itself has a branch point at a cusp.
    Cusp,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Component {
    /// The radius about the reference's centre that it holds for.
    pub circle: FloatExp,
    pub period: u64,
    interpolant: Interpolant,
    form: Form,
}

impl Component {
    /// In each form that fits the multipliers at the points of the circle.
    pub(crate) fn fitted(circle: FloatExp, period: u64, multipliers: &[Point]) -> impl Iterator<Item = Self> + use<> {
        let interpolate = |value: &dyn Fn(&Point) -> ComplexExp| {
            Interpolant::through(&multipliers.iter().map(value).collect::<Vec<_>>())
        };
        let first = &multipliers[0];
        let edge = interpolate(&|multiplier| multiplier.minus(first)).map(|interpolant| {
            let room = (first.room_in_unit_disc() / interpolant.scale).to_f64();
            Self { circle, period, interpolant, form: Form::Edge { first: first.to_floatexp().to_f64(), room } }
        });
        let is_branched = edge.as_ref().is_none_or(|edge| edge.interpolant.error > LEAST_ERROR_BY_CUSP);
        let cusp = interpolate(&|multiplier| multiplier.less_one() * multiplier.less_one())
            .filter(|interpolant| is_branched && interpolant.scale.to_f64() < LARGEST_SQUARE)
            .map(|interpolant| Self { circle, period, interpolant, form: Form::Cusp });
        edge.into_iter().chain(cusp)
    }

    /// The modulus of λ, if the point is sure to be inside. `x` is its offset in radii of the circle.
    #[inline]
    pub fn multiplier_at(&self, x: [f64; 2]) -> Option<f64> {
        if modulus(x) > 1.0 {
            return None;
        }
        self.multiplier_about(self.interpolant.at(x), self.interpolant.error)
    }

    /// Whether these prove nearly all of a disc about the centre, as it does at a cusp or a neck.
    pub(crate) fn covers_most(components: &[Self], radius: FloatExp) -> bool {
        let is_proven = |offset: ComplexExp| {
            components.iter().any(|it| it.multiplier_at((offset * (radius / it.circle)).to_f64()).is_some())
        };
        let rings = [0.25, 0.5, 1.0].map(FloatExp::from);
        (0..SAMPLES).all(|sample| rings.iter().all(|&ring| is_proven(ComplexExp::from(on_circle(sample)) * ring)))
    }

    /// Like [`Self::multiplier_at`], for a whole disc about the centre.
    pub(crate) fn holds(&self, radius: FloatExp) -> Option<f64> {
        let (x, terms) = ((radius / self.circle).to_f64(), &self.interpolant.terms);
        let spread = terms[1..].iter().rev().fold(0.0, |sum, &term| (sum + modulus(term)) * x);
        self.multiplier_about(terms[0], self.interpolant.error + spread)
    }

    /// For all values of the polynomial within `error` of this one.
    #[inline]
    fn multiplier_about(&self, value: [f64; 2], error: f64) -> Option<f64> {
        let (scale, largest) = (self.interpolant.scale.to_f64(), modulus(value) + error);
        match self.form {
            // |λ|² = |λ₀|² + 2 λ₀ · v + |v|²
            Form::Edge { first, room } => {
                let outward = first[0] * value[0] + first[1] * value[1] + error * modulus(first);
                (2.0 * outward + scale * largest * largest < room)
                    .then(|| modulus(plus(first, value.map(|v| v * scale))))
            }
            // One of λ = 1 ± √σ attracts, unless σ is in a channel along the negative axis, of half-width |σ|^1.5.
            Form::Cusp => {
                let is_clear =
                    value[0] > error || value[1].abs() > error + CHANNEL_MARGIN * largest * (largest * scale).sqrt();
                is_clear.then_some(1.0)
            }
        }
    }
}
