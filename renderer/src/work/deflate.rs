//! Compresses rows of pixels into one `IDAT` chunk of a PNG, without knowing the rows before or after them.
//!
//! fdeflate is several times as fast as other deflaters, but only writes whole streams: a header, one final block,
//! zero bits up to a whole byte, and a checksum. Such a block becomes a piece of a longer stream when it is no longer
//! marked as final, and an empty stored block after it brings the stream to a whole byte.

use fearless_simd::dispatch;

use crate::SimdLevel;

const INFALLIBLE: &str = "a vector takes any bytes";
/// A chunk starts with its length and type. The stream's header of two bytes is written over their end, and then lost.
const BEFORE_BLOCK: usize = 8;
const STREAM_HEADER: usize = 2;
/// PNG's filters: the difference from the pixel to the left, and from Paeth's choice among three neighbours.
const SUB: u8 = 1;
const PAETH: u8 = 4;

pub(super) struct Deflater {
    stream: fdeflate::Compressor<Vec<u8>>,
    pixel_bytes: usize,
    /// The last row and this one, each after one black pixel. The first row has no last one.
    above: Vec<u8>,
    row: Vec<u8>,
    filtered: Vec<u8>,
}

#[inline(always)]
fn paeth(left: u8, above: u8, corner: u8) -> u8 {
    let (to_left, to_above) = (i16::from(above) - i16::from(corner), i16::from(left) - i16::from(corner));
    let [to_left, to_above, to_corner] = [to_left.abs(), to_above.abs(), (to_left + to_above).abs()];
    let other = if to_above <= to_corner { above } else { corner };
    if to_left <= to_above.min(to_corner) { left } else { other }
}

impl Deflater {
    pub fn new(pixels: usize, pixel_bytes: usize) -> Self {
        // Most pictures take less than a byte for each pixel.
        let mut chunk = Vec::with_capacity(pixels);
        chunk.resize(BEFORE_BLOCK - STREAM_HEADER, 0);
        let stream = fdeflate::Compressor::new(chunk).expect(INFALLIBLE);
        Self { stream, pixel_bytes, above: Vec::new(), row: Vec::new(), filtered: Vec::new() }
    }

    pub fn write_row(&mut self, simd_level: SimdLevel, bytes: &[u8]) {
        let (pixel, length) = (self.pixel_bytes, bytes.len());
        let Self { stream, above, row, filtered, .. } = self;
        row.resize(pixel, 0);
        row.extend_from_slice(bytes);
        filtered.resize(1 + length, 0);
        // With nothing above, Paeth's choice is the pixel to the left. But a reader has the row above, and would use
        // it.
        filtered[0] = if above.is_empty() { SUB } else { PAETH };
        above.resize(pixel + length, 0);
        dispatch!(simd_level.0, _simd => {
            let (left, here, corner, above) = (&row[..length], &row[pixel..], &above[..length], &above[pixel..]);
            for ((byte, (&here, &left)), (&above, &corner)) in filtered[1..].iter_mut().zip(here.iter().zip(left)).zip(above.iter().zip(corner)) {
                *byte = here.wrapping_sub(paeth(left, above, corner));
            }
        });
        stream.write_data(filtered).expect(INFALLIBLE);
        std::mem::swap(above, row);
    }

    /// The chunk, and the Adler-32 of the bytes in it.
    pub fn finish(self) -> (Vec<u8>, u32) {
        let mut chunk = self.stream.finish().expect(INFALLIBLE);
        let checksum = chunk.split_off(chunk.len() - size_of::<u32>());
        chunk[BEFORE_BLOCK] &= !1;
        // The code that ends the block ends in a one, so the zeros above that are the padding. The stored block's
        // header is three zero bits, and may fit in there. Its length of 0 follows, and the complement of that.
        if chunk[chunk.len() - 1].leading_zeros() < 3 {
            chunk.push(0);
        }
        chunk.extend([0, 0, 0xff, 0xff]);

        let length = (chunk.len() - BEFORE_BLOCK) as u32;
        chunk[..4].copy_from_slice(&length.to_be_bytes());
        chunk[4..BEFORE_BLOCK].copy_from_slice(b"IDAT");
        chunk.extend(crc32fast::hash(&chunk[4..]).to_be_bytes());
        (chunk, u32::from_be_bytes(checksum.try_into().expect("four bytes")))
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    /// The lengths leave every amount of padding, and each piece is followed by the next.
    #[test]
    fn pieces_join_to_one_stream_wherever_their_blocks_end() {
        let (mut stream, mut expected) = (Vec::new(), Vec::new());
        for width in 1..200u32 {
            let (mut deflater, grey) = (Deflater::new(0, 3), |x: u32| (x * x * width / 7) as u8);
            deflater.write_row(SimdLevel::best(), &(1..=width).flat_map(|x| [grey(x), 0, 0]).collect::<Vec<_>>());
            let (chunk, _) = deflater.finish();
            stream.extend_from_slice(&chunk[BEFORE_BLOCK..chunk.len() - 4]);
            expected.push(SUB);
            expected.extend((1..=width).flat_map(|x| [grey(x).wrapping_sub(grey(x - 1)), 0, 0]));
        }
        stream.extend([1, 0, 0, 0xff, 0xff]);
        assert_eq!(miniz_oxide::inflate::decompress_to_vec(&stream).unwrap(), expected);
    }
}
