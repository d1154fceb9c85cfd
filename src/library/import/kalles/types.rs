//! Kalles Fraktaler's built-in formulas, by their `FractalType`.

use std::ops::RangeInclusive;

use anyhow::Result;
use deepbrot_renderer::Formula;

use crate::library::import::opened::other_formula;
use crate::library::import::terms::{BURNING_SHIP, raised};

/// Each type with its powers, and its operations with `^` for the power.
const DRAWN: &[(u32, RangeInclusive<u32>, &str)] = &[
    (0, 2..=12, "^"),
    (1, 2..=5, BURNING_SHIP),
    (2, 2..=5, "^ absx absy"),
    (3, 2..=5, "^ absx"),
    (4, 2..=2, "negy ^"),
    // The cubic Mandelbar has the opposite sign to the others.
    (4, 3..=3, "negx ^"),
    (4, 4..=5, "negy ^"),
    (5, 2..=2, "negy ^ absx"),
    (6, 2..=2, "absx negy ^"),
    (7, 2..=2, "absy negy ^"),
    (8, 2..=2, "absx negy ^ absx"),
    (9, 2..=2, "absy negy ^ absx"),
    (10, 3..=3, "absx ^ absy negy"),
    (11, 3..=3, "absx ^"),
    (12, 3..=3, "absy ^"),
    (13, 3..=3, "^ absy"),
    (15, 4..=4, "absy ^"),
    (16, 4..=4, "absx ^"),
    (17, 4..=4, "absx negy ^"),
    (18, 4..=4, "absy ^ absx"),
    (19, 4..=4, "absx ^ absx"),
    (20, 4..=4, "absx negy ^ absx"),
    (21, 4..=4, "^ absy"),
    (22, 4..=4, "negy ^ absx"),
    (23, 4..=4, "sqr absx negy sqr"),
    (24, 4..=4, "sqr absx sqr"),
    (25, 4..=4, "sqr absx negy sqr absx"),
    (26, 4..=4, "sqr absx sqr absx"),
    (27, 5..=5, "absx ^"),
    (28, 5..=5, "absx negy ^"),
    (29, 5..=5, "negy ^ absx"),
    (30, 5..=5, "absx ^ absy negy"),
    // SimonBrots and Mothbrots: a power of z times one of the folded z.
    (33, 4..=4, "store absx absy mul sqr"),
    (40, 6..=6, "store absx absy mul store sqr mul"),
    (51, 4..=4, "sqr store absx absy mul"),
    (54, 2..=2, "store absx absy mul"),
    (55, 3..=3, "store absx absy sqr mul"),
    (56, 3..=3, "store absx absy mul mul"),
    (58, 4..=4, "store absx absy mul sqr"),
    (59, 4..=4, "store absx absy mul mul mul"),
    (60, 5..=5, "store absx absy sqr sqr mul"),
    (62, 5..=5, "store absx absy sqr mul mul mul"),
    (63, 5..=5, "store absx absy mul mul mul mul"),
    (65, 6..=6, "store absx absy sqr mul sqr"),
    (66, 6..=6, "store absx absy mul store sqr mul"),
    (67, 6..=6, "store absx absy mul mul sqr"),
    (68, 6..=6, "store absx absy mul mul mul mul mul"),
];

/// The name of a type that no lines of operations can state.
fn name(kind: u32) -> Option<&'static str> {
    Some(match kind {
        14 => "Cubic Quasi Perpendicular",
        31 => "5th Quasi Perpendicular",
        32 => "5th Quasi Heart",
        34 => "4th Imag Quasi Perpendicular",
        35 => "4th Real Quasi Perpendicular",
        36 => "4th Real Quasi Heart",
        37 => "4th Celtic Imag Quasi Perpendicular",
        38 => "4th Celtic Real Quasi Perpendicular",
        39 => "4th Celtic Real Quasi Heart",
        41 => "HPDZ Buffalo",
        42..=50 => "TheRedshiftRider",
        52 | 53 => "General Quadratic",
        57 => "Mothbrot 1x3",
        61 => "Mothbrot 2x3",
        64 => "Mothbrot 1x5",
        69 | 70 => "Abs General Quadratic",
        71 => "Omnibrot",
        72 | 73 => "Hidden Mandelbrot",
        74 => "Polarbrot",
        75..=79 => "Mandelbrot Variation",
        80..=83 => "Simon 0139-C",
        84..=86 => "a cubic Quasi Perpendicular",
        87..=89 => "a quintic Quasi Perpendicular",
        90 => "Quintic Quasi Celtic Heart",
        91 => "Separated Perpendicular",
        92 => "Exponential Mandelbrot",
        93 => "Cosbrot",
        94 => "Sinbrot",
        95 => "Talis",
        96 => "Newton Mandelbrot",
        97..=102 => "Nova",
        _ => return None,
    })
}

/// A type that has one power only ignores the file's.
pub fn formula(kind: f64, power: f64) -> Result<Formula> {
    let rows: Vec<_> = DRAWN.iter().filter(|(known, ..)| f64::from(*known) == kind).collect();
    match rows[..] {
        [] => Err(other_formula(match name(kind as u32).filter(|_| kind.fract() == 0.0) {
            Some(name) => format!("{name} (fractal type {kind})"),
            None => format!("fractal type {kind}"),
        })),
        [(_, powers, pattern)] if powers.start() == powers.end() => raised(pattern, f64::from(*powers.start())),
        [first, ..] => {
            let row = rows.iter().find(|(_, powers, _)| powers.contains(&(power as u32)));
            raised(row.unwrap_or(&first).2, power)
        }
    }
}

/// The type and the power of a formula that is built in.
pub fn of(formula: &Formula) -> Option<(u32, u32)> {
    DRAWN.iter().find_map(|(kind, powers, pattern)| {
        let is_it = |&power: &u32| raised(pattern, power.into()).is_ok_and(|known| known == *formula);
        powers.clone().find(is_it).map(|power| (*kind, power))
    })
}
