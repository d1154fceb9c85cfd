//! The places, tours and looks that ship inside the program.

use std::sync::LazyLock;

use deepbrot_renderer::Look;

use super::native_format::{self, Document};
use super::{Bookmark, Entry, Tour};

const MANDELBROT_FILE: &str = include_str!("../../bookmarks/places.ron");
const RELATIVES_FILE: &str = include_str!("../../bookmarks/relatives.ron");
const TYPED_FILE: &str = include_str!("../../bookmarks/typed.ron");
const TOUR_FILES: [&str; 4] = [
    include_str!("../../bookmarks/introduction.ron"),
    include_str!("../../bookmarks/gallery.ron"),
    include_str!("../../bookmarks/abyss.ron"),
    include_str!("../../bookmarks/relatives-tour.ron"),
];

fn places(file: &str) -> Vec<Bookmark> {
    match native_format::read(file) {
        Ok(Document::Bookmarks(places)) => places,
        _ => unreachable!("the tests read the built-in places"),
    }
}

/// The places of z² + c.
pub static MANDELBROT_PLACES: LazyLock<Vec<Bookmark>> = LazyLock::new(|| places(MANDELBROT_FILE));

pub static PLACES: LazyLock<Vec<Bookmark>> =
    LazyLock::new(|| [MANDELBROT_PLACES.clone(), places(RELATIVES_FILE), places(TYPED_FILE)].concat());

/// The places as rows of a list.
pub static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| PLACES.iter().cloned().map(Entry::new).collect());

pub static TOURS: LazyLock<[Tour; 4]> = LazyLock::new(|| {
    TOUR_FILES.map(|file| match native_format::read(file) {
        Ok(Document::Tour(tour)) => tour,
        _ => unreachable!("the tests read the built-in tours"),
    })
});

pub static LOOKS: LazyLock<Vec<(String, Look)>> = LazyLock::new(|| {
    native_format::parse(include_str!("../../bookmarks/looks.ron")).expect("the tests read the built-in looks")
});

/// Whether two names are the same, apart from letter case, spaces and punctuation other than a decimal point.
pub fn is_same_name(one: &str, other: &str) -> bool {
    let letters = |name: &str| {
        let name = name.to_lowercase();
        let is_decimal_point = |at: usize| name[at..].starts_with('.') && name[at + 1..].starts_with(char::is_numeric);
        let kept = name.char_indices().filter(|&(at, letter)| letter.is_alphanumeric() || is_decimal_point(at));
        kept.map(|(_, letter)| letter).collect::<String>()
    };
    !letters(one).is_empty() && letters(one) == letters(other)
}

pub fn tour(name: &str) -> Option<&'static Tour> {
    TOURS.iter().find(|tour| is_same_name(&tour.name, name))
}
