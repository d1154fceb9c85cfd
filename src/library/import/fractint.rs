//! Fractint's .par files, which hold many named entries.

use anyhow::{Result, bail, ensure};
use dashu_float::DBig;
use deepbrot_renderer::{Blend, Curve, Fit, Iterations, Palette, Shading};

use super::exact_decimal::{self, is_zero, magnitude, ratio};
use super::fields::Fields;
use super::fractint_types::Set;
use super::opened::{Content, Opened, OtherFormula, other_formula};
use super::skew;
use crate::library::{Bookmark, number, text};

const DEFAULT_LIMIT: u64 = 150;
/// Its screen's width over its height.
const ASPECT: f64 = 4.0 / 3.0;
/// The formulas that a refusal names.
const MOST_NAMED: usize = 5;
const SIX_BITS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";

pub fn is_marker(line: &str) -> bool {
    let is_setting = |word: &str| {
        word == "reset" || ["reset=", "type=", "corners=", "center-mag="].iter().any(|key| word.starts_with(key))
    };
    let code = line.split(';').next().unwrap_or_default();
    code.split([' ', '\t', '{']).any(is_setting) && (code.contains('=') || code.trim() == "reset")
}

struct Entry {
    name: String,
    line: usize,
    /// Each `key=value`, with its line.
    words: Vec<(usize, String)>,
}

/// A list may end in a slash, so what follows one goes on from it only if it is no setting of its own.
fn awaits_value(last: &str, word: &str) -> bool {
    last.ends_with('=') || (last.ends_with('/') && !word.contains('='))
}

fn parse(text: &str) -> Result<Vec<Entry>> {
    let (mut entries, mut open, mut title, mut joins): (Vec<Entry>, Option<Entry>, &str, bool) =
        (Vec::new(), None, "", false);
    for (number, line) in text::lines(text) {
        let mut code = line.split(';').next().unwrap_or_default().trim();
        while !code.is_empty() {
            let Some(entry) = &mut open else {
                let (name, rest) = code.split_once('{').unwrap_or((code, ""));
                title = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or(title);
                open = code.contains('{').then(|| Entry { name: title.to_owned(), line: number, words: Vec::new() });
                code = rest;
                continue;
            };
            let (body, rest) = code.split_once('}').unwrap_or((code, ""));
            for word in body.split_whitespace() {
                // A number that was wrapped or spaced out goes on from the word before.
                let goes_on =
                    joins || (!word.contains('=') && !word.starts_with(char::is_alphabetic)) || word.starts_with('=');
                match entry.words.last_mut().filter(|(_, last)| goes_on || awaits_value(last, word)) {
                    Some((_, last)) => last.push_str(word.trim_end_matches('\\')),
                    None => entry.words.push((number, word.trim_end_matches('\\').to_owned())),
                }
                joins = word.ends_with('\\');
            }
            entries.extend(open.take_if(|_| code.contains('}')));
            code = rest;
        }
    }
    match open {
        Some(entry) => bail!("line {}: the entry {} is never closed", entry.line, text::excerpt(&entry.name)),
        None => Ok(entries),
    }
}

fn numbers(list: &str) -> Result<Vec<DBig>> {
    list.split('/').take(8).map(|value| exact_decimal::parse(if value.is_empty() { "0" } else { value })).collect()
}

fn from_corners(list: &str) -> Result<Bookmark> {
    let values = numbers(list)?;
    let (left, right, bottom, top, third) = match &values[..] {
        [left, right, bottom, top] => (left, right, bottom, top, [left, bottom]),
        [left, right, bottom, top, x, y] => (left, right, bottom, top, [x, y]),
        _ => bail!("expected four or six numbers"),
    };
    let (upward, across) = ([left - third[0], top - third[1]], [right - third[0], bottom - third[1]]);
    let unit = magnitude(&upward[0]).max(magnitude(&upward[1]));
    ensure!(!is_zero(&unit), "the view has no height");
    let [upward, across] = [upward, across].map(|vector| vector.map(|part| ratio(&part, &unit)));
    let centre = [(left + right) / DBig::from(2), (bottom + top) / DBig::from(2)];
    skew::with_axes(exact_decimal::framed(centre.each_ref(), &unit, 1.0)?, across.map(|part| part / ASPECT), upward)
}

fn from_centre(list: &str) -> Result<Bookmark> {
    let values = numbers(list)?;
    let [re, im, magnification, rest @ ..] = &values[..] else { bail!("expected at least three numbers") };
    ensure!(*magnification > DBig::ZERO, "the magnification must be positive");
    let [narrowing, rotation, slant] =
        [0, 1, 2].map(|index| rest.get(index).map_or(0.0, |value| ratio(value, &DBig::ONE)));
    let (sin, cos) = rotation.to_radians().sin_cos();
    let turned = |[x, y]: [f64; 2]| [x * cos + y * sin, y * cos - x * sin];
    let (right, up) = ([if narrowing == 0.0 { 1.0 } else { narrowing.recip() }, 0.0], [slant.to_radians().tan(), 1.0]);
    skew::with_axes(exact_decimal::framed([re, im], &(DBig::from(2) / magnification), 1.0)?, turned(right), turned(up))
}

/// Three letters for each colour, or six hex digits after a `#`. `<k>` stands for k colours in between.
fn palette(list: &str) -> Option<Palette> {
    let (is_hex, list) = (list.starts_with('#'), list.replace('#', ""));
    let (mut colors, mut rest, mut between): (Vec<[u8; 3]>, &str, u8) = (Vec::new(), &list, 0);
    while !rest.is_empty() && colors.len() <= 256 {
        if let Some(run) = rest.strip_prefix('<') {
            let (count, after) = run.split_once('>')?;
            between = count.parse().ok()?;
            rest = after;
        }
        let (code, after) = rest.split_at_checked(if is_hex { 6 } else { 3 }).filter(|(code, _)| code.is_ascii())?;
        let channel = |part: usize| match is_hex {
            true => u8::from_str_radix(&code[2 * part..][..2], 16).ok(),
            false => SIX_BITS.find(&code[part..][..1]).map(|value| (value * 255 / 63) as u8),
        };
        let color = [channel(0)?, channel(1)?, channel(2)?];
        let (from, steps) = (colors.last().copied().unwrap_or(color), i32::from(between) + 1);
        let at = |step: i32| {
            [0, 1, 2]
                .map(|part| ((i32::from(from[part]) * (steps - step) + i32::from(color[part]) * step) / steps) as u8)
        };
        colors.extend((1..=steps).map(at));
        rest = after;
        between = 0;
    }
    Palette::new(colors, Blend::Smooth).ok()
}

fn read_entry(name: &str, fields: &Fields, notices: &mut Vec<String>) -> Result<Bookmark> {
    let set = Set::of(fields)?;
    let given = fields.read("center-mag", from_centre)?.or(fields.read("corners", from_corners)?);
    let view = given.map_or_else(|| from_corners(set.corners), Ok)?;
    let mut bookmark = set.seen_in(view);
    bookmark.name = name.to_owned();
    bookmark.iterations = fields.read("maxiter", number::iterations)?.unwrap_or(Iterations::fixed(DEFAULT_LIMIT)?);
    match fields.text("colors").map(palette) {
        Some(None) => notices.push(format!("{name}: its colours are in another file or cannot be read.")),
        Some(Some(palette)) if fields.has("logmap") => bookmark.look.palette = palette,
        Some(Some(palette)) => {
            bookmark.look.fit = Some(Fit::new(-2.5, palette.colors().len() as f64, Curve::Linear));
            bookmark.look.palette = palette;
            bookmark.look.shading = Shading::Banded;
            bookmark.look.escape_radius = 2.0;
            bookmark.look.relief = 0.0;
        }
        None => {}
    }
    Ok(bookmark.checked()?)
}

/// A name like frm:x starts a formula's definition instead.
fn is_picture(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name != "comment" && !["frm:", "ifs:", "lsys:"].iter().any(|prefix| name.starts_with(prefix))
}

pub fn read(text: &str) -> Result<Opened> {
    let (mut places, mut notices, mut refused) = (Vec::new(), Vec::new(), Vec::new());
    for entry in parse(text)?.into_iter().filter(|entry| is_picture(&entry.name)) {
        let mut fields = Fields::default();
        for (line, word) in &entry.words {
            if let Some((key, value)) = word.split_once('=') {
                fields.insert(key, *line, value.to_owned());
            }
        }
        if !["type", "corners", "center-mag"].into_iter().any(|key| fields.has(key)) {
            continue;
        }
        match read_entry(&entry.name, &fields, &mut notices).map_err(anyhow::Error::downcast::<OtherFormula>) {
            Ok(place) => places.push(place),
            Err(Ok(other)) => {
                notices.push(format!("{}: left out, as {other}.", entry.name));
                if refused.len() < MOST_NAMED && !refused.contains(&other.0) {
                    refused.push(other.0);
                }
            }
            Err(Err(fault)) => return Err(fault.context(format!("entry {}", text::excerpt(&entry.name)))),
        }
    }
    if places.is_empty() {
        ensure!(!refused.is_empty(), "it holds no entry like name {{ type=mandel … }}");
        bail!(other_formula(refused.join(" or ")));
    }
    Ok(Opened { content: Content::Places(places), notices })
}
