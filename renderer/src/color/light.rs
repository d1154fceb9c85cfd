//! Averages colours as light, not as sRGB numbers, which would darken fine detail.

use std::sync::LazyLock;

use colorgrad::Color;

/// Steps of linear light in the table back to sRGB: enough that every byte comes back as it was.
const LEVELS: usize = 8192;

struct Tables {
    linear: [f32; 256],
    srgb: [u8; LEVELS],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    linear: std::array::from_fn(|byte| Color::from_rgba8(byte as u8, 0, 0, 255).to_linear_rgba()[0]),
    srgb: std::array::from_fn(|level| {
        Color::from_linear_rgba(level as f32 / (LEVELS - 1) as f32, 0.0, 0.0, 1.0).to_rgba8()[0]
    }),
});

/// Converts between sRGB and linear light.
#[derive(Clone, Copy)]
pub(super) struct Mix(&'static Tables);

impl Default for Mix {
    fn default() -> Self {
        Self(&TABLES)
    }
}

impl Mix {
    /// A pixel's red, green and blue as light from 0 to 1, and a weight of 1 so that sums count themselves.
    #[inline]
    pub fn light(self, [red, green, blue, _]: [u8; 4]) -> [f32; 4] {
        let linear = |byte: u8| self.0.linear[usize::from(byte)];
        [linear(red), linear(green), linear(blue), 1.0]
    }

    /// The opaque pixel for a weighted sum of lights.
    #[inline]
    pub fn pixel(self, [red, green, blue, weight]: [f32; 4]) -> [u8; 4] {
        let scale = (LEVELS - 1) as f32 / weight;
        let srgb = |light: f32| self.0.srgb[((light * scale + 0.5) as u32 as usize).min(LEVELS - 1)];
        [srgb(red), srgb(green), srgb(blue), 255]
    }
}
