//! The way from the renderer's pixels to egui's.

use deepbrot_renderer::{Painted, Patch};
use egui::{Color32, ColorImage, TextureHandle, TextureOptions};

pub fn sides(patch: &Patch) -> [usize; 2] {
    [patch.columns.len(), patch.rows.len()]
}

/// Hands painted pixels to a texture of their stage, without touching them.
pub fn upload(texture: &mut TextureHandle, Painted { patch, pixels, .. }: Painted) {
    const { assert!(cfg!(target_endian = "little"), "red is the lowest byte of one, and the first of the other") };
    let (corner, pixels) =
        ([patch.columns.start as usize, patch.rows.start as usize], bytemuck::cast_vec::<u32, Color32>(pixels));
    texture.set_partial(corner, ColorImage::new(sides(&patch), pixels), TextureOptions::LINEAR);
}

/// The system hands out zeroed memory without writing to it.
pub fn transparent(sides: [usize; 2]) -> ColorImage {
    ColorImage::new(sides, bytemuck::zeroed_vec(sides[0] * sides[1]))
}
