//! XaoS's .xpf positions, and the links of its web version.

use anyhow::{Context, Result, bail};
use deepbrot_renderer::{Formula, Iterations};

use super::fields::Fields;
use super::opened::{Opened, other_formula};
use super::{exact_decimal, terms};
use crate::library::{number, text};

const DEFAULT_LIMIT: u64 = 170;
/// Its own Burning Ship is a user's formula, with this before the power.
const USERS_SHIP: &str = "(abs(re(z))+i*abs(im(z)))^";

pub fn is_marker(line: &str) -> bool {
    let command = line.strip_prefix('(').and_then(|rest| rest.trim_start().split([' ', '\t', ')']).next());
    command.is_some_and(|command| ["initstate", "view", "formula", "maxiter"].contains(&command))
}

/// The commands in a link of xaos.app, which may be percent-encoded.
pub fn commands_in(link: &str) -> Option<String> {
    let (_, query) = link.split_once(['?', '#']).filter(|(address, _)| !address.trim().contains('\n'))?;
    let is_form = !query.contains(' ') && !query.contains("%20");
    let query = if is_form { query.replace('\n', "").replace('+', " ") } else { query.replace('\n', "") };
    let commands = percent_encoding::percent_decode_str(&query).decode_utf8_lossy();
    commands.trim_start().starts_with(['(', ';']).then(|| commands.into_owned())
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

/// A command's numbers. If there seem to be more, line breaks are taken to fall inside numbers.
fn words<const COUNT: usize>(arguments: &str) -> Option<[String; COUNT]> {
    let joined =
        if arguments.split_whitespace().count() > COUNT { arguments.replace('\n', "") } else { arguments.to_owned() };
    joined.split_whitespace().take(COUNT + 1).map(str::to_owned).collect::<Vec<_>>().try_into().ok()
}

fn user_formula(fields: &Fields) -> Result<Formula> {
    let plain = |text: &str| text.replace(|letter: char| letter.is_whitespace() || letter == '"', "").to_lowercase();
    if let Some(start) = fields.text("usrforminit").map(plain).filter(|start| !["", "0"].contains(&start.as_str())) {
        bail!(other_formula(format!("one that starts from {}", text::excerpt(&start))));
    }
    let text = fields.text("usrform").map_or(format!("{USERS_SHIP}2+c"), plain);
    let known = [(USERS_SHIP, terms::BURNING_SHIP), ("z^", "^")]
        .into_iter()
        .find_map(|(base, pattern)| Some((pattern, text.strip_prefix(base)?.strip_suffix("+c")?.parse().ok()?)));
    let (pattern, power) = known.ok_or_else(|| other_formula(text::excerpt(&text)))?;
    terms::raised(pattern, power)
}

fn formula(fields: &Fields) -> Result<Formula> {
    match fields.text("formula").unwrap_or("mandel").trim_start_matches('\'').to_ascii_lowercase().as_str() {
        "mandel" => Ok(Formula::default()),
        "mbar" => terms::raised("negy ^", 2.0),
        "user" => user_formula(fields),
        name => {
            let power = name.strip_prefix("mandel").and_then(|power| power.parse::<u8>().ok());
            terms::raised("^", power.ok_or_else(|| other_formula(text::excerpt(name)))?.into())
        }
    }
}

/// c, for a Julia set.
fn julia(fields: &Fields) -> Result<Option<[String; 2]>> {
    let read = |arguments: &str| {
        Ok(number::julia(words(arguments).context("expected two numbers")?.each_ref().map(String::as_str))?)
    };
    if !fields.flag("julia")? {
        return Ok(None);
    }
    Ok(Some(fields.read("juliaseed", read)?.unwrap_or(["0", "0"].map(str::to_owned))))
}

pub fn read(text: &str, aspect: f64) -> Result<Opened> {
    let fields = parse(text)?;
    let (formula, julia) = (formula(&fields)?, julia(&fields)?);
    let is_set = |numbers: &str| {
        Ok(numbers.split_whitespace().map(number::float).collect::<Result<Vec<_>>>()?.iter().any(|&part| part != 0.0))
    };
    if fields.read("plane", is_set)? == Some(true) {
        bail!(other_formula("one in a transformed plane"));
    } else if julia.is_none() && fields.read("perturbation", is_set)? == Some(true) {
        bail!(other_formula("one with a seed other than zero"));
    }
    let read_view = |arguments: &str| {
        let words = words(arguments).context("expected four numbers: the centre, the width and the height")?;
        let [re, im, width, height] = words.map(|word| exact_decimal::parse(&word));
        exact_decimal::fitted([&re?, &im?], [&width?, &height?], aspect)
    };
    let mut bookmark = fields.read("view", read_view)?.context("it has no (view …) command")?;
    bookmark.iterations = fields.read("maxiter", number::iterations)?.unwrap_or(Iterations::fixed(DEFAULT_LIMIT)?);
    bookmark.rotation = 0.0 - fields.float("angle", 0.0)?;
    bookmark.mirror = true;
    bookmark.formula = formula;
    bookmark.julia = julia;
    let mut notices = Vec::new();
    match fields.text("palettecolors").and_then(|colors| colors.parse().ok()) {
        Some(palette) => bookmark.look.palette = palette,
        None => notices.push("XaoS generates this file's palette, so Deepbrot's own is used.".to_owned()),
    }
    for command in ["filter", "outcoloring", "incoloring", "outtcoloring", "intcoloring"] {
        let is_on = fields.text(command).is_some_and(|mode| mode != "0" && !mode.to_ascii_lowercase().ends_with("#f"));
        notices.extend(is_on.then(|| format!("The file's {command} is not used.")));
    }
    Opened::place(bookmark, notices)
}
