//! The versions of Deepbrot's own formats. Everything is written in the lowest that can hold it, so that an older
//! release opens what it can draw and refuses what it cannot.

use deepbrot_renderer::{Formula, Stretch};

use super::Bookmark;

/// Holds the Mandelbrot set, unstretched.
pub const FIRST: u32 = 1;
/// Adds formulas, Julia sets and stretch. This build reads it and every earlier one.
pub const NEWEST: u32 = 2;

pub fn lowest_for<'a>(bookmarks: impl IntoIterator<Item = &'a Bookmark>) -> u32 {
    let fits_first = |bookmark: &Bookmark| {
        bookmark.formula == Formula::default() && bookmark.julia.is_none() && bookmark.stretch == Stretch::default()
    };
    if bookmarks.into_iter().all(fits_first) { FIRST } else { NEWEST }
}
