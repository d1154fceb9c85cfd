//! Fractadyne's places and tours.

mod place;
pub mod tours;

pub use place::{is_marker, read};
