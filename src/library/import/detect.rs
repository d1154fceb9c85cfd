//! Tells a file's format from its content, and hands it to that format's reader.

use std::io::{Read, Seek};

use anyhow::{Context, Result, bail, ensure};

use super::opened::{Content, Opened};
use super::{fractint, fraktaler, images, kalles, palettes, rust_fractal, web_links, xaos};
use crate::library::link::{self, Link};
use crate::library::native_format::{self, Document};
use crate::library::{built_in, limits, text};
use crate::platform::Source;

/// `aspect` is the picture's width over its height, for formats that fit a rectangle into it.
pub fn file(Source { name, content }: Source, aspect: f64) -> Result<Opened> {
    const { assert!(Source::MOST_HELD > limits::FILE_BYTES, "a file that was cut short is refused as too large") };
    let mut opened = read(&name, content, aspect).with_context(|| format!("cannot open {name}"))?;
    if let Content::Places(places) = &mut opened.content {
        let file_name = name.rsplit(['/', '\\']).next().unwrap_or(&name);
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".f3");
        places.iter_mut().filter(|place| place.name.is_empty()).for_each(|place| place.name = stem.to_owned());
    }
    Ok(opened)
}

fn read(name: &str, mut reader: impl Read + Seek, aspect: f64) -> Result<Opened> {
    let mut bytes = Vec::new();
    reader.by_ref().take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if let Some(comments) = images::comments(&bytes, reader)? {
        let texts: Vec<String> = comments.iter().map(|comment| text::decode(comment)).collect();
        let mut places = texts.iter().filter_map(|text| Some((text, Format::of(text).filter(Format::has_place)?)));
        let (text, format) = places.next().context("the image has no location stored in it")?;
        return format.read(text, aspect);
    }
    ensure!(bytes.len() <= limits::FILE_BYTES, "it is larger than the limit of {} MB", limits::FILE_BYTES >> 20);
    let text = text::decode(&bytes);
    // A .kfp is a .kfr whose place does not count, which only its name shows.
    if name.to_ascii_lowercase().ends_with(".kfp") && Format::of(&text) == Some(Format::Kalles) {
        return kalles::read_palette(&text);
    }
    pasted(&text, aspect)
}

/// Opens text: a file's content, a link, or a list of colours.
pub fn pasted(text: &str, aspect: f64) -> Result<Opened> {
    // Decoding can triple the size of a file that is within the limit.
    ensure!(text.len() <= 3 * limits::FILE_BYTES, "it is larger than the limit of {} MB", limits::FILE_BYTES >> 20);
    let text = text::without_fences(&text::decode(text.as_bytes()));
    ensure!(!text.trim().is_empty(), "it is empty");
    Format::of(&text).context("it is not a location, tour, link or palette in any known format")?.read(&text, aspect)
}

/// Whether text is a link, as opposed to the name of a file or a bookmark.
pub fn is_link(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('<').to_ascii_lowercase();
    let bare = text.starts_with(['#', '?'])
        && text.split_whitespace().next().is_some_and(|word| word.contains('=') && word.contains('&'));
    bare || ["http://", "https://", "file://", "deepbrot:"].iter().any(|scheme| text.starts_with(scheme))
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Link,
    Native,
    Xaos,
    Fractint,
    Fraktaler,
    RustFractal,
    Kalles,
    Gimp,
    Map,
    Colors,
}

type IsMarker = fn(&str) -> bool;

fn starts_ron(line: &str) -> bool {
    let rest = line.trim_start_matches(char::is_alphabetic).strip_prefix('(').map(str::trim_start);
    let is_field =
        |rest: &str| rest.trim_start_matches(|letter: char| letter.is_alphabetic() || letter == ' ').starts_with(':');
    line.starts_with("#![") || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("//") || is_field(rest))
}

impl Format {
    /// The first line that only one format could hold decides, so a title above it does no harm.
    fn of(text: &str) -> Option<Self> {
        if is_link(text)
            && text.contains('=')
            && !text.replace("rot{", "").contains(['{', '"', '('])
            && !text.contains(": ")
        {
            return Some(Self::Link);
        }
        let by_line = text::lines(text).find_map(|(_, line)| {
            let start: String = line.chars().take(200).collect::<String>().to_ascii_lowercase();
            let tests: [(IsMarker, Self); 7] = [
                (starts_ron, Self::Native),
                (xaos::is_marker, Self::Xaos),
                (fractint::is_marker, Self::Fractint),
                (fraktaler::is_marker, Self::Fraktaler),
                (rust_fractal::is_marker, Self::RustFractal),
                (kalles::is_marker, Self::Kalles),
                (|line| line == "gimp gradient", Self::Gimp),
            ];
            tests.into_iter().find(|(test, _)| test(&start)).map(|(_, format)| format)
        });
        let map = || text::lines(text).any(|(_, line)| palettes::is_map_line(line)).then_some(Self::Map);
        by_line
            .or_else(map)
            .or_else(|| text::lines(text).any(|(_, line)| palettes::is_color_line(line)).then_some(Self::Colors))
    }

    fn has_place(&self) -> bool {
        !matches!(self, Self::Gimp | Self::Map | Self::Colors)
    }

    fn read(self, text: &str, aspect: f64) -> Result<Opened> {
        match self {
            Self::Link => read_link(text, aspect),
            Self::Native => match native_format::read(&text::without_title(text, starts_ron))? {
                Document::Bookmarks(places) if places.is_empty() => bail!("it holds no bookmarks"),
                Document::Bookmarks(places) => Ok(Content::Places(places).into()),
                Document::Tour(tour) => Ok(Content::Tour(tour).into()),
            },
            Self::Xaos => xaos::read(text, aspect),
            Self::Fractint => fractint::read(text),
            Self::Fraktaler => fraktaler::read(text),
            Self::RustFractal => rust_fractal::read(text),
            Self::Kalles => kalles::read(text),
            Self::Gimp => palettes::read_gimp(text),
            Self::Map => palettes::read_map(text),
            Self::Colors => palettes::read_colors(text),
        }
    }
}

fn read_link(text: &str, aspect: f64) -> Result<Opened> {
    // Mail programs wrap long links and put them in angle brackets.
    let url = text.replace(|letter: char| letter.is_whitespace() || "<>".contains(letter), "");
    if let Some(opened) = web_links::read(&url, aspect) {
        return opened;
    }
    let (_, fragment) = url.split_once('#').context("the link holds no location")?;
    Ok(match link::read(fragment)? {
        Link::Place(place) => Content::Places(vec![*place]).into(),
        Link::Tour(name) => {
            let tour =
                built_in::tour(&name).with_context(|| format!("there is no built-in tour {}", text::excerpt(&name)))?;
            Content::Tour(tour.clone()).into()
        }
    })
}
