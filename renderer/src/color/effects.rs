//! The parts of a look that lie over its base colouring. They take more of each orbit than its count.

use serde::{Deserialize, Serialize};

use super::hex;
use crate::Pattern;

/// A pattern from the last points of each orbit. Start from [`Texture::default`] and set the fields that differ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Texture {
    /// What it follows.
    pub pattern: Pattern,
    /// From 1 to 16: more stripes or sectors, or a thinner trap. Triangles have none.
    pub detail: u32,
    /// From 1 to 64: the steps that it looks back over, if the pattern [has a memory](Pattern::has_memory).
    pub memory: f64,
    /// From −1 to 1: how much it lightens and darkens.
    pub shade: f64,
    /// The turns of the palette that it adds.
    pub shift: f64,
}

impl Default for Texture {
    fn default() -> Self {
        Self { pattern: Pattern::Stripes, detail: 2, memory: 6.0, shade: 0.5, shift: 0.0 }
    }
}

/// Light on a relief whose ridges are the set. Start from [`Lighting::default`] and set the fields that differ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lighting {
    /// Where the light is, in degrees anticlockwise from the picture's right.
    pub direction: f64,
    /// From 0 to 90 degrees above the picture.
    pub elevation: f64,
    /// From 0 to 1.
    pub strength: f64,
    /// The distance from the set at which the relief is half as steep, in picture heights.
    pub reach: f64,
    /// From 0 to 1: the brightness of highlights.
    pub gloss: f64,
    /// The sRGB colour of the light. A warm one keeps dark reds from turning chalky.
    #[serde(with = "hex", skip_serializing_if = "is_white")]
    pub light: [u8; 3],
    /// The share of each of red, green and blue that is left in full shade. A warm one keeps gold from turning olive.
    #[serde(with = "hex", skip_serializing_if = "is_black")]
    pub shadow: [u8; 3],
}

fn is_white(color: &[u8; 3]) -> bool {
    *color == [255; 3]
}

fn is_black(color: &[u8; 3]) -> bool {
    *color == [0; 3]
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            direction: 125.0,
            elevation: 40.0,
            strength: 0.7,
            reach: 0.05,
            gloss: 0.4,
            light: [255; 3],
            shadow: [0; 3],
        }
    }
}

/// Lines along the set, however thin it is. Start from [`Filaments::default`] and set the fields that differ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Filaments {
    /// In pixels.
    pub width: f64,
    /// From 0, black, to 1, white.
    pub tone: f64,
    /// From 0 to 1, for a tour in which they come or go. It is not stored.
    #[serde(skip)]
    pub opacity: f64,
}

impl Default for Filaments {
    fn default() -> Self {
        Self { width: 1.0, tone: 0.0, opacity: 1.0 }
    }
}
