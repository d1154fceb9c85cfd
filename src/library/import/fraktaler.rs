//! Fraktaler 3's .f3.toml.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail};

use super::fields::{self, Fields};
use super::opened::{Opened, other_formula};
use super::toml_fields;
use crate::library::text;

/// Starts the comment that holds what the format has no key for.
const REMAINDER: &str = "# deepbrot:";
const TABLES: [&str; 6] = ["location", "bailout", "image", "transform", "formula", "reference"];

pub fn is_marker(line: &str) -> bool {
    let table = match toml_fields::key_of(line) {
        Some("program") => return line.contains("fraktaler"),
        Some(key) => key.split_once('.').map(|(table, _)| table),
        None => line.strip_prefix('[').map(|header| header.trim_matches(['[', ']', ' '])),
    };
    table.is_some_and(|table| TABLES.contains(&table))
}

fn refuse_other_formulas(fields: &Fields) -> Result<()> {
    let in_formula = fields.keys().filter(|key| key.starts_with("formula."));
    let entries: BTreeSet<&str> = in_formula.filter_map(|key| Some(key.rsplit_once('.')?.0)).collect();
    for entry in entries {
        let key = |name: &str| format!("{entry}.{name}");
        if let Some(opcodes) = fields.text(&key("opcodes")) {
            if !opcodes.to_ascii_lowercase().split([' ', ',']).filter(|word| !word.is_empty()).eq(["sqr", "add"]) {
                bail!(other_formula(format!("the opcodes {}", text::excerpt(opcodes))));
            }
            continue;
        }
        let flag = |name: &str| fields.flag(&key(name));
        let power = fields.float(&key("power"), 2.0)?;
        match [flag("abs_x")?, flag("abs_y")?, flag("neg_x")?, flag("neg_y")?] {
            [false, false, false, false] if power == 2.0 => {}
            [false, false, false, false] => bail!(other_formula(format!("power {power}"))),
            [true, true, ..] => bail!(other_formula("Burning Ship")),
            [false, false, false, true] => bail!(other_formula("Mandelbar")),
            _ => bail!(other_formula("one with abs or neg")),
        }
    }
    Ok(())
}

pub fn read(text: &str) -> Result<Opened> {
    let fields = toml_fields::parse(text)?;
    refuse_other_formulas(&fields)?;
    let keys = [("location.real", "0"), ("location.imag", "0"), ("location.zoom", "1"), ("bailout.iterations", "1024")];
    let mut bookmark = fields.place(keys)?;
    bookmark.rotation = 0.0 - fields.float("transform.rotate", 0.0)?;
    bookmark.mirror = fields.flag("transform.reflect")?;

    let is_stray = |key: &str| {
        key.starts_with("location.") && !keys.iter().any(|(known, _)| *known == key) && key != "location.period"
    };
    let unused = [
        (fields.float("transform.stretch_amount", 0.0)? != 0.0, "The file's skew is not applied."),
        (fields.flag("transform.exponential_map")?, "The file's exponential map is not applied."),
        (fields.flag("transform.vertical_flip")?, "The file's vertical_flip is not applied."),
        (fields.has("colour.shader"), "The file's colour shader is not used."),
        (
            fields.keys().any(is_stray),
            "The file's location has a key other than real, imag and zoom, which is not used.",
        ),
    ];
    let notices = unused.into_iter().filter(|(applies, _)| *applies).map(|(_, notice)| notice.to_owned()).collect();
    if let Some((number, remainder)) =
        text::lines(text).find_map(|(number, line)| Some((number, line.strip_prefix(REMAINDER)?)))
    {
        fields::read_remainder(&mut bookmark, remainder).with_context(|| format!("line {number}"))?;
    }
    Opened::place(bookmark, notices)
}

/// `limit` stands in for an automatic one.
#[cfg(not(target_arch = "wasm32"))]
pub fn write(bookmark: &crate::library::Bookmark, limit: u64) -> String {
    let lines = [
        "program = \"fraktaler-3\"".to_owned(),
        format!("location.real = \"{}\"", bookmark.re),
        format!("location.imag = \"{}\"", bookmark.im),
        format!("location.zoom = \"{}\"", bookmark.zoom),
        format!("bailout.iterations = {limit}"),
        format!("bailout.maximum_reference_iterations = {limit}"),
        format!("bailout.maximum_perturb_iterations = {limit}"),
        format!("transform.rotate = {:?}", 0.0 - bookmark.rotation),
        format!("transform.reflect = {}", bookmark.mirror),
        format!("{REMAINDER} {}", fields::write_remainder(bookmark, limit)),
    ];
    lines.join("\n") + "\n"
}
