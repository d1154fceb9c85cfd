//! Palettes by chance, built as the built-in ones are: from a deep shade up to a pale light in one family of hues, and down
//! again in another.

use colorgrad::Color;
use deepbrot_renderer::{Blend, Palette};

/// The lightness in Oklab of each stop, and its share of the chroma.
const STOPS: [(f32, f32); 7] =
    [(0.16, 0.3), (0.36, 0.75), (0.62, 1.0), (0.86, 0.7), (0.97, 0.15), (0.72, 0.9), (0.42, 0.8)];
const PALEST: usize = 4;
/// Degrees from the first family to the second: its neighbour, a third of the circle, or nearly its opposite.
const CONTRASTS: [f32; 4] = [60.0, 120.0, 160.0, 180.0];
/// As a painter's do, lights lean towards yellow and shades away from it, by this many degrees from black to white.
const HUE_DRIFT: f32 = 70.0;
const YELLOW: f32 = 100.0;
/// Dark yellows and limes are mud, so a family's middle is no nearer to yellow than this.
const LEAST_FROM_YELLOW: f32 = 45.0;

/// With as much of this chroma as sRGB can show.
fn within_gamut(lightness: f32, mut chroma: f32, degrees: f32) -> [u8; 3] {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    loop {
        let color = Color::from_oklaba(lightness, chroma * cosine, chroma * sine, 1.0);
        if chroma < 0.005 || [color.r, color.g, color.b].iter().all(|part| (0.0..=1.0).contains(part)) {
            let [red, green, blue, _] = color.clamp().to_rgba8();
            return [red, green, blue];
        }
        chroma *= 0.95;
    }
}

pub fn random_palette(seed: u64) -> Palette {
    let mut random = fastrand::Rng::with_seed(seed);
    let (first, chroma) = (360.0 * random.f32(), 0.13 + 0.08 * random.f32());
    let contrast = CONTRASTS[random.usize(..CONTRASTS.len())] * if random.bool() { 1.0 } else { -1.0 };
    let color = |(stop, (lightness, share)): (usize, (f32, f32))| {
        let family = if stop < PALEST { first } else { first + contrast };
        let beyond_yellow = (family - YELLOW + 180.0).rem_euclid(360.0) - 180.0;
        let away = beyond_yellow.abs().max(LEAST_FROM_YELLOW) + HUE_DRIFT * (0.6 - lightness);
        within_gamut(lightness + 0.05 * (random.f32() - 0.5), chroma * share, YELLOW + away.copysign(beyond_yellow))
    };
    Palette::new(STOPS.into_iter().enumerate().map(color).collect(), Blend::Smooth).expect("a valid count")
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_runs_from_dark_to_light_in_colours_of_its_own() {
        let palettes: Vec<_> = (0..200).map(super::random_palette).collect();
        for (seed, palette) in palettes.iter().enumerate() {
            let extremes =
                |color: &[u8; 3]| (color.iter().copied().min().unwrap(), color.iter().copied().max().unwrap());
            let parts: Vec<(u8, u8)> = palette.colors().iter().map(extremes).collect();
            assert!(parts.iter().any(|part| part.1 < 60) && parts.iter().any(|part| part.0 > 200), "{palette}");
            assert!(parts.iter().any(|part| part.1 - part.0 > 70) && !palettes[..seed].contains(palette), "{palette}");
        }
    }
}
