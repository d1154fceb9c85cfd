//! Lays one of a look's layers over a row of colours.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::rows::{ColourRows, Position, Table, position};
use super::surface::Surface;
use super::tones::{NEAREST, Style, Tones};
use super::{BlendMode, Layer, Source};
use crate::channels::Channels;

/// A distance beyond so many heights of the place counts as that.
const FURTHEST: f32 = 64.0;
/// The turns of the palette from the middle of a bulb to its rim, and for each unit of a texture.
const TURNS_TO_RIM: f32 = 0.5;
const TURNS_PER_TEXTURE: f32 = 0.5;
/// Two turns of the palette, in the steps of a period's logarithm.
const TURNS_PER_PERIOD_STEP: f32 = 1.0 / 128.0;

#[derive(Serialize, Deserialize)]
pub(super) struct Overlay {
    pub source: Source,
    pub table: Table,
    density: f32,
    offset: f32,
    mode: BlendMode,
    opacity: f32,
}

/// Memory that one row leaves to the next.
#[derive(Default)]
pub(super) struct OverlayScratch {
    turns: Vec<f32>,
    colours: ColourRows,
}

/// `nearness` is the reciprocal of a distance in pixels, in a place of this height.
#[inline(always)]
fn distance_turns(nearness: f32, height: f32) -> f32 {
    (nearness.min(NEAREST as f32) * height).max(FURTHEST.recip()).log2() * Layer::TURNS_PER_HALVING as f32
}

impl Overlay {
    pub fn new(&Layer { source, density, offset, mode, opacity, .. }: &Layer, table: Table) -> Self {
        Self { source, table, density: density as f32, offset: offset as f32, mode, opacity: opacity as f32 }
    }

    #[inline(always)]
    fn position(&self, turns: f32) -> Position {
        position(turns * self.density + self.offset)
    }

    #[inline(always)]
    fn join(&self, below: f32, above: f32) -> f32 {
        below + self.opacity * (self.mode.join(below, above) - below)
    }

    /// For a source of the outside. It is left out if its channel is missing.
    #[inline(always)]
    pub fn cover_outside<S: Simd>(
        &self,
        simd: S,
        (style, tones): (&Style, &Tones),
        (channels, height): (&Channels, f32),
        OverlayScratch { turns, colours }: &mut OverlayScratch,
        below: &mut ColourRows,
    ) {
        let slopes = channels.slopes.iter();
        turns.clear();
        match self.source {
            Source::Count => tones.count_turns(simd, style, below.0[0].len(), turns),
            Source::Distance => turns.extend(slopes.map(|slope| distance_turns(slope.nearness(), height))),
            Source::Angle => turns.extend(slopes.map(|slope| slope.parts()).map(|[right, up]| up.atan2(right) / TAU)),
            _ => turns.extend(channels.textures.iter().map(|texture| texture * TURNS_PER_TEXTURE)),
        }
        colours.fill(simd, &self.table, turns.iter().map(|&turns| self.position(turns)));
        for (below, above) in below.0.iter_mut().zip(&colours.0) {
            for (below, &above) in below.iter_mut().zip(above) {
                *below = self.join(*below, above);
            }
        }
    }

    /// For a source of the inside.
    #[inline(always)]
    pub fn cover_inside<S: Simd>(&self, simd: S, surface: &Surface, height: f32, below: [f32; 3]) -> [f32; 3] {
        let turns = match self.source {
            Source::Period => match surface.log_period {
                Some(steps) => f32::from(steps) * TURNS_PER_PERIOD_STEP,
                None => return below,
            },
            Source::InsideDistance => distance_turns(surface.distance.recip(), height),
            _ => surface.rim * TURNS_TO_RIM,
        };
        let above = self.table.at(simd, self.position(turns));
        [0, 1, 2].map(|part| self.join(below[part], above[part]))
    }
}
