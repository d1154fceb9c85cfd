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
    /// Settings that could not be honoured. One about an entry of a file starts with its name and a colon.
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

/// A file is sound, but its set is none of ours.
#[derive(Debug, thiserror::Error)]
#[error("it uses another formula, {0}, which Deepbrot cannot draw")]
pub(super) struct OtherFormula(pub String);

pub(super) fn other_formula(name: impl Into<String>) -> anyhow::Error {
    OtherFormula(name.into()).into()
}
