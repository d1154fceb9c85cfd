//! Where the picture lies in a gradient.
//!
//! The renderer is asked to paint some points with a ramp in that gradient's place, so their colours tell their positions.

use deepbrot_renderer::{Blend, BlendMode, Layer, Look, Palette};
use egui::{Color32, Rect, Ui};

use crate::ui::canvas::Picture;

pub const HEIGHT: f32 = 34.0;
const BINS: usize = 64;

/// Its red over its green is the position, also in shade. A point that it does not cover has no green.
fn ramp() -> Palette {
    Palette::with_stops([(0.0, [0, 255, 0]), (1.0, [255, 255, 0])], Blend::Linear).expect("the stops are in order")
}

/// A look with the same positions, and with nothing that would change their colours.
fn bare(look: &Look, palette: Palette) -> Look {
    let mut bare = look.clone();
    (bare.palette, bare.hue, bare.relief, bare.interior) = (palette, 0.0, 0.0, false);
    (bare.lighting, bare.filaments, bare.inside, bare.layers) = (None, None, None, Vec::new());
    bare.texture.iter_mut().for_each(|texture| texture.shade = 0.0);
    bare
}

/// As shares of the fullest bin.
fn count(points: Vec<[u8; 4]>) -> Vec<f32> {
    let mut bins = vec![0.0; BINS];
    for [red, green, ..] in points.into_iter().filter(|point| point[1] > 0) {
        bins[(usize::from(red) * BINS / usize::from(green)).min(BINS - 1)] += 1.0;
    }
    let fullest = bins.iter().copied().fold(1.0, f32::max);
    bins.into_iter().map(|points| points / fullest).collect()
}

pub fn of_base(picture: &Picture, look: &Look) -> Vec<f32> {
    count(picture.probe(&bare(look, ramp())))
}

pub fn of_layer(picture: &Picture, look: &Look, layer: &Layer) -> Vec<f32> {
    let black = Palette::new(vec![[0; 3]], Blend::Linear).expect("one colour is enough");
    let (mut look, mut layer) = (bare(look, black), layer.clone());
    (layer.palette, layer.mode, layer.opacity) = (ramp(), BlendMode::Normal, 1.0);
    look.layers.push(layer);
    count(picture.probe(&look))
}

pub fn paint(ui: &Ui, rect: Rect, shares: &[f32]) {
    for (bin, share) in shares.iter().enumerate() {
        let corner = |bin: usize, height: f32| rect.lerp_inside([bin as f32 / shares.len() as f32, 1.0 - height]);
        // The root lets the few points of fine detail show beside the many of the background.
        let column = Rect::from_min_max(corner(bin, share.sqrt()), corner(bin + 1, 0.0));
        ui.painter().rect_filled(column, 0, Color32::from_white_alpha(40));
    }
}
