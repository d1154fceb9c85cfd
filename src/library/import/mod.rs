//! Opens whatever users bring, telling the format from the content. docs/formats.md lists the formats.

mod detect;
mod exact_decimal;
mod fields;
mod fractint;
mod fractint_types;
pub mod fraktaler;
mod images;
pub mod kalles;
#[cfg(not(target_arch = "wasm32"))]
mod kalles_colour_lines;
mod kalles_colours;
mod kalles_hybrids;
mod kalles_types;
mod opened;
mod palettes;
mod rust_fractal;
mod skew;
mod terms;
mod toml_fields;
mod web_links;
mod xaos;

#[cfg(not(target_arch = "wasm32"))]
pub use detect::is_link;
pub use detect::{file, pasted};
#[cfg(not(target_arch = "wasm32"))]
pub use images::EXR_ATTRIBUTES;
pub use images::{FULL_JPEG_COMMENT, JPEG_COMMENT, JPEG_SCAN, PNG_KEYWORD};
pub use opened::{Content, Opened};
