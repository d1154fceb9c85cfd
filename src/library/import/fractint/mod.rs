//! Fractint's parameter files.

mod colours;
mod place;
mod types;

pub use place::{is_marker, read};
