//! Deepbrot's own files, in RON. docs/formats.md specifies them.

use anyhow::{Result, anyhow, ensure};
use deepbrot_renderer::{Iterations, Look};
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::tour::is_default;
use super::{Bookmark, Tour, limits, number};

/// The version that this build writes. It reads this one and every earlier one.
pub const VERSION: u32 = 1;

/// What a file holds.
pub enum Document {
    Bookmarks(Vec<Bookmark>),
    Tour(Tour),
}

/// The fields that tell the kinds of file apart.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Header {
    version: Option<u32>,
    bookmarks: Option<IgnoredAny>,
    stops: Option<IgnoredAny>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Collection<List> {
    #[serde(default)]
    version: u32,
    bookmarks: List,
}

/// A bookmark as it stands in a file.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Bookmark", deny_unknown_fields)]
struct Record {
    /// Only a file's outermost record has it.
    #[serde(default, skip_serializing_if = "is_default")]
    version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    note: String,
    #[serde(deserialize_with = "real_part")]
    re: String,
    #[serde(deserialize_with = "imaginary_part")]
    im: String,
    #[serde(deserialize_with = "zoom")]
    zoom: String,
    #[serde(default, skip_serializing_if = "is_default")]
    rotation: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    mirror: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    iterations: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    period: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    look: Look,
}

fn real_part<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::real_part(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

fn imaginary_part<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::imaginary_part(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

fn zoom<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::zoom(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl Record {
    fn of(bookmark: &Bookmark, version: u32) -> Self {
        let Bookmark { name, note, re, im, zoom, rotation, mirror, iterations, period, look } = bookmark.clone();
        Self { version, name, note, re, im, zoom, rotation, mirror, iterations: iterations.limit(), period, look }
    }
}

impl Serialize for Bookmark {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Record::of(self, 0).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bookmark {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Record { name, note, re, im, zoom, rotation, mirror, iterations, period, look, .. } =
            Record::deserialize(deserializer)?;
        let iterations = iterations.map_or(Ok(Iterations::AUTO), Iterations::fixed);
        let bookmark = |iterations| Self { name, note, re, im, zoom, rotation, mirror, iterations, period, look };
        iterations.map(bookmark).and_then(Self::checked).map_err(serde::de::Error::custom)
    }
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(limits::NESTING)
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    options().from_str(text).map_err(|error| {
        let cause = match error.code {
            ron::Error::ExceededRecursionLimit => format!("nested deeper than the limit of {} levels", limits::NESTING),
            ron::Error::ExpectedString => "expected text in quotes, such as \"-0.75\"".to_owned(),
            other => other.to_string(),
        };
        anyhow!("line {}, column {}: {cause}", error.span.start.line, error.span.start.col)
    })
}

fn header(text: &str) -> Result<Header> {
    let header: Header = parse(text)?;
    let version = header.version.unwrap_or(1);
    ensure!(
        version <= VERSION,
        "it has format version {version}, from a newer Deepbrot; this one reads up to {VERSION}"
    );
    Ok(header)
}

/// Reads a file of a known kind.
pub(super) fn read_as<T: DeserializeOwned>(text: &str) -> Result<T> {
    header(text)?;
    parse(text)
}

pub fn read(text: &str) -> Result<Document> {
    let header = header(text)?;
    Ok(if header.stops.is_some() {
        Document::Tour(parse::<Tour>(text)?.checked()?)
    } else if header.bookmarks.is_some() {
        Document::Bookmarks(parse::<Collection<_>>(text)?.bookmarks)
    } else {
        Document::Bookmarks(vec![parse(text)?])
    })
}

/// Anything nested deeper than `levels` stays on one line.
pub(super) fn write(value: &impl Serialize, levels: usize) -> String {
    let style = PrettyConfig::new().depth_limit(levels).new_line("\n");
    options().to_string_pretty(value, style).expect("plain data has a text") + "\n"
}

pub fn write_bookmark(bookmark: &Bookmark) -> String {
    write(&Record::of(bookmark, VERSION), 2)
}

pub fn write_bookmarks(bookmarks: &[Bookmark]) -> String {
    write(&Collection { version: VERSION, bookmarks }, 3)
}

pub fn write_tour(tour: &Tour) -> String {
    write(&Tour { version: VERSION, ..tour.clone() }, 4)
}
