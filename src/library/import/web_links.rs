//! Links of other explorers: cslarsen's mandelbrot-js, mandelbrot.run and Mandelbrot.site.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use dashu_float::DBig;

use super::opened::Opened;
use super::{exact_decimal, terms};
use crate::library::{Bookmark, number, text};

/// Mandelbrot.site's zoom is per screen pixel, and its links do not say how high the window was.
const ASSUMED_WINDOW_HEIGHT: f64 = 1080.0;

struct Query(HashMap<String, String>);

impl Query {
    fn read<T>(&self, key: &str, default: Option<&str>, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let value =
            self.0.get(key).map(String::as_str).or(default).with_context(|| format!("the link has no {key}"))?;
        parse(value).with_context(|| format!("the link's {key}"))
    }

    fn unused_palette(&self, key: &str) -> Option<String> {
        self.0.get(key).map(|name| format!("The link's palette, {}, is not used.", text::excerpt(name)))
    }
}

/// `None` for a link of none of these.
pub fn read(url: &str, aspect: f64) -> Option<Result<Opened>> {
    let pairs = url.split(['?', '#']).skip(1).flat_map(|part| form_urlencoded::parse(part.as_bytes()));
    let query = Query(pairs.map(|(key, value)| (key.to_ascii_lowercase(), value.into_owned())).collect());
    let has = |key: &str| query.0.contains_key(key);
    if has("lookat") {
        Some(mandelbrot_js(&query, aspect))
    } else if has("xmin") {
        Some(mandelbrot_run(&query, aspect))
    } else {
        (has("re") && has("z") && !has("zoom")).then(|| mandelbrot_site(&query))
    }
}

fn pair(text: &str) -> Result<[DBig; 2]> {
    let (first, second) =
        text.split_once(',').filter(|(_, second)| !second.contains(',')).context("expected two numbers")?;
    Ok([exact_decimal::parse(first)?, exact_decimal::parse(second)?])
}

fn mandelbrot_js(query: &Query, aspect: f64) -> Result<Opened> {
    let (centre, spans) = (query.read("lookat", None, pair)?, query.read("zoom", Some("3.4,3.4"), pair)?);
    let mut bookmark = exact_decimal::fitted(centre.each_ref(), spans.each_ref(), aspect)?;
    bookmark.iterations = query.read("iterations", Some("auto"), number::iterations)?;
    bookmark.mirror = true;
    Opened::place(bookmark, query.unused_palette("colorscheme").into_iter().collect())
}

fn mandelbrot_run(query: &Query, aspect: f64) -> Result<Opened> {
    let unit = query.read("unit", None, exact_decimal::parse)?;
    ensure!(unit > DBig::ZERO, "the link's unit must be positive");
    let read = |key: &str| query.read(key, None, exact_decimal::parse).map(|value| value / &unit);
    let spans = [read("w")?, read("h")?];
    let centre = [read("xmin")? + &spans[0] / DBig::from(2), read("ymin")? + &spans[1] / DBig::from(2)];
    Opened::place(exact_decimal::fitted(centre.each_ref(), spans.each_ref(), aspect)?, Vec::new())
}

fn mandelbrot_site(query: &Query) -> Result<Opened> {
    let doublings = query.read("z", None, number::float)? + 7.0 - ASSUMED_WINDOW_HEIGHT.log2();
    let bookmark = Bookmark {
        re: query.read("re", None, number::real_part)?,
        im: query.read("im", None, number::imaginary_part)?,
        zoom: exact_decimal::deepened("1", doublings)?,
        formula: terms::raised("^", query.read("e", Some("2"), number::float)?)?,
        iterations: query.read("i", Some("200"), number::iterations)?,
        ..Bookmark::default()
    };
    let window = format!("The link has no window size, so one {ASSUMED_WINDOW_HEIGHT} pixels high is assumed.");
    Opened::place(bookmark, [window].into_iter().chain(query.unused_palette("c")).collect())
}
