//! What an image file is to be like.

use std::num::NonZero;
use std::path::Path;

use deepbrot_renderer::{Colouring, Encoding, Look, Size};

#[derive(Clone, Copy)]
pub struct ImageOptions {
    pub format: Format,
    pub size: Size,
    pub samples: u32,
    pub exact: bool,
    pub threads: Option<NonZero<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Png,
    Jpeg,
    #[cfg(not(target_arch = "wasm32"))]
    Exr,
    Npy,
}

impl Format {
    /// The one that a name's ending asks for.
    pub fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Self::Png,
            "jpg" | "jpeg" => Self::Jpeg,
            #[cfg(not(target_arch = "wasm32"))]
            "exr" => Self::Exr,
            "npy" => Self::Npy,
            _ => return None,
        })
    }

    pub(super) fn encoding(self, look: Look) -> Encoding {
        match self {
            Self::Png => Encoding::Png(Colouring::new(look)),
            Self::Jpeg => Encoding::Rgb(Colouring::new(look)),
            #[cfg(not(target_arch = "wasm32"))]
            Self::Exr => Encoding::Channels(Colouring::new(look)),
            Self::Npy => Encoding::Counts,
        }
    }
}
