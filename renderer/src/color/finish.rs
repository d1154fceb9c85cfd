//! Lays a texture's shade, the lighting and the filaments over colours, from each sample's channels.
//!
//! The loops have no branches, so that they become vector loops.

use serde::{Deserialize, Serialize};

use super::{Lighting, Look};
use crate::channels::{Channels, Slope};

/// Nearer to the set than this many points, the slope's direction is noise, so the relief flattens.
const NOISY_DISTANCE: f32 = 0.3;
/// A highlight falls off as the cosine, squared this many times.
const GLOSS_SQUARINGS: u32 = 5;
/// The widest that a filament's soft edge gets, in pixels.
const SOFTEST_EDGE: f32 = 1.5;

#[derive(Serialize, Deserialize)]
pub(super) struct Finish {
    shade: f32,
    lighting: Option<Lighting>,
    /// Their width, tone and opacity.
    filaments: Option<[f32; 3]>,
}

/// Red, green and blue of a row, from 0 to 255.
#[derive(Default)]
pub(super) struct ColourRows([Vec<f32>; 3]);

/// Towards white for a positive amount, and towards black for a negative one.
#[inline(always)]
fn lit(brightness: f32, light: f32) -> f32 {
    brightness + light * if light > 0.0 { 255.0 - brightness } else { brightness }
}

#[inline(always)]
fn within(value: f32, least: f32, most: f32) -> f32 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

impl ColourRows {
    #[inline(always)]
    fn change<T: Copy>(&mut self, channel: &[T], change: impl Fn([f32; 3], T) -> [f32; 3]) {
        let [reds, greens, blues] = &mut self.0;
        for (((red, green), blue), &entry) in reds.iter_mut().zip(greens).zip(blues).zip(channel) {
            [*red, *green, *blue] = change([*red, *green, *blue], entry);
        }
    }
}

impl Finish {
    /// `None` if it would change nothing.
    pub fn of(&Look { texture, lighting, filaments, .. }: &Look) -> Option<Self> {
        let shade = texture.map_or(0.0, |texture| texture.shade as f32);
        let filaments = filaments.map(|it| [it.width, it.tone, it.opacity].map(|number| number as f32));
        (shade != 0.0 || lighting.is_some() || filaments.is_some()).then_some(Self { shade, lighting, filaments })
    }

    /// For the points from `first` on, which lie `stride` apart in a picture of this height. A layer whose channel is
    /// missing is left out.
    #[inline(always)]
    pub fn apply(
        &self,
        (channels, first): (&Channels, usize),
        [stride, height]: [f32; 2],
        colours: &mut ColourRows,
        colors: &mut [u32],
    ) {
        let slopes = channels.slopes.get(first..).unwrap_or_default();
        for (channel, shift) in colours.0.iter_mut().zip([0, 8, 16]) {
            channel.resize(colors.len(), 0.0);
            for (brightness, color) in channel.iter_mut().zip(&*colors) {
                *brightness = (color >> shift & 0xff) as i32 as f32;
            }
        }
        if self.shade != 0.0 {
            colours.change(
                channels.textures.get(first..).unwrap_or_default(),
                #[inline(always)]
                |[red, green, blue], texture: f32| {
                    let light = within(self.shade * texture * (2.0 / (1.0 + texture * texture)).sqrt(), -1.0, 1.0);
                    [lit(red, light), lit(green, light), lit(blue, light)]
                },
            );
        }
        if let Some(lighting) = self.lighting {
            light(lighting, slopes, [stride, height], colours);
        }
        if let Some([width, tone, opacity]) = self.filaments {
            let ink = 255.0 * tone;
            let per_edge = width.min(SOFTEST_EDGE).recip();
            colours.change(
                slopes,
                #[inline(always)]
                |[red, green, blue], slope| {
                    let depth = within((0.5 * width - slope.nearness().recip()) * per_edge + 0.5, 0.0, 1.0);
                    let cover = opacity * depth * depth * (3.0 - 2.0 * depth);
                    [red + cover * (ink - red), green + cover * (ink - green), blue + cover * (ink - blue)]
                },
            );
        }
        // Adding this leaves a brightness, rounded, in the lowest byte.
        let byte = |brightness: f32| (brightness + (1 << 23) as f32).to_bits() & 0xff;
        let [reds, greens, blues] = &colours.0;
        for (((color, &red), &green), &blue) in colors.iter_mut().zip(reds).zip(greens).zip(blues) {
            *color = *color & 0xff00_0000 | byte(red) | byte(green) << 8 | byte(blue) << 16;
        }
    }
}

/// Lambert's shading and Blinn's highlight, each less what a flat surface would get.
#[inline(always)]
fn light(lighting: Lighting, slopes: &[Slope], [stride, height]: [f32; 2], colours: &mut ColourRows) {
    let [(north, east), (rise, run), (half_rise, half_run)] =
        [lighting.direction, lighting.elevation, 45.0 + lighting.elevation / 2.0]
            .map(|it| (it as f32).to_radians().sin_cos());
    let (strength, gloss) = (std::f32::consts::SQRT_2 * lighting.strength as f32, lighting.gloss as f32);
    let (reach, noisy) = (lighting.reach as f32 * height, NOISY_DISTANCE * stride);
    let flat_shine = half_rise.powi(1 << GLOSS_SQUARINGS);
    colours.change(
        slopes,
        #[inline(always)]
        |[red, green, blue], slope| {
            let (nearness, [right, up]) = (slope.nearness(), slope.parts());
            // The normal leans by this times the slope.
            let lean = reach / ((1.0 + nearness * reach) * (1.0 + (nearness * noisy) * (nearness * noisy)));
            let upright = (1.0 + (lean * nearness) * (lean * nearness)).sqrt().recip();
            let facing = (right * east + up * north) * lean * upright;
            let light = within(strength * (facing * run + (upright - 1.0) * rise), -1.0, 1.0);
            let mut shine = facing * half_run + upright * half_rise;
            for _ in 0..GLOSS_SQUARINGS {
                shine = within(shine * shine, 1e-9, 1.0);
            }
            let shine = within(gloss * (shine - flat_shine), 0.0, 1.0);
            [lit(lit(red, light), shine), lit(lit(green, light), shine), lit(lit(blue, light), shine)]
        },
    );
}
