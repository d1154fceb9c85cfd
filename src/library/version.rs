//! The versions of Deepbrot's own formats. Everything is written in the lowest that can hold it, so that an older
//! release opens what it can draw and refuses what it cannot.

use deepbrot_renderer::{Formula, Look, Shading, Stretch};

use super::Bookmark;

/// Holds the Mandelbrot set, unstretched.
pub const FIRST: u32 = 1;
/// Adds formulas, Julia sets, stretch, and looks that take more than the count.
pub const SECOND: u32 = 2;
/// Adds typed formulas, and the orbit that a tour's stop shows.
pub const THIRD: u32 = 3;
/// This build reads it and every earlier one.
pub const NEWEST: u32 = THIRD;

pub fn lowest_for<'a>(bookmarks: impl IntoIterator<Item = &'a Bookmark>) -> u32 {
    let fits_first = |bookmark: &Bookmark| {
        let Look { texture, lighting, filaments, shading, .. } = bookmark.look;
        (texture, lighting, filaments) == (None, None, None)
            && shading != Shading::TrueDistance
            && bookmark.formula == Formula::default()
            && bookmark.julia.is_none()
            && bookmark.stretch == Stretch::default()
    };
    let version = |bookmark: &Bookmark| match bookmark {
        _ if bookmark.formula.is_typed() => THIRD,
        _ if fits_first(bookmark) => FIRST,
        _ => SECOND,
    };
    bookmarks.into_iter().map(version).fold(FIRST, u32::max)
}
