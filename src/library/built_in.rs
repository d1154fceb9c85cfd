//! The places and tours that ship inside the program.

use std::sync::LazyLock;

use super::native_format::{self, Document};
use super::{Bookmark, Tour};

const PLACE_FILE: &str = include_str!("../../bookmarks/places.ron");
const TOUR_FILES: [&str; 3] = [
    include_str!("../../bookmarks/introduction.ron"),
    include_str!("../../bookmarks/gallery.ron"),
    include_str!("../../bookmarks/abyss.ron"),
];

pub static PLACES: LazyLock<Vec<Bookmark>> = LazyLock::new(|| match native_format::read(PLACE_FILE) {
    Ok(Document::Bookmarks(places)) => places,
    _ => unreachable!("the tests read the built-in places"),
});

pub static TOURS: LazyLock<[Tour; 3]> = LazyLock::new(|| {
    TOUR_FILES.map(|file| match native_format::read(file) {
        Ok(Document::Tour(tour)) => tour,
        _ => unreachable!("the tests read the built-in tours"),
    })
});

/// Whether two names are the same, apart from letter case, spaces and punctuation.
pub fn is_same_name(one: &str, other: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    !letters(one).is_empty() && letters(one) == letters(other)
}

pub fn tour(name: &str) -> Option<&'static Tour> {
    TOURS.iter().find(|tour| is_same_name(&tour.name, name))
}
