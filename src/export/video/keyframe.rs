//! A rendered picture, and where the pixels of a frame lie in it.

use deepbrot_renderer::{Size, View};
use rayon::prelude::*;

/// A line repeats its first pixel once, and its last this often, so that taps and whole vectors stay within it.
pub const PADDING: usize = 16;

pub struct Keyframe {
    view: View,
    pub size: Size,
    /// Red, green and blue, line by line.
    planes: [Vec<u8>; 3],
}

fn line_length(size: Size) -> usize {
    1 + size.width() as usize + PADDING
}

impl Keyframe {
    /// `paint` gives the pixels of some rows. It runs on every thread of the present pool.
    pub fn new(view: View, size: Size, paint: impl Fn(std::ops::Range<u32>) -> Vec<[u8; 4]> + Sync) -> Self {
        const STRIP: u32 = 32;
        let (width, length) = (size.width() as usize, line_length(size));
        let mut planes = [(); 3].map(|()| vec![0; length * size.height() as usize]);
        let [reds, greens, blues] = planes.each_mut().map(|plane| plane.par_chunks_mut(length * STRIP as usize));
        (reds, greens, blues).into_par_iter().enumerate().for_each(|(strip, channels)| {
            let top = strip as u32 * STRIP;
            let pixels = paint(top..size.height().min(top + STRIP));
            for (lines, shift) in <[&mut [u8]; 3]>::from(channels).into_iter().zip([0, 8, 16]) {
                for (line, row) in lines.chunks_mut(length).zip(pixels.chunks(width)) {
                    line[1..]
                        .iter_mut()
                        .zip(row)
                        .for_each(|(slot, &pixel)| *slot = (u32::from_le_bytes(pixel) >> shift) as u8);
                    let (first, last) = (line[1], line[width]);
                    line[0] = first;
                    line[width..].fill(last);
                }
            }
        });
        Self { view, size, planes }
    }

    /// The three channels of a row. Row 0 is the one above the picture, and those beyond its edges repeat them.
    #[inline(always)]
    pub fn lines(&self, row: usize) -> [&[u8]; 3] {
        let (y, length) = (row.clamp(1, self.size.height() as usize) - 1, line_length(self.size));
        let [red, green, blue] = &self.planes;
        [&red[y * length..][..length], &green[y * length..][..length], &blue[y * length..][..length]]
    }
}

/// A keyframe, and where a frame's pixels lie in it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub keyframe: &'a Keyframe,
    /// Its weight in the frame, as the filter counts it.
    pub share: i16,
    corner: [f64; 2],
    pub across: [f64; 2],
    pub down: [f64; 2],
}

impl<'a> Source<'a> {
    pub fn new(keyframe: &'a Keyframe, share: i16, view: &View, size: Size) -> Self {
        let locate = |pixel: [f64; 2]| keyframe.size.pixel(keyframe.view.locate(view, size.position(pixel)));
        let corner = locate([0.5, 0.5]);
        let [across, down] = [[1.5, 0.5], [0.5, 1.5]].map(locate).map(|to| [to[0] - corner[0], to[1] - corner[1]]);
        Self { keyframe, share, corner, across, down }
    }

    /// The centre of the frame's pixel, in the keyframe's pixels from its top left corner.
    #[inline(always)]
    pub fn position(&self, x: usize, y: usize) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + x as f64 * self.across[axis] + y as f64 * self.down[axis])
    }
}
