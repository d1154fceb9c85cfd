//! Cyclic gradients, built in or the user's own, and their text.

use std::fmt;
use std::str::FromStr;

use colorgrad::{BlendMode, CatmullRomGradient, Color, Gradient, GradientBuilder};
use serde::{Deserialize, Serialize};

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
}

/// A cyclic gradient through evenly spaced sRGB colours.
///
/// Its text is a built-in name, or colours such as `#102040 #ffcc00`, after the word `cosine` for that blend.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Palette {
    colors: Vec<[u8; 3]>,
    blend: Blend,
}

fn unpack(color: u32) -> [u8; 3] {
    let [_, red, green, blue] = color.to_be_bytes();
    [red, green, blue]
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
            Ok(Self { colors, blend })
        } else {
            Err(Error::Colors)
        }
    }

    /// The built-in palettes and their names.
    pub fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        let palette =
            |colors: &[u32]| Self { colors: colors.iter().copied().map(unpack).collect(), blend: Blend::Smooth };
        BUILT_IN.into_iter().map(move |(name, colors)| (name, palette(colors)))
    }

    /// The colours that it passes through.
    pub fn colors(&self) -> &[[u8; 3]] {
        &self.colors
    }

    /// How it passes between them.
    pub fn blend(&self) -> Blend {
        self.blend
    }

    /// One turn of the gradient in `count` steps, with every hue turned by `hue` degrees.
    pub fn sample(&self, count: usize, hue: f64) -> Vec<[u8; 3]> {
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
        let color_at = |position: f32| match self.blend {
            Blend::Smooth => spline.at(position / (stops + 2) as f32),
            Blend::Cosine => {
                let share = (1.0 - (position.fract() * std::f32::consts::PI).cos()) / 2.0;
                colors[position as usize].interpolate_rgb(&colors[position as usize + 1], share)
            }
        };
        let steps = (0..count).map(|step| color_at(1.0 + (step * stops) as f32 / count as f32).clamp().to_rgba8());
        steps.map(|[red, green, blue, _]| [red, green, blue]).collect()
    }
}

impl fmt::Display for Palette {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some((name, _)) = Self::built_in().find(|(_, palette)| palette == self) {
            return formatter.write_str(name);
        }
        let blend = (self.blend == Blend::Cosine).then(|| "cosine".to_owned());
        let colors = self.colors.iter().map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"));
        formatter.write_str(&blend.into_iter().chain(colors).collect::<Vec<_>>().join(" "))
    }
}

fn parse_hex(word: &str) -> Option<[u8; 3]> {
    let digits = word.strip_prefix('#').or_else(|| word.strip_prefix("0x")).unwrap_or(word);
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    match digits.len() {
        6 => Some(unpack(value)),
        3 if word.starts_with('#') => Some([8, 4, 0].map(|shift| (value >> shift & 15) as u8 * 17)),
        _ => None,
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
        let blend = words.next_if_eq(&"cosine").map_or(Blend::Smooth, |_| Blend::Cosine);
        let unknown =
            |word: &str| Error::Palette { word: quoted_part(word), names: BUILT_IN.map(|(name, _)| name).join(", ") };
        Self::new(words.map(|word| parse_hex(word).ok_or_else(|| unknown(word))).collect::<Result<_, _>>()?, blend)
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
