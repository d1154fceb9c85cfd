//! Where painted rows go: to bytes for the screen and 8-bit files, or to floats for deeper ones.

use super::rows::ColourRows;
use super::srgb::to_byte;
use crate::Sample;

const OPAQUE: u32 = u32::from_le_bytes([0, 0, 0, 255]);

/// The pixels of an area, row by row.
pub(crate) enum Canvas {
    /// Dithered sRGB with alpha. Red is the lowest byte, and a point that is not known is transparent.
    Bytes(Vec<u32>),
    /// sRGB numbers from 0 to [`super::WHITE`].
    Floats(Vec<[f32; 3]>),
}

impl Canvas {
    /// Takes a colour for each of the `dithers`, from the pixel `first` on. `doubtful` has their samples, unless all are known.
    #[inline(always)]
    pub(super) fn put(&mut self, first: usize, colours: &ColourRows, dithers: &[f32], doubtful: &[Sample]) {
        match self {
            Self::Bytes(pixels) => {
                let ([reds, greens, blues], pixels) = (&colours.0, &mut pixels[first..first + dithers.len()]);
                for ((((pixel, red), green), blue), dither) in
                    pixels.iter_mut().zip(reds).zip(greens).zip(blues).zip(dithers)
                {
                    *pixel =
                        OPAQUE | to_byte(red + dither) | to_byte(green + dither) << 8 | to_byte(blue + dither) << 16;
                }
                for (pixel, sample) in pixels.iter_mut().zip(doubtful) {
                    *pixel = if sample.is_known() { *pixel } else { 0 };
                }
            }
            Self::Floats(pixels) => each!(at in dithers.len() => pixels[first + at] = colours.get(at)),
        }
    }

    /// Empty unless it is of bytes.
    pub fn into_bytes(self) -> Vec<u32> {
        if let Self::Bytes(pixels) = self { pixels } else { Vec::new() }
    }
}
