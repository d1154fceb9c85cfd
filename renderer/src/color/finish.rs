//! Lays a texture's shade, the lighting and the filaments over colours, from each sample's channels.
//!
//! The loops have no branches, so that they become vector loops.

use serde::{Deserialize, Serialize};

use super::rows::ColourRows;
use super::srgb::WHITE;
use super::surface::Surface;
use super::{Lighting, Look};
use crate::channels::{Channels, Slope};

/// Nearer to the set than this many points, the slope's direction is noise, so the relief flattens.
const NOISY_DISTANCE: f32 = 0.3;
/// A highlight falls off as the cosine, squared this many times. The inside has a harder polish.
const GLOSS_SQUARINGS: u32 = 5;
const INSIDE_GLOSS_SQUARINGS: u32 = 7;
/// A ball that is larger than the picture would be steep all over. So it flattens at this many times the lighting's reach.
const INSIDE_REACH: f32 = 12.0;
/// The widest that a filament's soft edge gets, in pixels.
const SOFTEST_EDGE: f32 = 1.5;

#[derive(Serialize, Deserialize)]
pub(super) struct Finish {
    shade: f32,
    light: Option<Light>,
    /// Their width, tone and opacity.
    filaments: Option<[f32; 3]>,
}

/// Towards white for a positive amount, and towards black for a negative one.
#[inline(always)]
pub(super) fn lit(brightness: f32, light: f32) -> f32 {
    brightness + light * if light > 0.0 { WHITE - brightness } else { brightness }
}

#[inline(always)]
fn within(value: f32, least: f32, most: f32) -> f32 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

impl Finish {
    pub fn of(&Look { texture, lighting, filaments, .. }: &Look) -> Self {
        let shade = texture.map_or(0.0, |texture| texture.shade as f32);
        let filaments = filaments.map(|it| [it.width, it.tone, it.opacity].map(|number| number as f32));
        Self { shade, light: lighting.map(Light::new), filaments }
    }

    /// For points that lie `stride` apart in a picture of this height. A part whose channel is missing is left out.
    #[inline(always)]
    pub fn apply(&self, channels: &Channels, [stride, height]: [f32; 2], colours: &mut ColourRows) {
        if self.shade != 0.0 {
            colours.change(
                &channels.textures,
                #[inline(always)]
                |[red, green, blue], texture: f32| {
                    let light = within(self.shade * texture * (2.0 / (1.0 + texture * texture)).sqrt(), -1.0, 1.0);
                    [lit(red, light), lit(green, light), lit(blue, light)]
                },
            );
        }
        if let Some(light) = self.light {
            light.fall_outside(&channels.slopes, [stride, height], colours);
        }
        if let Some([width, tone, opacity]) = self.filaments {
            let ink = WHITE * tone;
            let per_edge = width.min(SOFTEST_EDGE).recip();
            colours.change(
                &channels.slopes,
                #[inline(always)]
                |[red, green, blue], slope| {
                    let depth = within((0.5 * width - slope.nearness().recip()) * per_edge + 0.5, 0.0, 1.0);
                    let cover = opacity * depth * depth * (3.0 - 2.0 * depth);
                    [red + cover * (ink - red), green + cover * (ink - green), blue + cover * (ink - blue)]
                },
            );
        }
    }
}

/// The numbers of a [`Lighting`]. It gives Lambert's shading and Blinn's highlight, each less what a flat surface would get.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Light {
    /// The sines and cosines of its direction, of its elevation, and of the elevation half way to the eye.
    direction: (f32, f32),
    elevation: (f32, f32),
    half_way: (f32, f32),
    strength: f32,
    reach: f32,
    gloss: f32,
    /// The shares of red, green and blue that the light has, and that full shade takes away.
    colour: [f32; 3],
    absorbed: [f32; 3],
}

impl Light {
    pub fn new(lighting: Lighting) -> Self {
        let [direction, elevation, half_way] =
            [lighting.direction, lighting.elevation, 45.0 + lighting.elevation / 2.0]
                .map(|degrees| (degrees as f32).to_radians().sin_cos());
        Self {
            direction,
            elevation,
            half_way,
            strength: std::f32::consts::SQRT_2 * lighting.strength as f32,
            reach: lighting.reach as f32,
            gloss: lighting.gloss as f32,
            colour: lighting.light.map(|part| f32::from(part) / WHITE),
            absorbed: lighting.shadow.map(|part| 1.0 - f32::from(part) / WHITE),
        }
    }

    /// For a normal with these parts: level and towards the light, and upright.
    #[inline(always)]
    fn fall_on<const IS_INSIDE: bool>(&self, mut color: [f32; 3], facing: f32, upright: f32) -> [f32; 3] {
        let ((rise, run), (half_rise, half_run)) = (self.elevation, self.half_way);
        let light = within(self.strength * (facing * run + (upright - 1.0) * rise), -1.0, 1.0);
        let (mut shine, mut flat_shine) = (within(facing * half_run + upright * half_rise, -1.0, 1.0), half_rise);
        for _ in 0..if IS_INSIDE { INSIDE_GLOSS_SQUARINGS } else { GLOSS_SQUARINGS } {
            shine = within(shine * shine, 1e-9, 1.0);
            flat_shine = within(flat_shine * flat_shine, 1e-9, 1.0);
        }
        let shine = within(self.gloss * (shine - flat_shine), 0.0, 1.0);
        each!(part in 3 => {
            let (colour, absorbed) = (self.colour[part], self.absorbed[part]);
            // Inside, light at most doubles a number, so that a deep colour stays deep.
            let headroom = if IS_INSIDE { color[part].min(WHITE - color[part]) } else { WHITE - color[part] };
            color[part] += light * if light > 0.0 { colour * headroom } else { absorbed * color[part] };
            // A highlight has the light's colour at its fringe, and is white at its core.
            color[part] += shine * (colour + shine * (1.0 - colour)) * (WHITE - color[part]);
        });
        color
    }

    #[inline(always)]
    fn fall_outside(&self, slopes: &[Slope], [stride, height]: [f32; 2], colours: &mut ColourRows) {
        let ((north, east), reach, noisy) = (self.direction, self.reach * height, NOISY_DISTANCE * stride);
        colours.change(
            slopes,
            #[inline(always)]
            |color, slope| {
                let (nearness, [right, up]) = (slope.nearness(), slope.parts());
                // The normal leans by this times the slope.
                let lean = reach / ((1.0 + nearness * reach) * (1.0 + (nearness * noisy) * (nearness * noisy)));
                let upright = (1.0 + (lean * nearness) * (lean * nearness)).sqrt().recip();
                self.fall_on::<false>(color, (right * east + up * north) * lean * upright, upright)
            },
        );
    }

    /// In a place of this height.
    #[inline(always)]
    pub fn fall_inside(&self, surface: &Surface, height: f32, color: [f32; 3]) -> [f32; 3] {
        let ((north, east), [right, up]) = (self.direction, surface.outward);
        let flattening = surface.distance / (INSIDE_REACH * self.reach * height);
        let lean = within(surface.rim / (1.0 + flattening), 0.0, 1.0);
        self.fall_on::<true>(color, (right * east + up * north) * lean, (1.0 - lean * lean).sqrt())
    }
}
