//! Turns what escaped pixels have carried into their channels, the distance estimate among them.
//!
//! The estimate is kept as a slope: the gradient of ln ln |z|. Its length is the reciprocal of the distance to the set in
//! pixels, and its direction is what the lighting needs.

use std::f64::consts::LN_2;

use fearless_simd::prelude::*;

use crate::channels::{Averaging, Channels, Escape, Pattern, Slope, WantedChannels};
use crate::kernel::direct::setup::Direct;
use crate::kernel::lanes::{AVERAGE, Lanes, Slot, VALUE, vectors};
use crate::simd::{Complex, Vector, log2, splat};
use crate::view::Axes;

/// Its square still fits an f32. A tangent that has overflowed gives this too.
pub(crate) const STEEPEST: f64 = 1e18;

/// For pixels at their first value beyond the radius. `axes` are the screen's, in the pixels of the plane. It uses up
/// their tangents.
#[inline(always)]
pub(crate) fn write<S: Simd>(
    simd: S,
    direct: &Direct,
    (wanted, axes): (WantedChannels, Axes),
    escaped: &mut Lanes,
    channels: &mut Channels,
) {
    let (count, slopes) = (escaped.len, Slot::tangent(0).pair);
    let angle = |escaped: &Lanes, at: usize| turns(escaped.column(VALUE)[at], escaped.column(VALUE + 1)[at]);
    if wanted.slope {
        for at in vectors::<S>(0..count) {
            let [re, im] = slope(simd, direct.tangents, axes, escaped, at);
            escaped.set_pair(slopes, at, Complex::<S> { re, im });
        }
        // Packing them first, in the list's own order, makes a vector loop.
        let parts = escaped.column(slopes)[..count].iter().zip(escaped.column(slopes + 1));
        let mut packed = vec![Slope::FLAT; count];
        for (packed, (&right, &up)) in packed.iter_mut().zip(parts) {
            *packed = Slope::new([right as f32, up as f32]);
        }
        for (at, slope) in packed.into_iter().enumerate() {
            channels.slopes[escaped.id(at)] = slope;
        }
    }
    if let Some(average) = &direct.average {
        let contrast = average.contrast();
        for (at, value) in escaped.column(AVERAGE)[..count].iter().enumerate() {
            channels.textures[escaped.id(at)] = (value * contrast) as f32;
        }
    } else if let Some(averaging) = wanted.averaging {
        for at in 0..count {
            channels.textures[escaped.id(at)] = of_angle(averaging, angle(escaped, at));
        }
    }
    if !channels.escapes.is_empty() {
        for at in 0..count {
            let slope = [slopes, slopes + 1].map(|column| escaped.column(column)[at] as f32);
            channels.escapes[escaped.id(at)] = Escape { slope, angle: angle(escaped, at) };
        }
    }
}

/// As `[right, up]`, for the vector at `at`.
#[inline(always)]
fn slope<S: Simd>(simd: S, tangents: usize, axes: Axes, escaped: &Lanes, at: usize) -> [Vector<S>; 2] {
    let (z, along_re) = (escaped.pair(simd, VALUE, at), escaped.pair(simd, Slot::tangent(0).pair, at));
    let along_im = match tangents {
        1 => Complex { re: -along_re.im, im: along_re.re },
        _ => escaped.pair(simd, Slot::tangent(1).pair, at),
    };
    let scale = splat(simd, 2.0 / LN_2) / (z.norm_squared() * log2(simd, z.norm_squared()));
    let gradient = Complex::<S> { re: along_re.dot(z), im: along_im.dot(z) }.scale(scale);
    let mut slope = [gradient.dot(Complex::splat(simd, axes.right)), gradient.dot(Complex::splat(simd, axes.up))];
    for part in &mut slope {
        *part = part.abs().simd_le(STEEPEST).select(*part, splat(simd, STEEPEST));
    }
    slope
}

/// The angle of a point, from 0 to below 1.
pub(crate) fn turns(re: f64, im: f64) -> f32 {
    let turns = (im as f32).atan2(re as f32) / std::f32::consts::TAU;
    if turns >= 0.0 { turns } else { (turns + 1.0).min(1f32.next_down()) }
}

pub(crate) fn of_angle(Averaging { pattern, detail, .. }: Averaging, turns: f32) -> f32 {
    let within = (turns * detail as f32).fract();
    match pattern {
        Pattern::Cells => 1f32.copysign(0.5 - within),
        _ => within,
    }
}
