//! What comes of opening something.

use anyhow::Result;
use deepbrot_renderer::Palette;

use crate::library::{Bookmark, Tour};

#[derive(Debug, PartialEq)]
pub enum Content {
    Places(Vec<Bookmark>),
    Tour(Tour),
    Palette(Palette),
}

#[derive(Debug)]
pub struct Opened {
    pub content: Content,
    /// Settings that could not be honoured.
    pub notices: Vec<String>,
}

impl From<Content> for Opened {
    fn from(content: Content) -> Self {
        Self { content, notices: Vec::new() }
    }
}

impl Opened {
    pub(super) fn place(bookmark: Bookmark, notices: Vec<String>) -> Result<Self> {
        Ok(Self { content: Content::Places(vec![bookmark.checked()?]), notices })
    }
}

pub(super) fn other_formula(name: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!("it uses another formula, {name}; Deepbrot draws only the Mandelbrot set")
}
