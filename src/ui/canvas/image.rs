//! The way from the renderer's pixels to egui's.

use egui::{Color32, ColorImage};

/// A painter's pixels as an image for the GPU.
pub fn image_of(patch: &deepbrot_renderer::Patch, pixels: Vec<[u8; 4]>) -> ColorImage {
    let colors =
        pixels.into_iter().map(|[red, green, blue, alpha]| Color32::from_rgba_premultiplied(red, green, blue, alpha));
    ColorImage::new([patch.columns.len(), patch.rows.len()], colors.collect())
}
