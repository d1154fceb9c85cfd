//! Cyclic gradients.

use colorgrad::{BlendMode, CatmullRomGradient, Color, Gradient, GradientBuilder};

/// A cyclic gradient through evenly spaced sRGB colours.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette(Vec<[u8; 3]>);

impl Default for Palette {
    fn default() -> Self {
        Self(vec![[4, 10, 48], [24, 86, 180], [214, 240, 250], [255, 176, 32], [110, 22, 30]])
    }
}

impl Palette {
    /// One turn of the gradient in `count` steps, blended in Oklab.
    pub(super) fn table(&self, count: usize) -> Vec<[u8; 4]> {
        let stops = self.0.len();
        let colors: Vec<Color> =
            self.0.iter().cycle().take(3 * stops + 1).map(|&[r, g, b]| Color::from_rgba8(r, g, b, 255)).collect();
        let gradient: CatmullRomGradient =
            GradientBuilder::new().colors(&colors).mode(BlendMode::Oklab).build().expect("even stops are valid");
        (0..count).map(|step| gradient.at((1.0 + step as f32 / count as f32) / 3.0).to_rgba8()).collect()
    }
}
