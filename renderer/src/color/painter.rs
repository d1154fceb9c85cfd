//! Paints patches of a frame.

use fearless_simd::{Level, dispatch};

use super::light::Mix;
use super::tones::Tones;
use super::{Fit, Look};
use crate::simd::MOST_LANES;
use crate::{Frame, Patch, Sample};

const TABLE_SIZE: usize = 2048;
const OPAQUE: u32 = u32::from_le_bytes([0, 0, 0, 255]);
/// The brightness of shaded inside points, at a nucleus.
const INTERIOR_BRIGHTNESS: f64 = 0.6;

/// A look and a fit, ready to colour samples.
#[derive(Clone)]
pub struct Painter {
    look: Look,
    fit: Fit,
    table: Box<[u32; TABLE_SIZE]>,
}

fn table_of(look: &Look) -> Box<[u32; TABLE_SIZE]> {
    let colors = look.palette.sample(TABLE_SIZE, look.hue);
    Box::new(std::array::from_fn(|index| u32::from_le_bytes([colors[index][0], colors[index][1], colors[index][2], 0])))
}

/// Fills `counts` with a row of a stage, from one column before the patch to one after it.
fn gather(frame: &Frame, patch: &Patch, row: Option<u32>, counts: &mut Vec<f64>) {
    counts.clear();
    if let Some(row) = row.filter(|row| frame.rows().contains(&(row * patch.stride))) {
        counts.extend((patch.columns.start == 0).then_some(f64::NAN));
        let samples =
            &frame.stage_row(patch.stride, row)[(patch.columns.start.saturating_sub(1) * patch.stride) as usize..];
        let (wanted, count) =
            (patch.columns.len() + 2 - counts.len(), |sample: &Sample| sample.count().unwrap_or(f64::NAN));
        match patch.stride {
            1 => counts.extend(samples[..wanted.min(samples.len())].iter().map(count)),
            stride => counts.extend(samples.iter().step_by(stride as usize).take(wanted).map(count)),
        }
    }
    counts.resize(patch.columns.len() + 2 + MOST_LANES, f64::NAN);
}

impl Painter {
    /// `fit` is used unless the look has a locked one.
    pub fn new(look: &Look, fit: Fit) -> Self {
        Self { table: table_of(look), fit: look.fit.clone().unwrap_or(fit), look: look.clone() }
    }

    /// Like [`Self::new`], but keeps the colour table if it can. Returns whether anything changed.
    pub fn update(&mut self, look: &Look, fit: Fit) -> bool {
        let fit = look.fit.clone().unwrap_or(fit);
        if look.palette != self.look.palette || look.hue != self.look.hue {
            self.table = table_of(look);
        }
        let changed = *look != self.look || fit != self.fit;
        (self.look, self.fit) = (look.clone(), fit);
        changed
    }

    /// The fit in use.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// The patch's points, row by row, as sRGB with alpha. Points not computed yet are transparent.
    /// A point's shading depends on its four neighbours, so paint it again once they are known.
    ///
    /// # Panics
    /// If the patch is not within the frame, or belongs to no stage of it.
    pub fn paint(&self, frame: &Frame, patch: &Patch) -> Vec<[u8; 4]> {
        let (width, height) = (patch.columns.len(), f64::from(frame.request().size.height()));
        let mut pixels = Vec::with_capacity(patch.area());
        let (mut tones, mut extras) = (Tones::default(), Vec::new());
        let mut rows: [Vec<f64>; 3] = Default::default();
        gather(frame, patch, patch.rows.start.checked_sub(1), &mut rows[1]);
        gather(frame, patch, Some(patch.rows.start), &mut rows[2]);
        for row in patch.rows.clone() {
            rows.rotate_left(1);
            gather(frame, patch, Some(row + 1), &mut rows[2]);
            tones.resize(width);
            let (counts, stride) = (rows.each_ref().map(Vec::as_slice), f64::from(patch.stride));
            dispatch!(Level::new(), simd => tones.light(simd, &self.look, counts, width, stride, height));

            // Extra samples follow the row's own, each with its pixel's slope and light.
            extras.clear();
            if patch.stride == 1 {
                frame.extras(row, patch.columns.clone(), &mut extras);
                tones.resize(width + extras.len());
            }
            for (at, &(pixel, sample)) in (width..).zip(&extras) {
                tones.counts[at] = sample.count().unwrap_or(f64::NAN);
                (tones.slopes[at], tones.lights[at]) = (tones.slopes[pixel], tones.lights[pixel]);
            }
            let points = width + extras.len();
            dispatch!(Level::new(), simd => tones.place(simd, &self.look, &self.fit, points, height));

            let samples = &frame.stage_row(patch.stride, row)[(patch.columns.start * patch.stride) as usize..];
            let first = pixels.len();
            pixels.extend((0..width).map(|at| self.color(&tones, at, || samples[at * patch.stride as usize])));
            if !extras.is_empty() {
                self.average(&tones, &extras, &mut pixels[first..]);
            }
        }
        pixels
    }

    /// Mixes each pixel of a row with its extra samples.
    fn average(&self, tones: &Tones, extras: &[(usize, Sample)], row: &mut [[u8; 4]]) {
        let (mix, mut at) = (Mix::default(), row.len());
        for of_pixel in extras.chunk_by(|one, next| one.0 == next.0) {
            let pixel = &mut row[of_pixel[0].0];
            let mut sum = mix.light(*pixel);
            for &(_, sample) in of_pixel {
                let light = mix.light(self.color(tones, at, || sample));
                sum = std::array::from_fn(|channel| sum[channel] + light[channel]);
                at += 1;
            }
            *pixel = mix.pixel(sum);
        }
    }

    #[inline(always)]
    fn color(&self, tones: &Tones, at: usize, sample: impl Fn() -> Sample) -> [u8; 4] {
        if !tones.counts[at].is_nan() {
            return self.lit(tones.turns[at], tones.lights[at]);
        }
        match sample() {
            sample if !sample.is_known() => [0; 4],
            sample if self.look.interior => {
                // Each bulb is lit like a ball: brightest at its nucleus, dark at its rim.
                let rim = sample.multiplier();
                let turns = (self.look.offset + 0.3 * (1.0 - rim)).rem_euclid(1.0);
                self.lit(turns, INTERIOR_BRIGHTNESS * (1.0 - rim * rim).sqrt() - 1.0)
            }
            _ => OPAQUE.to_le_bytes(),
        }
    }

    /// A colour of the palette, moved towards white or black. Red and blue share one multiplication.
    #[inline(always)]
    fn lit(&self, turns: f64, light: f64) -> [u8; 4] {
        let color = self.table[(turns * TABLE_SIZE as f64) as i32 as usize % TABLE_SIZE];
        let light = ((light * 255.0) as i32).clamp(-255, 255);
        let (kept, white) = (256 - light.unsigned_abs(), light.max(0) as u32);
        let scaled = (((color & 0xff00ff) * kept) & 0xff00ff00 | ((color & 0xff00) * kept) & 0xff0000) >> 8;
        ((scaled + white * 0x010101) | OPAQUE).to_le_bytes()
    }
}
