//! Gnofract 4D's files.

mod colours;
mod formulas;
mod place;

pub use place::{is_marker, read};
