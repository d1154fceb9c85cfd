//! Smooth counts in NumPy's format 1.0: float64, shape (height, width), +inf where nothing escaped.

use deepbrot_renderer::Size;

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The format asks for the data to start at a multiple of this.
const ALIGNMENT: usize = 64;

/// The file's start.
pub fn head(size: Size) -> Vec<u8> {
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}", size.height(), size.width());
    let before = MAGIC.len() + size_of::<u16>();
    let length = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let padded = format!("{fields:width$}\n", width = length - 1);
    [MAGIC, &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
