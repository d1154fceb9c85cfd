//! Turns an excerpt's samples into pixels, with all of a look and a fit that this takes.

use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::finish::{ColourRows, Finish};
use super::light::Mix;
use super::tones::{Style, TABLE_SIZE, Tones};
use super::{Fit, Look};
use crate::channels::Channels;
use crate::frame::{Area, Excerpt};
use crate::simd::MOST_LANES;
use crate::{Sample, SimdLevel, packed};

const OPAQUE: u32 = u32::from_le_bytes([0, 0, 0, 255]);
/// The brightness of shaded inside points, at a nucleus, and the turns of the palette from there to the rim.
const INTERIOR_BRIGHTNESS: f64 = 0.6;
const INTERIOR_TURNS: f64 = 0.3;
/// Columns and rows that are painted in one go, so that their samples stay in the cache.
const PART: [usize; 2] = [128, 64];

#[derive(Serialize, Deserialize)]
pub(crate) struct Brush {
    style: Style,
    interior: bool,
    finish: Option<Finish>,
    /// One turn of the palette, with red in the lowest byte and no alpha.
    #[serde(with = "packed")]
    table: Arc<Vec<u32>>,
}

/// Memory that one call of [`Brush::paint`] leaves to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The part with a border of one point, as samples and as counts, which are NaN where there is none.
    samples: Vec<Sample>,
    counts: Vec<f64>,
    /// The part's own, if the frame has any.
    channels: Channels,
    /// A row's own points, and then its extra samples.
    tones: Tones,
    row_channels: Channels,
    colors: Vec<u32>,
    colours: ColourRows,
    /// The row's uneven pixels, and their extra samples.
    uneven: Vec<usize>,
    extras: Vec<Sample>,
}

#[inline(always)]
fn count_or_nan(sample: &Sample) -> f64 {
    sample.count().unwrap_or(f64::NAN)
}

/// A colour moved towards white or black, by up to 255. Red and blue share one multiplication.
#[inline(always)]
fn lit(color: u32, light: i32) -> u32 {
    let (kept, white) = (256u32.wrapping_sub(light.unsigned_abs()), light.max(0) as u32);
    let scaled =
        ((color & 0xff00ff).wrapping_mul(kept) & 0xff00ff00 | (color & 0xff00).wrapping_mul(kept) & 0xff0000) >> 8;
    scaled.wrapping_add(white.wrapping_mul(0x010101)) | OPAQUE
}

impl Brush {
    /// `same_table` has this look's palette and hue, which take a while to sample.
    pub fn new(look: &Look, fit: &Fit, same_table: Option<&Self>) -> Self {
        let sampled = || {
            let colors = look.palette.sample(TABLE_SIZE, look.hue).into_iter();
            Arc::new(colors.map(|[red, green, blue]| u32::from_le_bytes([red, green, blue, 0])).collect())
        };
        let table = same_table.map_or_else(sampled, |brush| brush.table.clone());
        Self { style: Style::new(look, fit), interior: look.interior, finish: Finish::of(look), table }
    }

    /// Cuts an area into the parts to paint it in.
    pub fn parts(area: Area) -> impl Iterator<Item = Area> {
        let part =
            move |left: i32, top: i32| Area { left, top, right: left + PART[0] as i32, bottom: top + PART[1] as i32 };
        let row = move |top: i32| (area.left..area.right).step_by(PART[0]).map(move |left| part(left, top).meet(area));
        area.rows().step_by(PART[1]).flat_map(row)
    }

    /// Paints a part of an image whose place is `height` pixels high, into rows that start `pitch` apart.
    pub fn paint(
        &self,
        simd_level: SimdLevel,
        excerpt: &Excerpt,
        (part, height): (Area, f64),
        scratch: &mut Scratch,
        (pixels, pitch): (&mut [u32], usize),
    ) {
        excerpt.read_wanted(part.with_border(), &mut scratch.samples);
        excerpt.read_channels(part, &mut scratch.channels);
        dispatch!(simd_level.0, simd => {
            scratch.counts.clear();
            scratch.counts.extend(scratch.samples.iter().map(count_or_nan));
            scratch.counts.extend([f64::NAN; MOST_LANES]);
            for (row, pixels) in part.rows().zip(pixels.chunks_mut(pitch)) {
                self.paint_row(simd, excerpt, part, (row, height), scratch, &mut pixels[..part.width()]);
            }
        });
    }

    #[inline(always)]
    fn paint_row<S: Simd>(
        &self,
        simd: S,
        excerpt: &Excerpt,
        part: Area,
        (row, height): (i32, f64),
        scratch: &mut Scratch,
        pixels: &mut [u32],
    ) {
        let Scratch { samples, counts, channels, tones, row_channels, colors, colours, uneven, extras } = scratch;
        let (width, bordered) = (part.width(), part.with_border());
        let own = &samples[bordered.index(part.left, row)..][..width];
        let line = |row: i32| &counts[bordered.index(bordered.left, row)..];
        row_channels.clear();
        let first = part.index(part.left, row);
        row_channels.extend(channels, first..first + width, false);
        gather_extras(excerpt, part, row, uneven, (extras, row_channels));
        let points = width + extras.len();
        tones.reserve(points);
        tones.light(
            simd,
            &self.style,
            [line(row - 1), line(row), line(row + 1)],
            width,
            f64::from(excerpt.stride),
            height,
        );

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
        colors.resize(extras.len(), 0);
        for (first, samples, colors) in [(0, own, &mut *pixels), (width, extras, colors)] {
            self.color(tones, first, colors);
            if let Some(finish) = &self.finish {
                finish.apply((row_channels, first), [excerpt.stride as f32, height as f32], colours, colors);
            }
            self.color_without_counts(tones, first, samples, colors);
        }
        let mix = Mix::default();
        for (&pixel, colors) in uneven.iter().zip(colors.chunks_exact(per_pixel)) {
            pixels[pixel] = mix.average(pixels[pixel], colors);
        }
    }

    #[inline(always)]
    fn table(&self) -> &[u32; TABLE_SIZE] {
        self.table[..].try_into().expect("a table has this size")
    }

    /// Colours the samples whose tones start at `first`. All are taken for counts, which needs no branch.
    #[inline(always)]
    fn color(&self, tones: &Tones, first: usize, colors: &mut [u32]) {
        let table = self.table();
        // Apart from the look-ups, the lighting becomes a vector loop.
        for (color, entry) in colors.iter_mut().zip(tones.entries(first)) {
            *color = table[entry];
        }
        for (color, light) in colors.iter_mut().zip(tones.lights(first)) {
            *color = lit(*color, light);
        }
    }

    /// Puts right those of them that have no count.
    #[inline(always)]
    fn color_without_counts(&self, tones: &Tones, first: usize, samples: &[Sample], colors: &mut [u32]) {
        let (table, mut lacks_counts) = (self.table(), false);
        for count in &tones.counts[first..first + colors.len()] {
            lacks_counts |= count.is_nan();
        }
        if !lacks_counts {
            return;
        }
        for (color, sample) in colors.iter_mut().zip(samples) {
            let black = if sample.is_known() { OPAQUE } else { 0 };
            *color = if sample.count().is_some() { *color } else { black };
        }
        if self.interior {
            for (color, sample) in colors.iter_mut().zip(samples).filter(|(_, sample)| sample.is_inside()) {
                // Each bulb is lit like a ball: brightest at its nucleus, dark at its rim.
                let rim = sample.multiplier();
                let turns = (self.style.offset + INTERIOR_TURNS * (1.0 - rim)).rem_euclid(1.0);
                let light = INTERIOR_BRIGHTNESS * (1.0 - rim * rim).sqrt() - 1.0;
                *color = lit(table[(turns * TABLE_SIZE as f64) as usize % TABLE_SIZE], (light * 255.0) as i32);
            }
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
