//! Kalles Fraktaler's built-in formulas, by their `FractalType`.

use std::ops::RangeInclusive;

use anyhow::Result;
use deepbrot_renderer::Formula;

use crate::library::import::notation;
use crate::library::import::opened::other_formula;
use crate::library::import::terms::{BURNING_SHIP, raised, whole_power};

/// Each type with its powers, and its operations with `^` for the power.
const LINES: &[(u32, RangeInclusive<u32>, &str)] = &[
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

/// The types that no line of operations can state. X and Y are the parts of z, N is the power, and `a` the file's factor.
const TYPED: &[(u32, &str)] = &[
    (14, "(X^2 - 3Y^2)*|X| - i*|3X^2 - Y^2|*Y + c"),
    (31, "|X|*(X^4 - 10X^2*Y^2 + 5Y^4) - i*Y*|5X^4 - 10X^2*Y^2 + Y^4| + c"),
    (32, "|X|*(X^4 - 10X^2*Y^2 + 5Y^4) + i*Y*|5X^4 - 10X^2*Y^2 + Y^4| + c"),
    (34, "re(z^4) + 4i*X*|Y*re(z^2)| + c"),
    (35, "re(z^4) - 4i*Y*|X*re(z^2)| + c"),
    (36, "re(z^4) + 4i*Y*|X*re(z^2)| + c"),
    (37, "|re(z^4)| + 4i*X*|Y*re(z^2)| + c"),
    (38, "|re(z^4)| - 4i*Y*|X*re(z^2)| + c"),
    (39, "|re(z^4)| + 4i*Y*|X*re(z^2)| + c"),
    (41, "(|X| + i*|Y|)^2 - (|X| + i*|Y|) + c"),
    (42, "a z^2 + z^3 + c"),
    (43, "a z^2 - z^3 + c"),
    (44, "2z^2 - z^3 + c"),
    (45, "a z^2 + z^4 + c"),
    (46, "a z^2 - z^4 + c"),
    (47, "a z^2 + z^5 + c"),
    (48, "a z^2 - z^5 + c"),
    (49, "a z^2 + z^6 + c"),
    (50, "a z^2 - z^6 + c"),
    (52, "X^2 - Y^2 + i*(2re(a)*X*Y + im(a)*X^2) + c"),
    (53, "X^2 + Y^2 + i*(2re(a)*X*Y + im(a)*X^2) + c"),
    (57, "z*(|X| + i*|Y|)^3 + c"),
    (61, "z^2*(|X| + i*|Y|)^3 + c"),
    (64, "z*(|X| + i*|Y|)^5 + c"),
    (69, "X^2 - Y^2 + i*(2re(a)*|X*Y| + im(a)*X^2) + c"),
    (70, "X^2 + Y^2 + i*(2re(a)*|X*Y| + im(a)*X^2) + c"),
    (72, "z^2 - i*im(z^2)*sin(im(z^2)) + c"),
    (75, "X^2 - Y*|Y| + 2i*X*Y + c"),
    (76, "-re(z^3) - i*|3X^2 - Y^2|*Y + c"),
    (77, "z^2 - Y^2*(2 + 4Y) + c"),
    (78, "X^2 - Y*|Y| + 2i*X*|Y| + c"),
    (92, "exp(z) + c"),
    (93, "cos(z) + c"),
    (94, "sin(z) + c"),
    (95, "z^N/(1 + z^(N - 1)) + c"),
    // Nova, moved so that its critical point is 0.
    (97, "z - ((z + 1)^3 - 1)/(3(z + 1)^2) + c until converge"),
    (98, "z - ((z + 1)^N - 1)/(N (z + 1)^(N - 1)) + c until converge"),
];

/// The name of a type that is in neither table.
fn name(kind: u32) -> Option<&'static str> {
    Some(match kind {
        71 => "Omnibrot",
        73 => "Hidden Mandelbrot",
        74 => "Polarbrot",
        79 => "Mandelbrot Variation",
        80..=83 => "Simon 0139-C",
        84..=86 => "a cubic Quasi Perpendicular",
        87..=89 => "a quintic Quasi Perpendicular",
        90 => "Quintic Quasi Celtic Heart",
        91 => "Separated Perpendicular",
        96 => "Newton Mandelbrot",
        99..=102 => "a Nova of a higher order",
        _ => return None,
    })
}

fn typed(pattern: &str, power: f64, factor: &str) -> Result<Formula> {
    let text = pattern.replace('X', "re(z)").replace('Y', "im(z)").replace('N', &whole_power(power)?.to_string());
    notation::formula(&if notation::has_name(pattern, "a") { format!("{text} where a = {factor}") } else { text })
}

/// A type that has one power only ignores the file's.
pub fn formula(kind: f64, power: f64, factor: &str) -> Result<Formula> {
    if let Some((_, pattern)) = TYPED.iter().find(|(known, _)| f64::from(*known) == kind) {
        return typed(pattern, power, factor);
    }
    let rows: Vec<_> = LINES.iter().filter(|(known, ..)| f64::from(*known) == kind).collect();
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
    LINES.iter().find_map(|(kind, powers, pattern)| {
        let is_it = |&power: &u32| raised(pattern, power.into()).is_ok_and(|known| known == *formula);
        powers.clone().find(is_it).map(|power| (*kind, power))
    })
}
