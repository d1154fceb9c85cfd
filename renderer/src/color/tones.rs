//! The vector half of colouring: from counts to a place in the palette and an amount of light.
//!
//! Slopes here come from the counts of neighbouring pixels, and so need no more iteration. A count
//! changes by 1 / (distance · ln 2) per unit of length, which makes the slope a rough distance too.

use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::rows::Position;
use super::turns::Transfer;
use super::{Curve, Fit, Look, Shading};
use crate::channels::Channels;
use crate::simd::{MOST_LANES, ROUNDER, Vector, load, log2, splat, store};

const TURNS_PER_HALVED_DISTANCE: f64 = 1.0 / 11.0;
/// At the radius of the smooth counts, a band's whole count is this far above the mean of theirs.
const BAND_LEAD: f64 = 2.5;
/// The unit vector towards the light, which is at the top left, as `[right, down]`.
const LIGHT: [f32; 2] = [-0.6, -0.8];
/// The slope, in counts for each height of the place, that gets half of the full relief.
const HALF_RELIEF_SLOPE: f32 = 40.0;
/// Beyond this many counts per pixel a slope's direction is noise, so its relief fades.
const NOISY_SLOPE: f32 = 6.0;
/// Within a pixel over this, the distance is no more than noise.
pub(super) const NEAREST: f64 = 64.0;
/// Highlights are weaker than shadows, or the colours wash out.
const HIGHLIGHT: f32 = 0.55;
/// Where the fit is of distances, a layer that shows the count takes a turn in so many.
const UNFITTED_COUNTS_PER_TURN: f64 = 64.0;

/// The numbers of a look and a fit.
#[derive(Serialize, Deserialize)]
pub(super) struct Style {
    shading: Shading,
    density: f64,
    pub offset: f64,
    relief: f32,
    /// Turns for each unit of the texture.
    shift: f64,
    /// A point first passes the look's radius in the step numbered ceil(count + this).
    band_lead: f64,
    transfer: Transfer,
}

impl Style {
    pub fn new(look: &Look, fit: &Fit) -> Self {
        let &Look { shading, density, offset, relief, .. } = look;
        Self {
            shading,
            density,
            offset,
            relief: relief as f32,
            shift: look.texture.map_or(0.0, |texture| texture.shift),
            band_lead: look.escape_radius.log2().log2() - 1.0,
            transfer: Transfer::new(fit, shading, look.curve_with(fit)),
        }
    }
}

/// A row of points on its way to colours. Every list has room for a last whole vector.
#[derive(Default)]
pub(super) struct Tones {
    /// NaN where there is no count.
    pub counts: Vec<f64>,
    /// Counts per pixel.
    pub slopes: Vec<f32>,
    /// From −1, black, to 1, white.
    pub lights: Vec<f32>,
    /// Only for a style with a shift.
    textures: Vec<f64>,
    /// Only for a style that shows the true distance: the place's height over that.
    nearnesses: Vec<f64>,
    /// Each has a [`Position`] in the low bits of its mantissa.
    positions: Vec<f64>,
}

#[inline(always)]
fn or_else(value: f32, otherwise: f32) -> f32 {
    if value.is_nan() { otherwise } else { value }
}

/// The mean and the mean square of the differences to both neighbours. One stands in for a missing other.
#[inline(always)]
fn differences(before: f64, here: f64, after: f64) -> [f32; 2] {
    let (back, forward) = ((here - before) as f32, (after - here) as f32);
    let forward = or_else(forward, or_else(back, 0.0));
    let back = or_else(back, forward);
    [(back + forward) * 0.5, (back * back + forward * forward) * 0.5]
}

impl Tones {
    #[inline(always)]
    pub fn reserve(&mut self, points: usize) {
        if self.counts.len() < points + MOST_LANES {
            let Self { counts, slopes, lights, textures, nearnesses, positions } = self;
            [counts, textures, nearnesses, positions]
                .into_iter()
                .for_each(|list| list.resize(points + MOST_LANES, 0.0));
            [slopes, lights].into_iter().for_each(|list| list.resize(points + MOST_LANES, 0.0));
        }
    }

    /// A point without a count has any.
    #[inline(always)]
    pub fn positions(&self, points: usize) -> impl ExactSizeIterator<Item = Position> {
        self.positions[..points].iter().map(|position| position.to_bits() as Position)
    }

    /// Sets the counts, slopes and lights of a row. The three rows of counts have a point to spare on each side.
    #[inline(always)]
    pub fn light(
        &mut self,
        style: &Style,
        [above, middle, below]: [&[f64]; 3],
        points: usize,
        [stride, height]: [f32; 2],
    ) {
        let (left, here, right) = (&middle[..points], &middle[1..][..points], &middle[2..][..points]);
        let (above, below) = (&above[1..][..points], &below[1..][..points]);
        let (slopes, lights) = (&mut self.slopes[..points], &mut self.lights[..points]);
        let (per_stride, half_relief, noise_factor) =
            (stride.recip(), HALF_RELIEF_SLOPE / height, (stride / NOISY_SLOPE).powi(2));
        let towards_light = LIGHT.map(|part| -part * per_stride * style.relief);
        self.counts[..points].copy_from_slice(here);
        // It has no branch, so that it becomes a vector loop.
        for at in 0..points {
            let (across, down) =
                (differences(left[at], here[at], right[at]), differences(above[at], here[at], below[at]));
            let slope = (across[1] + down[1]).sqrt() * per_stride;
            let facing = across[0] * towards_light[0] + down[0] * towards_light[1];
            let light = facing / ((slope + half_relief) * (slope * slope * noise_factor + 1.0));
            slopes[at] = slope;
            lights[at] = if light > 0.0 { light * HIGHLIGHT } else { light };
        }
        if style.shading == Shading::Distance {
            for (light, slope) in lights.iter_mut().zip(&*slopes) {
                *light = (*light + 1.0) / (slope * slope * 0.5 + 1.0).sqrt() - 1.0;
            }
        }
    }

    #[inline(always)]
    fn slopes_at<S: Simd>(&self, simd: S, at: usize) -> Vector<S> {
        let mut slopes = splat(simd, 0.0);
        each!(lane in Vector::<S>::LEN => slopes[lane] = self.slopes[at + lane].into());
        slopes
    }

    /// Takes what the points' channels add to their places in the palette.
    #[inline(always)]
    pub fn apply_channels(&mut self, style: &Style, channels: &Channels, height: f64) {
        if style.shift != 0.0 {
            for (wide, &texture) in self.textures.iter_mut().zip(&channels.textures) {
                *wide = texture.into();
            }
        }
        if style.shading == Shading::TrueDistance {
            // They stand in where a frame was not prepared for this.
            self.nearnesses.copy_from_slice(&self.counts);
            for (nearness, slope) in self.nearnesses.iter_mut().zip(&channels.slopes) {
                *nearness = f64::from(slope.nearness()).min(NEAREST) * height;
            }
        }
    }

    /// Sets the positions from the counts and slopes.
    #[inline(always)]
    pub fn place<S: Simd>(&mut self, simd: S, style: &Style, points: usize, height: f64) {
        let (lead, mut knot) = (style.band_lead, 0);
        for at in (0..points).step_by(Vector::<S>::LEN) {
            let count = load(simd, &self.counts, at);
            let turns = match style.shading {
                Shading::Distance => {
                    log2(simd, self.slopes_at(simd, at).mul_add(height, 1.0)) * TURNS_PER_HALVED_DISTANCE
                }
                Shading::Banded => {
                    // The edge of a band is one pixel wide, so it needs no extra samples.
                    let edge = (count + lead).round_ties_even();
                    let beyond =
                        ((count + lead - edge) / (self.slopes_at(simd, at).min(1.0) + 1e-12) + 0.5).clamp(0.0, 1.0);
                    style.transfer.turns(simd, edge + beyond - BAND_LEAD, &mut knot)
                }
                Shading::TrueDistance => style.transfer.turns(simd, load(simd, &self.nearnesses, at), &mut knot),
                _ => style.transfer.turns(simd, count, &mut knot),
            };
            let mut turns = turns.mul_add(style.density, style.offset);
            if style.shift != 0.0 {
                turns = load(simd, &self.textures, at).mul_add(style.shift, turns);
            }
            store::<S>(
                (turns - turns.floor()).mul_add((1u64 << Position::BITS) as f64, ROUNDER),
                &mut self.positions,
                at,
            );
        }
    }

    /// Appends the turns of so many points, for a layer that shows the count.
    #[inline(always)]
    pub fn count_turns<S: Simd>(&self, simd: S, style: &Style, points: usize, turns: &mut Vec<f32>) {
        let unfitted = Transfer::Curve { low: 0.0, spread: UNFITTED_COUNTS_PER_TURN, curve: Curve::Linear };
        let (transfer, density) =
            if style.shading.follows_count() { (&style.transfer, style.density) } else { (&unfitted, 1.0) };
        let mut knot = 0;
        for at in (0..points).step_by(Vector::<S>::LEN) {
            let vector = transfer.turns(simd, load(simd, &self.counts, at), &mut knot) * density;
            turns.extend(vector.as_slice().iter().map(|&turns| turns as f32));
        }
        turns.truncate(points);
    }
}
