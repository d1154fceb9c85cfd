//! The words for a line's operations, which are Fraktaler 3's.

use super::expression::{Operation, Part};
use crate::Error;
use crate::error::quoted_part;

const WORDS: [(&str, Operation); 7] = [
    ("sqr", Operation::Square),
    ("store", Operation::Store),
    ("mul", Operation::Multiply),
    ("absx", Operation::Fold(Part::Re)),
    ("absy", Operation::Fold(Part::Im)),
    ("negx", Operation::Negate(Part::Re)),
    ("negy", Operation::Negate(Part::Im)),
];

/// `word` is in lower case.
pub(super) fn operation(word: &str) -> Result<Operation, Error> {
    if let Some((_, operation)) = WORDS.iter().find(|(known, _)| *known == word) {
        return Ok(*operation);
    }
    let angle = word.strip_prefix("rot{").and_then(|rest| rest.strip_suffix('}'));
    match angle.map(str::parse::<f64>) {
        Some(Ok(degrees)) if degrees.abs() <= 360.0 => Ok(turn(degrees as f32)),
        _ => Err(Error::FormulaWord(quoted_part(word))),
    }
}

pub(super) fn word(operation: Operation) -> String {
    match operation {
        Operation::Turn { degrees, .. } => format!("rot{{{degrees}}}"),
        _ => WORDS.iter().find(|(_, known)| *known == operation).map_or("", |(word, _)| word).to_owned(),
    }
}

/// Every rounding to f32 is part of the formula: a deep place of Fraktaler 3's lies only in the set of this factor.
fn turn(degrees: f32) -> Operation {
    let (sine, cosine) = f64::from(degrees * std::f32::consts::PI / 180.0).sin_cos();
    Operation::Turn { degrees, factor: [cosine as f32, sine as f32] }
}
