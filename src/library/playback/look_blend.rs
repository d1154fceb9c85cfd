//! The looks between two others.

use deepbrot_renderer::{Blend, Look, Palette};

/// Colours in the palette between two others.
const BLENDED_COLORS: usize = 96;

/// What cannot be blended changes over at the middle.
pub(super) fn blend(from: &Look, to: &Look, share: f64) -> Look {
    let between = |from: f64, to: f64| from + share * (to - from);
    let mut look = if share < 0.5 { from.clone() } else { to.clone() };
    if (&from.palette, from.hue) != (&to.palette, to.hue) {
        let [ours, theirs] = [from, to].map(|look| look.palette.sample(BLENDED_COLORS, look.hue));
        let mixed = |(ours, theirs): ([u8; 3], [u8; 3])| {
            [0, 1, 2].map(|part| between(ours[part].into(), theirs[part].into()).round() as u8)
        };
        look.palette =
            Palette::new(ours.into_iter().zip(theirs).map(mixed).collect(), Blend::Smooth).expect("a valid count");
        look.hue = 0.0;
    }
    if from.density != to.density {
        look.density = between(from.density.ln(), to.density.ln()).exp();
    }
    look.offset = between(from.offset, to.offset);
    look.relief = between(from.relief, to.relief);
    if let (Some(lighting), Some(from), Some(to)) = (&mut look.lighting, from.lighting, to.lighting) {
        let turn = (to.direction - from.direction + 180.0).rem_euclid(360.0) - 180.0;
        lighting.direction = from.direction + share * turn;
        lighting.elevation = between(from.elevation, to.elevation);
        lighting.strength = between(from.strength, to.strength);
        lighting.reach = between(from.reach, to.reach);
        lighting.gloss = between(from.gloss, to.gloss);
    }
    if from.fit != to.fit {
        look.fit = None;
    }
    look
}
