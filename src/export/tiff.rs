//! An uncompressed, big-endian TIFF of RGB, or a BigTIFF where that would pass 4 GB.
//!
//! Without compression every offset is known beforehand. So the head comes first and nothing is written twice, which a
//! download needs. Libraries put the head last, and seek back.

use super::options::ImageOptions;
use crate::library::import::TIFF_DESCRIPTION;
use crate::library::{Bookmark, native_format};

/// A strip has about this many bytes, or else one row.
const STRIP_BYTES: u64 = 1 << 16;
/// What a file states if no resolution was asked for, and the unit of its fraction.
const USUAL_DPI: f64 = 72.0;
const PARTS_OF_DPI: u32 = 1000;

/// The types of a field, each with the bytes of one value.
const ASCII: (u16, usize) = (2, 1);
const SHORT: (u16, usize) = (3, 2);
const LONG: (u16, usize) = (4, 4);
const RATIONAL: (u16, usize) = (5, 8);
const LONG8: (u16, usize) = (16, 8);

struct Field {
    tag: u16,
    kind: (u16, usize),
    values: Vec<u8>,
}

fn number(value: u64, bytes: usize) -> Vec<u8> {
    value.to_be_bytes()[size_of::<u64>() - bytes..].to_vec()
}

fn field(tag: u16, kind: (u16, usize), values: impl IntoIterator<Item = u64>) -> Field {
    Field { tag, kind, values: values.into_iter().flat_map(|value| number(value, kind.1)).collect() }
}

/// In the order of their tags, for pixels that start at an offset.
fn fields(options: ImageOptions, description: &str, offset_kind: (u16, usize), pixels_start: u64) -> Vec<Field> {
    let (width, height) = (u64::from(options.size.width()), u64::from(options.size.height()));
    let row_bytes = width * u64::from(options.bytes_per_pixel());
    let strip_rows = (STRIP_BYTES / row_bytes).clamp(1, height);
    let first_rows = || (0..height).step_by(strip_rows as usize);
    let dpi = (options.dpi.unwrap_or(USUAL_DPI) * f64::from(PARTS_OF_DPI)).round() as u64;
    let resolution = dpi << u32::BITS | u64::from(PARTS_OF_DPI);
    vec![
        field(256, LONG, [width]),
        field(257, LONG, [height]),
        field(258, SHORT, [if options.has_16_bits { 16 } else { 8 }; 3]), // BitsPerSample
        field(259, SHORT, [1]),                                           // Compression: none
        field(262, SHORT, [2]),                                           // PhotometricInterpretation: RGB
        field(TIFF_DESCRIPTION, ASCII, description.bytes().chain([0]).map(u64::from)),
        field(273, offset_kind, first_rows().map(|row| pixels_start + row * row_bytes)), // StripOffsets
        field(277, SHORT, [3]),                                                          // SamplesPerPixel
        field(278, LONG, [strip_rows]),                                                  // RowsPerStrip
        field(279, LONG, first_rows().map(|row| strip_rows.min(height - row) * row_bytes)), // StripByteCounts
        field(282, RATIONAL, [resolution]),                                              // XResolution
        field(283, RATIONAL, [resolution]),                                              // YResolution
        field(284, SHORT, [1]), // PlanarConfiguration: pixel by pixel
        field(296, SHORT, [2]), // ResolutionUnit: inch
    ]
}

/// The signature, the one directory, and the values that do not fit in that.
fn lay_out(fields: Vec<Field>, is_big: bool) -> Vec<u8> {
    let (signature, slot, count_bytes): (&[u8], _, _) =
        if is_big { (b"MM\0\x2b\0\x08\0\0", 8, 8) } else { (b"MM\0\x2a", 4, 2) };
    let mut head =
        [signature, &number((signature.len() + slot) as u64, slot), &number(fields.len() as u64, count_bytes)].concat();
    let (end_of_directory, mut beyond) = (head.len() + fields.len() * (4 + 2 * slot) + slot, Vec::new());
    for Field { tag, kind, mut values } in fields {
        head.extend([tag, kind.0].map(u16::to_be_bytes).as_flattened());
        head.extend(number((values.len() / kind.1) as u64, slot));
        if values.len() <= slot {
            values.resize(slot, 0);
            head.extend(values);
        } else {
            head.extend(number((end_of_directory + beyond.len()) as u64, slot));
            // Every offset must be even.
            values.resize(values.len().next_multiple_of(2), 0);
            beyond.extend(values);
        }
    }
    [head, vec![0; slot], beyond].concat()
}

/// All of the file but its rows. It holds the bookmark, so that opening the image returns to its place.
pub fn head(options: ImageOptions, bookmark: &Bookmark) -> Vec<u8> {
    let description = native_format::write_bookmark(bookmark);
    let head = |is_big: bool, start: u64| {
        lay_out(fields(options, &description, if is_big { LONG8 } else { LONG }, start), is_big)
    };
    let pixel_bytes = u64::from(options.size.width()) * u64::from(options.size.height() * options.bytes_per_pixel());
    let is_big = head(false, 0).len() as u64 + pixel_bytes > u32::MAX.into();
    head(is_big, head(is_big, 0).len() as u64)
}
