//! rust-fractal's .toml.

use anyhow::{Result, bail};
use deepbrot_renderer::{Blend, Curve, Fit, Palette};

use super::opened::{Opened, other_formula};
use super::{fields, terms, toml_fields};
use crate::library::text;

pub fn is_marker(line: &str) -> bool {
    toml_fields::key_of(line)
        .is_some_and(|key| ["real", "imag", "fractal_type", "palette_iteration_span"].contains(&key))
}

pub fn read(text: &str) -> Result<Opened> {
    let fields = toml_fields::parse(text)?;
    let pattern = match fields.text("fractal_type").map(str::to_ascii_lowercase).as_deref() {
        None | Some("mandelbrot") => "^",
        Some("burningship") => terms::BURNING_SHIP,
        Some(other) => bail!(other_formula(text::excerpt(other))),
    };
    let mut bookmark = fields.place([("real", "-0.75"), ("imag", "0"), ("zoom", "1"), ("iterations", "1000")])?;
    bookmark.formula = terms::raised(pattern, fields.float("fractal_power", 2.0)?)?;
    bookmark.rotation = fields.float("rotate", 0.0)?;
    bookmark.mirror = true;
    if let Some(palette) = fields.read("palette", |list| Ok(Palette::new(fields::colors(list)?, Blend::Smooth)?))? {
        bookmark.look.palette = palette;
        bookmark.look.offset = fields.float("palette_offset", 0.0)?.rem_euclid(1.0);
        bookmark.look.fit = Some(Fit::new(0.0, fields.float("palette_iteration_span", 100.0)?, Curve::Linear));
    }
    let missing = ["real", "imag", "zoom"].into_iter().filter(|key| !fields.has(key));
    Opened::place(bookmark, missing.map(|key| format!("The file gives no {key}; the default is used.")).collect())
}
