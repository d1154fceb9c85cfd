//! Smooth counts in NumPy's format 1.0: float64, shape (height, width), +inf where nothing escaped.

use std::io::{self, Write};

use deepbrot_renderer::{Frame, Size};

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The format asks for the data to start at a multiple of this.
const ALIGNMENT: usize = 64;
/// Rows are written in pieces that stay in the cache.
const PIECE_BYTES: usize = 1 << 18;

pub fn write_header(out: &mut impl Write, size: Size) -> io::Result<()> {
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}", size.height(), size.width());
    let before = MAGIC.len() + size_of::<u16>();
    let length = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let padded = format!("{fields:width$}\n", width = length - 1);
    out.write_all(&[MAGIC, &(length as u16).to_le_bytes(), padded.as_bytes()].concat())
}

pub fn write_rows(out: &mut impl Write, frame: &Frame) -> io::Result<()> {
    let mut piece: Vec<[u8; 8]> = Vec::new();
    for y in frame.rows() {
        piece.extend(frame.row(y).iter().map(|sample| sample.count().unwrap_or(f64::INFINITY).to_le_bytes()));
        if piece.as_flattened().len() >= PIECE_BYTES {
            out.write_all(piece.as_flattened())?;
            piece.clear();
        }
    }
    out.write_all(piece.as_flattened())
}
