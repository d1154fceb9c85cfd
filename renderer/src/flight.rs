//! The camera's way between two views at any depth.
//!
//! It is the shortest path when a step sideways is measured in picture heights and a zoom on a log
//! scale (van Wijk and Nuij, 2003): a half circle, with the centre at R·tanh s and the size R / cosh s.

use std::f64::consts::LN_2;

use crate::View;
use crate::number::{ComplexExp, FloatExp};

/// The path's size over the picture's height. At this share, the top of the arc has both ends in sight.
const ARCH: f64 = 0.45;
/// Centres nearer than this share of the smaller picture count as that far apart, in no direction.
const LEAST_DISTANCE: f64 = 1e-12;
/// From 2 to this power on, asinh x is ln 2x to the last digit, and that needs no x in f64.
const LOGARITHMIC_EXPONENT: i64 = 100;

/// A path from one view to another, at a steady pace. Between two Julia sets of one formula, c moves along a line,
/// and so do a typed formula's [parameters](crate::Formula::parameters). Other sets change over at the middle.
#[derive(Clone, Debug)]
pub struct Flight {
    ends: [View; 2],
    /// The parameter s at each end.
    span: [f64; 2],
    direction: ComplexExp,
}

fn ln_cosh(value: f64) -> f64 {
    value.abs() + (-2.0 * value.abs()).exp().ln_1p() - LN_2
}

fn asinh(value: FloatExp) -> f64 {
    if value.exponent < LOGARITHMIC_EXPONENT {
        value.to_f64().asinh()
    } else {
        ((value.log2() + 1.0) * LN_2).copysign(value.mantissa)
    }
}

impl Flight {
    /// Between far-apart places it zooms out, crosses and zooms in.
    pub fn new(from: &View, to: &View) -> Self {
        let sizes = [from, to].map(|view| view.height() * ARCH);
        let line = to.centre.minus(&from.centre);
        let distance = line.abs().max(sizes[0].min(sizes[1]) * LEAST_DISTANCE);
        let shrinkage = sizes[0] * sizes[0] + sizes[1] * sizes[1] * -1.0;
        let end = |size: FloatExp, sign: f64| asinh((shrinkage + distance * distance * sign) / (size * distance * 2.0));
        Self {
            ends: [from.clone(), to.clone()],
            span: [end(sizes[0], -1.0), end(sizes[1], 1.0)],
            direction: line * (FloatExp::ONE / distance),
        }
    }

    /// Its length, in doublings of the zoom or moves that feel as long.
    pub fn length(&self) -> f64 {
        (self.span[1] - self.span[0]).max(0.0) / LN_2
    }

    /// The view after `share` of the way, from 0 to 1.
    pub fn at(&self, share: f64) -> View {
        if share.is_nan() || share <= 0.0 || share >= 1.0 {
            return self.ends[usize::from(share >= 1.0)].clone();
        }
        let place = self.span[0] + share * (self.span[1] - self.span[0]);
        // Measuring from the end on this side of the arc's top keeps that end in place at any depth.
        let side = usize::from(place >= 0.0);
        let (end, gone) = (&self.ends[side], place - self.span[side]);
        let view = end.zoomed((ln_cosh(place) - ln_cosh(self.span[side])) / LN_2, [0.0; 2]);
        let sideways = (ln_cosh(gone) - ln_cosh(self.span[side])).exp() * gone.tanh() * ARCH;
        let [from, to] = &self.ends;
        let mut view = view
            .panned(view.axes().to_screen(self.direction.to_f64().map(|part| part * sideways)))
            .with_mirror(self.ends[usize::from(share >= 0.5)].mirror())
            .with_stretch(from.stretch().towards(to.stretch(), share))
            .with_rotation(from.rotation() + share * from.turn_to(to))
            .expect("rotations are finite");
        view.fractal = from.fractal.towards(&to.fractal, share);
        view
    }
}
