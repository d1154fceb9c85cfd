//! Averages colours as light, not as sRGB numbers, which would darken fine detail.

use std::sync::LazyLock;

use colorgrad::Color;

/// Steps of linear light in the table back to sRGB: enough that every byte comes back as it was.
const LIGHT_STEPS: usize = 8192;

struct Tables {
    linear: [f32; 256],
    srgb: [u8; LIGHT_STEPS],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    linear: std::array::from_fn(|byte| Color::from_rgba8(byte as u8, 0, 0, 255).to_linear_rgba()[0]),
    srgb: std::array::from_fn(|step| {
        Color::from_linear_rgba(step as f32 / (LIGHT_STEPS - 1) as f32, 0.0, 0.0, 1.0).to_rgba8()[0]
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
    /// A pixel's red, green and blue as light from 0 to 1.
    #[inline(always)]
    fn light(self, pixel: u32) -> [f32; 3] {
        let [red, green, blue, _] = pixel.to_le_bytes();
        [red, green, blue].map(|byte| self.0.linear[usize::from(byte)])
    }

    /// The opaque pixel that has the mean light of them all.
    #[inline(always)]
    pub fn average(self, first: u32, others: &[u32]) -> u32 {
        let mut sum = self.light(first);
        for &other in others {
            let light = self.light(other);
            sum = std::array::from_fn(|channel| sum[channel] + light[channel]);
        }
        let scale = (LIGHT_STEPS - 1) as f32 / (others.len() + 1) as f32;
        let [red, green, blue] =
            sum.map(|light| self.0.srgb[((light * scale + 0.5) as u32 as usize).min(LIGHT_STEPS - 1)]);
        u32::from_le_bytes([red, green, blue, 255])
    }
}
