//! The formulas of Gnofract 4D's own file, gf4d.frm.

use anyhow::{Result, bail};
use deepbrot_renderer::Formula;

use crate::library::import::fields::Fields;
use crate::library::import::notation::{self, Digits, MAGNET_1};
use crate::library::import::opened::other_formula;
use crate::library::import::terms;
use crate::library::{number, text};

/// Its key in the file, its name in our text, and its usual value.
type Parameter = (&'static str, char, f64);

/// A seed or a tilt below this is taken for zero.
pub const NEGLIGIBLE: f64 = 1e-9;
const NEWTON: &str = "z - (z^a - b)/(a z^(a - 1)) until converge";

/// Each name with its step in our notation.
const TYPED: &[(&str, &str, &[Parameter])] = &[
    ("manzpower", "z^a + c", &[("a", 'a', 4.0)]),
    ("mandelbar", "conj(z)^a + c", &[("a", 'a', 2.0)]),
    ("cubic mandelbrot", "z^2 (z - 3a) + c", &[("a", 'a', 0.0)]),
    ("quadratic", "(a z + b) z + k c", &[("a", 'a', 1.0), ("b", 'b', 1.0), ("c", 'k', 1.0)]),
    ("buffalo", "(|re(z)| + i*|im(z)|)^2 - (|re(z)| + i*|im(z)|) + c", &[]),
    ("xbuffalo", "(|re(z)| + i*im(z))^2 - (|re(z)| + i*im(z)) + c", &[]),
    ("ybuffalo", "(re(z) + i*|im(z)|)^2 - (re(z) + i*|im(z)|) + c", &[]),
    ("lambda", "c z (1 - z)", &[]),
    ("magnet", MAGNET_1, &[]),
    // Its denominator is not the usual one.
    ("magnet 2", "((z^3 + 3(c-1)z + (c-1)(c-2))/(3z^2 + 3(c-2)^2 + (c-1)(c-2) + 1))^2", &[]),
    ("newton", NEWTON, &[("a", 'a', 3.0), ("root", 'b', 1.0)]),
    ("newtbasin", NEWTON, &[("power", 'a', 3.0), ("root", 'b', 1.0)]),
    ("nova", "z - (a z^3 - b)/(k z^2) + c until converge", &[("a", 'a', 1.0), ("b", 'b', 1.0), ("c", 'k', 3.0)]),
    ("tetrate", "c^z", &[]),
];

fn complex(text: &str) -> Result<[f64; 2]> {
    let (re, im) = text.trim_matches(['(', ')']).split_once(',').unwrap_or((text, "0"));
    Ok([number::float(re)?, number::float(im)?])
}

/// The formula as a line of operations, if it is one with this value of its parameter `a`.
fn line(name: &str, a: Option<[f64; 2]>) -> Option<Formula> {
    let line = match (name, a) {
        ("mandelbrot" | "burning ship", _) => terms::named(name, 2.0),
        ("cubic burning ship", _) => terms::named("burning ship", 3.0),
        ("cubic mandelbrot", None | Some([0.0, 0.0])) => terms::raised("^", 3.0),
        ("mandelbar", None) => terms::named("tricorn", 2.0),
        ("mandelbar", Some([power, 0.0])) => terms::named("tricorn", power),
        ("manzpower", None) => terms::raised("^", 4.0),
        ("manzpower", Some([power, 0.0])) => terms::raised("^", power),
        _ => return None,
    };
    line.ok()
}

/// `seed` is z₀ in a plane of c, and `None` in a Julia set.
pub fn formula(fields: &Fields, seed: Option<[f64; 2]>) -> Result<Formula> {
    let title = fields.text("function.function").unwrap_or("Mandelbrot");
    let file = fields.text("function.formulafile").unwrap_or("gf4d.frm").to_ascii_lowercase();
    if !file.ends_with("gf4d.frm") || fields.has("function.formula") {
        bail!(other_formula(format!("{} of another file", text::excerpt(title))));
    }
    let name = title.to_ascii_lowercase();
    let start = seed.map(|seed| Digits::Short.complex(seed));
    if let Some(line) = line(&name, fields.read("function.a", complex)?) {
        // Some of its formulas start from 1e-10, to keep a logarithm finite.
        let start = start.filter(|_| seed.is_some_and(|[re, im]| re.hypot(im) >= NEGLIGIBLE));
        return start.map_or(Ok(line.clone()), |start| notation::starting_from(&line, &start));
    }
    let Some((_, step, parameters)) = TYPED.iter().find(|(known, ..)| *known == name) else {
        bail!(other_formula(text::excerpt(title)))
    };
    if *step == NEWTON && seed.is_some() {
        bail!(other_formula("Newton's method in the plane of c, which it does not use"));
    }
    let mut text = (*step).to_owned();
    text.extend(start.filter(|start| start != "0").map(|start| format!(" from {start}")));
    for (index, (key, name, usual)) in parameters.iter().enumerate() {
        let value = fields.read(&format!("function.{key}"), complex)?.unwrap_or([*usual, 0.0]);
        text += &format!("{} {name} = {}", if index == 0 { " where" } else { "," }, Digits::Short.complex(value));
    }
    notation::formula(&text)
}
