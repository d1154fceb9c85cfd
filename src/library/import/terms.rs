//! The form in which other programs state most formulas: fold or negate the parts of z, and raise it to a power.

use anyhow::Result;
use deepbrot_renderer::{Family, Formula};

use super::opened::other_formula;
use crate::library::text;

const REFLECTIONS: [&str; 4] = ["absx", "absy", "negx", "negy"];
pub const BURNING_SHIP: &str = "absx absy ^";

#[derive(Clone, Copy, PartialEq)]
pub struct Term {
    /// Whether Re and Im are folded.
    pub folds: [bool; 2],
    /// Whether they are then negated.
    pub negates: [bool; 2],
    pub power: u32,
}

/// A file's power, which has to be whole.
pub fn whole_power(power: f64) -> Result<u32> {
    let whole = power as u32;
    if whole > 0 && f64::from(whole) == power { Ok(whole) } else { Err(other_formula(format!("power {power}"))) }
}

/// The operations that reach a power by its binary digits.
pub fn power_words(power: u32) -> String {
    let digits = (0..power.max(1).ilog2()).rev().map(|digit| if power >> digit & 1 == 1 { " sqr mul" } else { " sqr" });
    ["store"].into_iter().chain(digits).collect()
}

/// The formula of one line. `pattern` has its operations, with `^` for the power.
pub fn raised(pattern: &str, power: f64) -> Result<Formula> {
    let line = pattern.replace('^', &power_words(whole_power(power)?));
    format!("{line} add").parse().map_err(|_| other_formula(format!("power {power}")))
}

/// One of our formulas by its name, however that is spaced.
pub fn named(name: &str, power: f64) -> Result<Formula> {
    let letters = |name: &str| name.replace(|letter: char| !letter.is_alphanumeric(), "").to_lowercase();
    let wanted = letters(name).replace("mandelbar", "tricorn");
    let family = Family::ALL.iter().find(|family| letters(&family.name()) == wanted);
    let family = family.ok_or_else(|| other_formula(text::excerpt(name)))?;
    Formula::of(family, whole_power(power)?).map_err(|_| other_formula(format!("power {power}")))
}

impl Term {
    /// Whether each of absx, absy, negx and negy applies.
    pub fn flags(self) -> [bool; 4] {
        [self.folds[0], self.folds[1], self.negates[0], self.negates[1]]
    }

    pub fn reflection_words(self) -> String {
        let words = REFLECTIONS.into_iter().zip(self.flags()).filter(|(_, applies)| *applies);
        words.map(|(word, _)| word).collect::<Vec<_>>().join(" ")
    }

    pub fn words(self) -> String {
        format!("{} {}", self.reflection_words(), power_words(self.power))
    }

    /// A formula's line as terms, each applied to the one before; `None` if it has another form.
    pub fn all_of(line: &str) -> Option<Vec<Self>> {
        const PLAIN: Term = Term { folds: [false; 2], negates: [false; 2], power: 1 };
        let (mut terms, mut term, mut stored) = (Vec::new(), PLAIN, None);
        for word in line.split_whitespace() {
            match (word, REFLECTIONS.iter().position(|known| *known == word)) {
                (_, Some(index)) => {
                    if term.power > 1 {
                        terms.push(std::mem::replace(&mut term, PLAIN));
                    }
                    let (part, is_fold) = (index % 2, index < 2);
                    term.folds[part] |= is_fold;
                    term.negates[part] = !is_fold && !term.negates[part];
                    // A product with a value from before a reflection is no power.
                    stored = None;
                }
                ("store", _) => stored = Some(term.power),
                ("sqr", _) => term.power *= 2,
                ("mul", _) => term.power += stored?,
                ("add", _) => terms.push(term),
                _ => return None,
            }
        }
        Some(terms)
    }
}
