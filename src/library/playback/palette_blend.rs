//! The palettes between two others.
//!
//! A plain mix is mud wherever light meets dark or a hue meets its opposite. So the two gradients first slide along each
//! other until they are most alike, and then each colour turns its hue instead of passing through grey.

use std::f32::consts::{PI, TAU};

use colorgrad::Color;
use deepbrot_renderer::{Blend, Palette};

/// Colours in the palette between two others.
const COLORS: usize = 96;
/// The cost of sliding by half a turn, as a squared distance in Oklab. It keeps palettes that are alike in place.
const SLIDING_COST: f32 = 0.01;

/// Lightness and the two axes of hue, in Oklab.
type Lab = [f32; 3];

fn chroma([_, a, b]: Lab) -> f32 {
    a.hypot(b)
}

fn hue([_, a, b]: Lab) -> f32 {
    b.atan2(a)
}

fn sampled((palette, hue): (&Palette, f64)) -> Vec<Lab> {
    let lab = |[red, green, blue]: [u8; 3]| {
        let [lightness, a, b, _] = Color::from_rgba8(red, green, blue, 255).to_oklaba();
        [lightness, a, b]
    };
    palette.sample(COLORS, hue).into_iter().map(lab).collect()
}

/// The colour at any position of a cyclic list.
fn at(colors: &[Lab], position: f32) -> Lab {
    let [before, after] =
        [0, 1].map(|step| colors[(position.floor() as isize + step).rem_euclid(COLORS as isize) as usize]);
    [0, 1, 2].map(|part| before[part] + (position - position.floor()) * (after[part] - before[part]))
}

/// How many colours further on `theirs` is most like `ours`.
fn best_slide(ours: &[Lab], theirs: &[Lab]) -> f32 {
    let cost = |slide: f32| {
        let distance = |(index, ours): (usize, &Lab)| -> f32 {
            ours.iter().zip(at(theirs, index as f32 + slide)).map(|(ours, theirs)| (ours - theirs).powi(2)).sum()
        };
        (ours.iter().enumerate().map(distance).sum::<f32>() + SLIDING_COST * 2.0 * slide.abs()) / COLORS as f32
    };
    let costs = (0..COLORS).map(|step| step as f32 - COLORS as f32 / 2.0).map(|slide| (cost(slide), slide));
    costs.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(0.0, |(_, slide)| slide)
}

/// The turn that most pairs of colours make. Each then turns within half a circle of that, so neighbours turn alike.
fn usual_turn(ours: &[Lab], theirs: &[Lab], slide: f32) -> f32 {
    let (mut sine, mut cosine) = (0.0, 0.0);
    for (index, &from) in ours.iter().enumerate() {
        let to = at(theirs, index as f32 + slide);
        sine += from[1] * to[2] - from[2] * to[1];
        cosine += from[1] * to[1] + from[2] * to[2];
    }
    sine.atan2(cosine)
}

fn mixed(from: Lab, to: Lab, usual_turn: f32, share: f32) -> [u8; 3] {
    let turn = usual_turn + (hue(to) - hue(from) - usual_turn + PI).rem_euclid(TAU) - PI;
    let (leaving, arriving) = ((1.0 - share) * chroma(from), share * chroma(to));
    // A grey has no hue of its own, so each end counts by its chroma.
    let (sine, cosine) = (hue(from) + turn * arriving / (leaving + arriving).max(1e-9)).sin_cos();
    let (lightness, chroma) = (from[0] + share * (to[0] - from[0]), leaving + arriving);
    let [red, green, blue, _] = Color::from_oklaba(lightness, chroma * cosine, chroma * sine, 1.0).clamp().to_rgba8();
    [red, green, blue]
}

/// Each comes with the turn of hue to apply to it.
pub(super) fn blend(palettes: [(&Palette, f64); 2], share: f64) -> Palette {
    let ([ours, theirs], share) = (palettes.map(sampled), share as f32);
    let slide = best_slide(&ours, &theirs);
    let usual_turn = usual_turn(&ours, &theirs, slide);
    let color = |index: usize| {
        let position = index as f32 - share * slide;
        mixed(at(&ours, position), at(&theirs, position + slide), usual_turn, share)
    };
    Palette::new((0..COLORS).map(color).collect(), Blend::Smooth).expect("a valid count")
}
