//! Cyclic gradients, built in or the user's own, and their text.

use std::fmt;
use std::str::FromStr;

use colorgrad::{BlendMode, CatmullRomGradient, Color, Gradient, GradientBuilder};
use serde::{Deserialize, Serialize};

use super::hex::{self, unpack};
use crate::error::quoted_part;
use crate::{Error, limits};

/// Stored looks refer to these by name, so their colours never change.
const BUILT_IN: [(&str, &[u32]); 12] = [
    ("Classic", &[0x050a30, 0x123c8c, 0x3f94d8, 0xeaf6f6, 0xffc233, 0xd2560e, 0x3c0c24]),
    ("Ember", &[0x0c0410, 0x4a0d2a, 0xb3261e, 0xf58b1f, 0xfff0c0, 0xe0782c, 0x5c1428]),
    ("Glacier", &[0x040c1c, 0x0c3558, 0x1c86a8, 0x9fe3e8, 0xffffff, 0x7fa6dc, 0x252a6c]),
    ("Aurora", &[0x070a1e, 0x0b4a5a, 0x1fbf8f, 0xe2f9b8, 0xf08bc0, 0x7a3fb8, 0x20175a]),
    ("Orchid", &[0x12061f, 0x4b1670, 0xb83a9a, 0xff9fae, 0xfff4e0, 0x6fc7d6, 0x27357e]),
    ("Gilded", &[0x0b0806, 0x3f2610, 0xa06c1e, 0xf2cd6b, 0xfffaea, 0x5f9c98, 0x12343c]),
    ("Forest", &[0x06110c, 0x14452e, 0x4f9a3c, 0xd9e67a, 0xfdf6dc, 0xc9823a, 0x4a2418]),
    ("Coral", &[0x062a3a, 0x0a7e8c, 0x8fe0cf, 0xfff3dc, 0xff9466, 0xd8385e, 0x481a4c]),
    ("Porcelain", &[0xf7f4ec, 0xc5d6ea, 0x4f7cc0, 0x10225c, 0x3a5ea8, 0xd6b56a]),
    ("Spectrum", &[0x2a1670, 0x1f6fe0, 0x22c7b0, 0xb6e848, 0xffc02e, 0xf2483a, 0xb0208c]),
    // Blue to yellow, told apart by lightness alone.
    ("Colour-safe", &[0x00204d, 0x31446b, 0x7c7b78, 0xcbba69, 0xffea46, 0xcbba69, 0x7c7b78, 0x31446b]),
    ("Grey", &[0x0c0c0c, 0x7c7c7c, 0xf8f8f8, 0x7c7c7c]),
];

/// How a palette passes from one colour to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blend {
    /// A spline in Oklab.
    Smooth,
    /// Half a cosine in sRGB, as in Kalles Fraktaler.
    Cosine,
    /// A straight line in sRGB.
    Linear,
}

const BLEND_WORDS: [(&str, Blend); 2] = [("cosine", Blend::Cosine), ("linear", Blend::Linear)];

/// A cyclic gradient through sRGB colours, which are evenly spaced unless they have positions.
///
/// Its text is a built-in name, or colours such as `#102040 #ffcc00` or `#102040@0.1 #ffcc00@0.35`. The word `cosine` or
/// `linear` before them chooses that blend.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Palette {
    colors: Vec<[u8; 3]>,
    /// Empty if they are evenly spaced from 0.
    positions: Vec<f32>,
    blend: Blend,
}

impl Default for Palette {
    fn default() -> Self {
        Self::built_in().next().expect("there are palettes").1
    }
}

impl Palette {
    /// Refuses no colours, or too many.
    pub fn new(colors: Vec<[u8; 3]>, blend: Blend) -> Result<Self, Error> {
        if (1..=limits::PALETTE_COLORS).contains(&colors.len()) {
            Ok(Self { colors, positions: Vec::new(), blend })
        } else {
            Err(Error::Colors)
        }
    }

    /// From colours and their positions, in turns from 0 to 1. Two at one position make a hard edge.
    ///
    /// Refuses no colours or too many, and positions that are out of range or out of order.
    pub fn with_stops(stops: impl IntoIterator<Item = (f32, [u8; 3])>, blend: Blend) -> Result<Self, Error> {
        let (positions, colors): (Vec<f32>, _) = stops.into_iter().unzip();
        let even = Self::new(colors, blend)?;
        if !positions.is_sorted() || !positions.iter().all(|position| (0.0..=1.0).contains(position)) {
            return Err(Error::Positions);
        }
        let is_even = even.stops().map(|(position, _)| position).eq(positions.iter().copied());
        Ok(if is_even { even } else { Self { positions, ..even } })
    }

    /// The built-in palettes and their names.
    pub fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        let palette = |colors: &[u32]| Self {
            colors: colors.iter().copied().map(unpack).collect(),
            positions: Vec::new(),
            blend: Blend::Smooth,
        };
        BUILT_IN.into_iter().map(move |(name, colors)| (name, palette(colors)))
    }

    /// The colours that it passes through.
    pub fn colors(&self) -> &[[u8; 3]] {
        &self.colors
    }

    /// Those colours, each after its position.
    pub fn stops(&self) -> impl Iterator<Item = (f32, [u8; 3])> {
        let position =
            |stop: usize| self.positions.get(stop).copied().unwrap_or(stop as f32 / self.colors.len() as f32);
        self.colors.iter().enumerate().map(move |(stop, &color)| (position(stop), color))
    }

    /// Whether its colours are evenly spaced from 0.
    pub fn is_even(&self) -> bool {
        self.positions.is_empty()
    }

    /// How it passes between them.
    pub fn blend(&self) -> Blend {
        self.blend
    }

    /// One turn of the gradient in `count` steps, with every hue turned by `hue` degrees.
    pub fn sample(&self, count: usize, hue: f64) -> Vec<[u8; 3]> {
        self.sample_exactly(count, hue).into_iter().map(|color| color.map(|part| (part * 255.0 + 0.5) as u8)).collect()
    }

    /// The same, from 0 to 1.
    pub(super) fn sample_exactly(&self, count: usize, hue: f64) -> Vec<[f32; 3]> {
        let stops = self.colors.len();
        let (sin, cos) = (hue as f32).to_radians().sin_cos();
        let turned = |&[red, green, blue]: &[u8; 3]| {
            let color = Color::from_rgba8(red, green, blue, 255);
            let [lightness, a, b, _] = color.to_oklaba();
            if hue == 0.0 {
                color
            } else {
                Color::from_oklaba(lightness, a * cos - b * sin, a * sin + b * cos, 1.0).clamp()
            }
        };
        // One stop before the turn and two after it make the spline cyclic.
        let colors: Vec<Color> = self.colors.iter().cycle().skip(stops - 1).take(stops + 3).map(turned).collect();
        let spline: CatmullRomGradient =
            GradientBuilder::new().colors(&colors).mode(BlendMode::Oklab).build().expect("even stops are valid");
        let color_at = |place: f32| {
            let share = match self.blend {
                Blend::Smooth => return spline.at(place / (stops + 2) as f32),
                Blend::Cosine => (1.0 - (place.fract() * std::f32::consts::PI).cos()) / 2.0,
                Blend::Linear => place.fract(),
            };
            colors[place as usize].interpolate_rgb(&colors[place as usize + 1], share)
        };
        let steps = (0..count).map(|step| color_at(1.0 + self.among_stops(step, count)).clamp());
        steps.map(|color| [color.r, color.g, color.b]).collect()
    }

    /// The number of the stop before one of `count` steps, plus the share of the way to the next.
    fn among_stops(&self, step: usize, count: usize) -> f32 {
        let Some(&first) = self.positions.first() else { return (step * self.colors.len()) as f32 / count as f32 };
        let turns = step as f32 / count as f32;
        let turns = if turns < first { turns + 1.0 } else { turns };
        let before = self.positions.partition_point(|&position| position <= turns) - 1;
        let (start, end) = (self.positions[before], self.positions.get(before + 1).copied().unwrap_or(first + 1.0));
        before as f32 + ((turns - start) / (end - start).max(f32::EPSILON)).min(1.0)
    }
}

impl fmt::Display for Palette {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some((name, _)) = Self::built_in().find(|(_, palette)| palette == self) {
            return formatter.write_str(name);
        }
        let blend = BLEND_WORDS.iter().find(|(_, blend)| *blend == self.blend).map(|&(word, _)| word.to_owned());
        let stop = |(position, color)| {
            if self.is_even() { hex::text(color) } else { format!("{}@{position}", hex::text(color)) }
        };
        formatter.write_str(&blend.into_iter().chain(self.stops().map(stop)).collect::<Vec<_>>().join(" "))
    }
}

impl FromStr for Palette {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let spelling = text.trim().to_ascii_lowercase().replace("gray", "grey").replace("color", "colour");
        if let Some((_, palette)) = Self::built_in().find(|(name, _)| name.eq_ignore_ascii_case(&spelling)) {
            return Ok(palette);
        }
        let is_separator = |letter: char| letter.is_whitespace() || ",;[]\"'".contains(letter);
        let mut words = spelling.split(is_separator).filter(|word| !word.is_empty()).peekable();
        let blend =
            BLEND_WORDS.iter().find(|(word, _)| words.next_if_eq(word).is_some()).map_or(Blend::Smooth, |it| it.1);
        let unknown =
            |word: &str| Error::Palette { word: quoted_part(word), names: BUILT_IN.map(|(name, _)| name).join(", ") };
        let (mut colors, mut positions) = (Vec::new(), Vec::new());
        for word in words {
            let (color, position) =
                word.split_once('@').map_or((word, None), |(color, position)| (color, Some(position)));
            colors.push(hex::parse(color).ok_or_else(|| unknown(word))?);
            positions.extend(position.map(|position| position.parse().unwrap_or(f32::NAN)));
        }
        match positions.len() {
            0 => Self::new(colors, blend),
            count if count == colors.len() => Self::with_stops(positions.into_iter().zip(colors), blend),
            _ => Err(Error::Positions),
        }
    }
}

impl TryFrom<String> for Palette {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Palette> for String {
    fn from(palette: Palette) -> Self {
        palette.to_string()
    }
}
