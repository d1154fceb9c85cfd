//! A further gradient over a look's base colouring, or over the inside of the set.

use serde::{Deserialize, Serialize};

use super::Palette;
use super::srgb::WHITE;

/// What a layer's palette shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Source {
    /// The count, through the look's fit and density.
    #[default]
    Count,
    /// The distance to the set.
    Distance,
    /// The look's texture, or the default one.
    Texture,
    /// The direction that leads away from the set.
    Angle,
    /// Inside: the modulus of the cycle's multiplier, which runs from the middle of each bulb to its rim. In a Julia
    /// set, the steepness of the inside distance stands in for it.
    Multiplier,
    /// Inside: the cycle's period.
    Period,
    /// Inside: the distance to the edge.
    #[doc(alias("interior distance"))]
    InsideDistance,
}

impl Source {
    /// Whether it colours the points that do not escape. Any other colours only those that do.
    pub fn is_inside(self) -> bool {
        matches!(self, Self::Multiplier | Self::Period | Self::InsideDistance)
    }
}

/// How a layer's colour joins the one below it. They are those of paint programs, on sRGB numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BlendMode {
    /// It takes its place.
    #[default]
    Normal,
    /// It darkens.
    Multiply,
    /// It lightens.
    Screen,
    /// It darkens what is dark and lightens what is light.
    Overlay,
    /// Their sum.
    Add,
    /// The gap between them.
    Difference,
}

impl BlendMode {
    #[inline(always)]
    pub(super) fn join(self, below: f32, above: f32) -> f32 {
        let product = below * above * WHITE.recip();
        match self {
            Self::Normal => above,
            Self::Multiply => product,
            Self::Screen => below + above - product,
            Self::Overlay if below < 0.5 * WHITE => 2.0 * product,
            Self::Overlay => 2.0 * (below + above - product) - WHITE,
            Self::Add => (below + above).min(WHITE),
            Self::Difference => (below - above).abs(),
        }
    }
}

/// A palette, and what it shows. Start from [`Layer::default`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Layer {
    /// What it shows.
    pub source: Source,
    /// The gradient.
    pub palette: Palette,
    /// How often it repeats, as a factor.
    pub density: f64,
    /// Where it starts, in turns.
    pub offset: f64,
    /// How it joins what is below it.
    pub mode: BlendMode,
    /// From 0 to 1.
    pub opacity: f64,
}

impl Layer {
    /// For a source that is a distance, the turns of the palette in which that halves, before the density.
    pub const TURNS_PER_HALVING: f64 = 1.0 / 12.0;
}

impl Default for Layer {
    fn default() -> Self {
        let (source, palette, mode) = Default::default();
        Self { source, palette, density: 1.0, offset: 0.0, mode, opacity: 1.0 }
    }
}
