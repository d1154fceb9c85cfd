//! XaoS's .xpf positions.

use anyhow::{Context, Result, bail};
use deepbrot_renderer::Iterations;

use super::exact_decimal;
use super::fields::Fields;
use super::opened::{Opened, other_formula};
use crate::library::{number, text};

const DEFAULT_LIMIT: u64 = 170;

pub fn is_marker(line: &str) -> bool {
    let command = line.strip_prefix('(').and_then(|rest| rest.trim_start().split([' ', '\t', ')']).next());
    command.is_some_and(|command| ["initstate", "view", "formula", "maxiter"].contains(&command))
}

/// Each command's arguments. A later command replaces an earlier one.
fn parse(text: &str) -> Result<Fields> {
    let mut fields = Fields::default();
    let text = text::without_title(text, |line| line.starts_with(['(', ';']));
    let (mut open, mut depth, mut quoted): (Option<(usize, String)>, usize, bool) = (None, 0, false);
    for (number, line) in text::lines(&text) {
        for letter in line.chars() {
            quoted ^= letter == '"' && depth > 0;
            match letter {
                ';' if !quoted => break,
                '(' if !quoted => {
                    depth += 1;
                    open.get_or_insert((number, String::new()));
                }
                ')' if !quoted => {
                    depth = depth.saturating_sub(1);
                    if let Some((line, command)) = open.take_if(|_| depth == 0) {
                        let (name, arguments) =
                            command.trim().split_once(char::is_whitespace).unwrap_or((&command, ""));
                        fields.insert(name, line, arguments.to_owned());
                    }
                }
                _ => {
                    if let Some((_, command)) = &mut open {
                        command.push(letter);
                    }
                }
            }
        }
        if let Some((_, command)) = &mut open {
            command.push('\n');
        }
    }
    match open {
        Some((line, _)) => bail!("line {line}: the bracket is never closed"),
        None => Ok(fields),
    }
}

/// The view's four numbers. If there seem to be more, line breaks are taken to fall inside numbers.
fn view_numbers(arguments: &str) -> Result<[dashu_float::DBig; 4]> {
    let joined =
        if arguments.split_whitespace().count() > 4 { arguments.replace('\n', "") } else { arguments.to_owned() };
    let numbers = joined.split_whitespace().take(5).map(exact_decimal::parse).collect::<Result<Vec<_>>>()?;
    numbers.try_into().ok().context("expected four numbers: the centre, the width and the height")
}

pub fn read(text: &str, aspect: f64) -> Result<Opened> {
    let fields = parse(text)?;
    let formula = fields.text("formula").unwrap_or("mandel").trim_start_matches('\'');
    let is_set = |numbers: &str| {
        Ok(numbers.split_whitespace().map(number::float).collect::<Result<Vec<_>>>()?.iter().any(|&part| part != 0.0))
    };
    if !formula.eq_ignore_ascii_case("mandel") {
        bail!(other_formula(text::excerpt(formula)));
    } else if fields.flag("julia")? {
        bail!(other_formula("a Julia set"));
    } else if fields.read("plane", is_set)? == Some(true) {
        bail!(other_formula("a transformed plane"));
    } else if fields.read("perturbation", is_set)? == Some(true) {
        bail!(other_formula("a seed other than zero"));
    }
    let read_view = |arguments: &str| {
        let [re, im, width, height] = view_numbers(arguments)?;
        exact_decimal::fitted([&re, &im], [&width, &height], aspect)
    };
    let mut bookmark = fields.read("view", read_view)?.context("it has no (view …) command")?;
    bookmark.iterations = fields.read("maxiter", number::iterations)?.unwrap_or(Iterations::fixed(DEFAULT_LIMIT)?);
    bookmark.rotation = 0.0 - fields.float("angle", 0.0)?;
    bookmark.mirror = true;
    let mut notices = Vec::new();
    match fields.text("palettecolors").and_then(|colors| colors.parse().ok()) {
        Some(palette) => bookmark.look.palette = palette,
        None => notices.push("XaoS generates this file's palette, so Deepbrot's own is used.".to_owned()),
    }
    if ["filter", "outcoloring", "incoloring", "outtcoloring", "intcoloring"].into_iter().any(|key| fields.has(key)) {
        notices.push("The file's filters and colouring modes are not used.".to_owned());
    }
    Opened::place(bookmark, notices)
}
