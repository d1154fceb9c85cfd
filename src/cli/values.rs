//! Parsers of single flag values. Clap adds the flag's name to their messages.

use std::num::NonZero;

use anyhow::{Context, Result, ensure};
use deepbrot_renderer::{Error, Iterations, Size};

const MOST_THREADS: usize = 1024;

pub fn size(text: &str) -> Result<Size> {
    let side = |text: &str| text.trim().parse::<u128>().ok().map(|side| u32::try_from(side).unwrap_or(u32::MAX));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    let (width, height) = sides.context("expected WIDTHxHEIGHT, such as 1920x1080")?;
    Ok(Size::new(width, height)?)
}

/// `auto`, or a whole number, which may be written like `1e9`.
pub fn iterations(text: &str) -> Result<Iterations> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(Iterations::AUTO);
    }
    let limit: f64 = text.trim().parse().ok().context("expected a whole number or 'auto'")?;
    ensure!(limit.is_finite(), Error::Iterations);
    ensure!(limit.fract() == 0.0, "expected a whole number or 'auto'");
    Ok(Iterations::fixed(limit as u64)?)
}

pub fn threads(text: &str) -> Result<NonZero<usize>> {
    let threads = text.parse().ok().filter(|threads: &NonZero<usize>| threads.get() <= MOST_THREADS);
    threads.with_context(|| format!("expected a number from 1 to {MOST_THREADS}"))
}
