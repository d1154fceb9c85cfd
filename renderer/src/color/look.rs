//! Everything about a picture's colours.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::fit::MOST_QUANTILES;
use super::{Fit, Palette, Shading};
use crate::Error;

/// A picture's colours. Start from [`Look::default`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// The gradient.
    pub palette: Palette,
    /// What it shows.
    pub shading: Shading,
    /// How often it repeats, as a factor.
    pub density: f64,
    /// Where it starts, in turns.
    pub offset: f64,
    /// A turn of every hue, in degrees.
    pub hue: f64,
    /// The strength of the relief lighting, from 0 to 1.
    pub relief: f64,
    /// Shade the inside of the set, which needs [`crate::Request::interior`].
    pub interior: bool,
    /// The radius at whose crossings the bands lie.
    pub escape_radius: f64,
    /// A locked fit. Without one, the colours fit themselves to each picture.
    pub fit: Option<Fit>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            palette: Palette::default(),
            shading: Shading::Smooth,
            density: 1.0,
            offset: 0.0,
            hue: 0.0,
            relief: 0.5,
            interior: false,
            escape_radius: 256.0,
            fit: None,
        }
    }
}

impl Look {
    /// Refuses numbers that are out of range. Painting with such a look is safe, but shows nothing useful.
    pub fn check(&self) -> Result<(), Error> {
        let within = |name, value: f64, range: RangeInclusive<f64>| match range.contains(&value) {
            true => Ok(()),
            false => Err(Error::Look { name, least: *range.start(), most: *range.end() }),
        };
        within("density", self.density, 1e-9..=1e9)?;
        within("offset", self.offset, -1e3..=1e3)?;
        within("hue", self.hue, -1e3..=1e3)?;
        within("relief", self.relief, 0.0..=1.0)?;
        within("escape radius", self.escape_radius, 2.0..=1e100)?;
        let Some(fit) = &self.fit else { return Ok(()) };
        within("spread", fit.spread, 1e-30..=1e60)?;
        within("number of quantiles", fit.quantiles.len() as f64, 0.0..=MOST_QUANTILES as f64)?;
        fit.quantiles.iter().chain([&fit.low]).try_for_each(|&count| within("count of a fit", count, -1e13..=1e13))
    }
}
