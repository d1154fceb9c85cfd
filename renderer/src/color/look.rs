//! Everything about a picture's colours.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::fit::MOST_QUANTILES;
use super::{Filaments, Fit, Lighting, Palette, Shading, Texture};
use crate::channels::{Averaging, WantedChannels};
use crate::sample::ESCAPE_RADIUS;
use crate::{Error, Pattern, Request};

const DETAIL: RangeInclusive<f64> = 1.0..=16.0;
const MEMORY: RangeInclusive<f64> = 1.0..=64.0;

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
    /// This and the next two need a request that was [prepared](Self::prepare), as [`Shading::TrueDistance`] does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub texture: Option<Texture>,
    /// Light from the true slope, which stays smooth where [`Self::relief`] turns to grain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lighting: Option<Lighting>,
    /// Lines along the set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub filaments: Option<Filaments>,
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
            escape_radius: ESCAPE_RADIUS,
            fit: None,
            texture: None,
            lighting: None,
            filaments: None,
        }
    }
}

impl Look {
    /// Makes a request find all that this look shows.
    pub fn prepare(&self, request: &mut Request) {
        // What makes no difference is left out, so that it costs no new frame.
        let averaging = |Texture { pattern, detail, memory, .. }: Texture| Averaging {
            pattern,
            detail: if pattern == Pattern::Triangles { 1 } else { detail.clamp(1, *DETAIL.end() as u32) },
            memory: if pattern.has_memory() { memory.max(*MEMORY.start()).min(*MEMORY.end()) } else { 1.0 },
        };
        let slope = self.shading == Shading::TrueDistance || self.lighting.is_some() || self.filaments.is_some();
        request.interior = self.interior;
        request.needs_fit = self.fit.is_none() && self.shading.follows_count();
        request.wanted_channels = WantedChannels { slope, escape: false, averaging: self.texture.map(averaging) };
    }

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
        if let Some(texture) = self.texture {
            within("texture's detail", texture.detail.into(), DETAIL)?;
            within("texture's memory", texture.memory, MEMORY)?;
            within("texture's shade", texture.shade, -1.0..=1.0)?;
            within("texture's shift", texture.shift, -1e3..=1e3)?;
        }
        if let Some(lighting) = self.lighting {
            within("light's direction", lighting.direction, -1e3..=1e3)?;
            within("light's elevation", lighting.elevation, 0.0..=90.0)?;
            within("light's strength", lighting.strength, 0.0..=1.0)?;
            within("light's reach", lighting.reach, 1e-6..=1e3)?;
            within("gloss", lighting.gloss, 0.0..=1.0)?;
        }
        if let Some(filaments) = self.filaments {
            within("filaments' width", filaments.width, 0.01..=1e3)?;
            within("filaments' tone", filaments.tone, 0.0..=1.0)?;
        }
        let Some(fit) = &self.fit else { return Ok(()) };
        within("spread", fit.spread, 1e-30..=1e60)?;
        within("number of quantiles", fit.quantiles.len() as f64, 0.0..=MOST_QUANTILES as f64)?;
        fit.quantiles.iter().chain([&fit.low]).try_for_each(|&count| within("count of a fit", count, -1e13..=1e13))
    }
}
