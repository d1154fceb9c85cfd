//! Smooth counts in NumPy's format 1.0: float64, shape (height, width), +inf where nothing escaped.

use std::io::{self, Write};
use std::ops::Range;

use deepbrot_renderer::{Frame, Size};

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The format asks for the data to start at a multiple of this.
const ALIGNMENT: usize = 64;

pub fn write_header(out: &mut impl Write, size: Size) -> io::Result<()> {
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}", size.height(), size.width());
    let before = MAGIC.len() + size_of::<u16>();
    let length = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let padded = format!("{fields:width$}\n", width = length - 1);
    out.write_all(&[MAGIC, &(length as u16).to_le_bytes(), padded.as_bytes()].concat())
}

pub fn write_rows(out: &mut impl Write, frame: &Frame, rows: Range<u32>) -> io::Result<()> {
    let mut values: Vec<[u8; 8]> = Vec::with_capacity(rows.len() * frame.request().size.width() as usize);
    for y in rows {
        values.extend(frame.row(y).iter().map(|sample| sample.count().unwrap_or(f64::INFINITY).to_le_bytes()));
    }
    out.write_all(values.as_flattened())
}
