//! Everything about a picture's colours.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::fit::MOST_QUANTILES;
use super::{Curve, Filaments, Fit, Layer, Lighting, Palette, Shading, Source, Texture};
use crate::channels::{Averaging, InsideMeasure, WantedChannels};
use crate::sample::ESCAPE_RADIUS;
use crate::{Error, Pattern, Request, limits};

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
    /// Shade the inside of the set in the palette's own colours, which needs [`crate::Request::interior`].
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
    /// Any but the default takes the place of the fit's curve, so that it holds for colours that are not locked.
    #[serde(skip_serializing_if = "is_default_curve")]
    pub curve: Curve,
    /// The colours of the inside, which the lighting or else the relief falls on. Its source must be
    /// [one of the inside](Source::is_inside). This and the next need a request that was [prepared](Self::prepare).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inside: Option<Layer>,
    /// Up to [`limits::LAYERS`] more gradients, from the bottom up. They lie under the relief and the lighting.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<Layer>,
}

fn is_default_curve(curve: &Curve) -> bool {
    *curve == Curve::default()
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
            curve: Curve::Log,
            inside: None,
            layers: Vec::new(),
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
        let shows = |source: Source| self.layers.iter().any(|layer| layer.source == source);
        let texture = self.texture.or_else(|| shows(Source::Texture).then(Texture::default));
        let measure = if request.view.julia().is_some() { InsideMeasure::Distance } else { InsideMeasure::Multiplier };
        let inside = self.has_inside_layer().then_some(measure);
        let slope = self.shading == Shading::TrueDistance
            || self.lighting.is_some()
            || self.filaments.is_some()
            || shows(Source::Distance)
            || shows(Source::Angle)
            || inside == Some(InsideMeasure::Distance);
        request.interior = self.interior || self.has_inside_layer();
        request.needs_fit = self.fit.is_none() && self.shading.follows_count();
        request.wanted_channels = WantedChannels { slope, escape: false, averaging: texture.map(averaging), inside };
    }

    /// The curve that it has when it is painted with this fit.
    pub fn curve_with(&self, fit: &Fit) -> Curve {
        if is_default_curve(&self.curve) { fit.curve } else { self.curve }
    }

    /// From the bottom up.
    pub(super) fn all_layers(&self) -> impl Iterator<Item = &Layer> {
        self.inside.iter().chain(&self.layers)
    }

    pub(super) fn has_inside_layer(&self) -> bool {
        self.all_layers().any(|layer| layer.source.is_inside())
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
        within("number of layers", self.layers.len() as f64, 0.0..=limits::LAYERS as f64)?;
        if self.inside.as_ref().is_some_and(|layer| !layer.source.is_inside()) {
            return Err(Error::InsideSource);
        }
        for layer in self.all_layers() {
            within("layer's density", layer.density, 1e-9..=1e9)?;
            within("layer's offset", layer.offset, -1e3..=1e3)?;
            within("layer's opacity", layer.opacity, 0.0..=1.0)?;
        }
        let Some(fit) = &self.fit else { return Ok(()) };
        within("spread", fit.spread, 1e-30..=1e60)?;
        within("number of quantiles", fit.quantiles.len() as f64, 0.0..=MOST_QUANTILES as f64)?;
        fit.quantiles.iter().chain([&fit.low]).try_for_each(|&count| within("count of a fit", count, -1e13..=1e13))
    }
}
