//! Turns an excerpt's samples into pixels, with all of a look and a fit that this takes.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::canvas::Canvas;
use super::finish::{Finish, Light, lit};
use super::overlay::{Overlay, OverlayScratch};
use super::rows::{ColourRows, Table, position};
use super::srgb::{DITHER_SIDE, dither};
use super::surface::{Gradient, Surface};
use super::tones::{Style, Tones};
use super::{Fit, Lighting, Look, Palette};
use crate::channels::{Channels, InsideMeasure};
use crate::frame::{Area, Excerpt};
use crate::{Sample, SimdLevel};

/// For [`Look::interior`]: the brightness at a nucleus, the turns of the palette from there to the rim, and the
/// room below which it gets no darker.
const INTERIOR_BRIGHTNESS: f32 = 0.6;
const INTERIOR_TURNS: f32 = 0.3;
const INTERIOR_LEAST_ROOM: f32 = 0.001;
/// Columns and rows that are painted in one go, so that their samples stay in the cache.
const PART: [usize; 2] = [128, 64];

#[derive(Serialize, Deserialize)]
pub(crate) struct Brush {
    style: Style,
    table: Table,
    /// From the bottom up.
    overlays: Vec<Overlay>,
    finish: Finish,
    interior: bool,
    /// Present if any overlay is of the inside.
    inside_light: Option<Light>,
}

/// Memory that one call of [`Brush::paint`] leaves to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The part with a border of one point, as samples and as counts, which are NaN where there is none.
    samples: Vec<Sample>,
    counts: Vec<f64>,
    /// The part's own, if the frame has any.
    channels: Channels,
    /// For its first rows. The others repeat them.
    dithers: [Vec<f32>; DITHER_SIDE],
    /// A row's own points, and then its extra samples.
    tones: Tones,
    row_channels: Channels,
    colours: ColourRows,
    overlay: OverlayScratch,
    /// The row's uneven pixels, their extra samples, and their sums of light.
    uneven: Vec<usize>,
    extras: Vec<Sample>,
    sums: Vec<f32>,
}

/// One row of a part of an image whose place is `height` pixels high.
#[derive(Clone, Copy)]
struct Row<'a> {
    excerpt: &'a Excerpt,
    part: Area,
    number: i32,
    height: f64,
}

#[inline(always)]
fn count_or_nan(sample: &Sample) -> f64 {
    sample.count().unwrap_or(f64::NAN)
}

impl Brush {
    /// Palettes take a while to sample, so those that an `earlier` look has too are taken from its brush.
    pub fn new(look: &Look, fit: &Fit, earlier: Option<(&Look, &Self)>) -> Self {
        let mut known: Vec<(&Palette, f64, &Table)> = Vec::new();
        if let Some((look, brush)) = earlier {
            known.push((&look.palette, look.hue, &brush.table));
            known.extend(
                look.all_layers().zip(&brush.overlays).map(|(layer, overlay)| (&layer.palette, 0.0, &overlay.table)),
            );
        }
        let table = |palette: &Palette, hue: f64| match known.iter().find(|known| (known.0, known.1) == (palette, hue))
        {
            Some(&(.., table)) => table.clone(),
            None => Table::new(palette, hue),
        };
        let of_relief = Lighting { strength: look.relief, gloss: look.relief, ..Lighting::default() };
        Self {
            style: Style::new(look, fit),
            table: table(&look.palette, look.hue),
            overlays: look.all_layers().map(|layer| Overlay::new(layer, table(&layer.palette, 0.0))).collect(),
            finish: Finish::of(look),
            interior: look.interior,
            inside_light: look.has_inside_layer().then(|| Light::new(look.lighting.unwrap_or(of_relief))),
        }
    }

    /// Cuts an area into the parts to paint it in.
    pub fn parts(area: Area) -> impl Iterator<Item = Area> {
        let part =
            move |left: i32, top: i32| Area { left, top, right: left + PART[0] as i32, bottom: top + PART[1] as i32 };
        let row = move |top: i32| (area.left..area.right).step_by(PART[0]).map(move |left| part(left, top).meet(area));
        area.rows().step_by(PART[1]).flat_map(row)
    }

    /// Paints a part of the `area` that a canvas holds, in an image whose place is `height` pixels high.
    pub fn paint(
        &self,
        simd_level: SimdLevel,
        excerpt: &Excerpt,
        (part, height): (Area, f64),
        scratch: &mut Scratch,
        (canvas, area): (&mut Canvas, Area),
    ) {
        excerpt.read_wanted(part.with_border(), &mut scratch.samples);
        excerpt.read_channels(part, &mut scratch.channels);
        for (row, dithers) in part.rows().zip(&mut scratch.dithers) {
            let pattern: [f32; DITHER_SIDE] = std::array::from_fn(|at| dither(part.left as usize + at, row as usize));
            *dithers = pattern.repeat(part.width().div_ceil(DITHER_SIDE));
            dithers.truncate(part.width());
        }
        dispatch!(simd_level.0, simd => {
            scratch.counts.clear();
            scratch.counts.extend(scratch.samples.iter().map(count_or_nan));
            for (index, number) in part.rows().enumerate() {
                let lacks_counts = self.paint_row(simd, Row { excerpt, part, number, height }, scratch);
                let own = &scratch.samples[part.with_border().index(part.left, number)..][..part.width()];
                let dithers = &scratch.dithers[index % DITHER_SIDE];
                canvas.put(area.index(part.left, number), &scratch.colours, dithers, if lacks_counts { own } else { &[] });
            }
        });
    }

    /// Leaves the row in the scratch's colours. Returns whether any of its samples has no count.
    #[inline(always)]
    fn paint_row<S: Simd>(&self, simd: S, whole_row: Row, scratch: &mut Scratch) -> bool {
        let Row { excerpt, part, number: row, height } = whole_row;
        let Scratch { counts, channels, tones, row_channels, colours, overlay, uneven, extras, .. } = scratch;
        let (width, bordered) = (part.width(), part.with_border());
        let line = |row: i32| &counts[bordered.index(bordered.left, row)..];
        row_channels.clear();
        let first = part.index(part.left, row);
        row_channels.extend(channels, first..first + width, false);
        gather_extras(excerpt, part, row, uneven, (extras, row_channels));
        let points = width + extras.len();
        tones.reserve(points);
        let scale = [excerpt.stride as f32, height as f32];
        tones.light(&self.style, [line(row - 1), line(row), line(row + 1)], width, scale);

        // Extra samples follow the row's own, each with its pixel's slope and light.
        let per_pixel = (extras.len() / uneven.len().max(1)).max(1);
        for (count, sample) in tones.counts[width..].iter_mut().zip(&*extras) {
            *count = count_or_nan(sample);
        }
        for (first, &pixel) in (width..).step_by(per_pixel).zip(&*uneven) {
            let (slope, light) = (tones.slopes[pixel], tones.lights[pixel]);
            for at in first..first + per_pixel {
                tones.slopes[at] = slope;
                tones.lights[at] = light;
            }
        }
        tones.apply_channels(&self.style, row_channels, height);
        tones.place(simd, &self.style, points, height);

        // All points are taken for counts first, which needs no branch.
        colours.fill(simd, &self.table, tones.positions(points));
        for outside in self.overlays.iter().filter(|overlay| !overlay.source.is_inside()) {
            outside.cover_outside(simd, (&self.style, tones), (row_channels, height as f32), overlay, colours);
        }
        colours.change(
            &tones.lights,
            #[inline(always)]
            |[red, green, blue], light: f32| [lit(red, light), lit(green, light), lit(blue, light)],
        );
        self.finish.apply(row_channels, scale, colours);

        let lacks_counts = tones.counts[..points].iter().fold(false, |any, count| any | count.is_nan());
        if lacks_counts {
            colours.change(
                &tones.counts,
                #[inline(always)]
                |color, count: f64| if count.is_nan() { [0.0; 3] } else { color },
            );
            if self.interior || self.inside_light.is_some() {
                self.paint_inside(simd, whole_row, scratch);
            }
        }
        if !scratch.uneven.is_empty() {
            scratch.colours.average_extras(width, &scratch.uneven, &mut scratch.sums);
        }
        lacks_counts
    }

    /// For [`Look::interior`]: each bulb is brightest at its nucleus, and dark at its rim.
    #[inline(always)]
    fn interior_colour<S: Simd>(&self, simd: S, sample: Sample) -> [f32; 3] {
        let room = sample.inside().room.clamp(INTERIOR_LEAST_ROOM, 1.0);
        let brightness = INTERIOR_BRIGHTNESS * (room * (2.0 - room)).sqrt();
        let [red, green, blue] = self.table.at(simd, position(self.style.offset as f32 + INTERIOR_TURNS * room));
        [red * brightness, green * brightness, blue * brightness]
    }

    /// Colours the row's samples that did not escape.
    #[inline(always)]
    fn paint_inside<S: Simd>(&self, simd: S, Row { excerpt, part, number, height }: Row, scratch: &mut Scratch) {
        let Scratch { samples, colours, uneven, extras, .. } = scratch;
        let (first, pitch) = (part.with_border().index(part.left, number), part.with_border().width());
        let per_pixel = extras.len() / uneven.len().max(1);
        for at in 0..part.width() + extras.len() {
            let (sample, pixel) = match at.checked_sub(part.width()) {
                Some(extra) => (extras[extra], first + uneven[extra / per_pixel]),
                None => (samples[first + at], first + at),
            };
            if sample.count().is_some() {
                continue;
            }
            let mut color =
                if self.interior && sample.is_inside() { self.interior_colour(simd, sample) } else { [0.0; 3] };
            if let Some(light) = &self.inside_light {
                let neighbours =
                    [pixel - 1, pixel + 1, pixel - pitch, pixel + pitch].map(|neighbour| samples[neighbour]);
                let gradient = Gradient::about(samples[pixel], neighbours, excerpt.stride as f32);
                let surface = Surface::of(
                    sample,
                    gradient,
                    excerpt.standard.wanted_channels.inside == Some(InsideMeasure::Distance),
                );
                for inside in self.overlays.iter().filter(|overlay| overlay.source.is_inside()) {
                    color = inside.cover_inside(simd, &surface, height as f32, color);
                }
                color = light.fall_inside(&surface, height as f32, color);
            }
            colours.set(at, color);
        }
    }
}

/// Finds the uneven pixels of one row of a part, counted from its left, and their extra samples. Their channels are
/// appended.
#[inline(always)]
fn gather_extras(
    excerpt: &Excerpt,
    part: Area,
    row: i32,
    uneven: &mut Vec<usize>,
    (samples, channels): (&mut Vec<Sample>, &mut Channels),
) {
    uneven.clear();
    samples.clear();
    for placed in &excerpt.extras {
        let source = excerpt.rows.source(1, row);
        let (pixels, shift) = placed.in_row(source, part.left..part.right);
        let (extras, shift) = (&*placed.extras, shift - part.left);
        uneven.extend(extras.pixels[pixels.clone()].iter().map(|&pixel| (i32::from(pixel) + shift) as usize));
        let points = extras.points_of(pixels);
        channels.extend(&extras.channels, points.clone(), source != row);
        samples.extend(extras.values[points].iter().map(|&value| extras.unpack(value)));
    }
}
