//! The operations that a line is made of, and their words, which are Fraktaler 3's.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::quoted_part;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Part {
    Re,
    Im,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Operation {
    Square,
    Store,
    /// By the stored value.
    Multiply,
    /// Takes the absolute value of a part.
    Fold(Part),
    Negate(Part),
    /// Multiplies by `factor`, which is near the unit number of this angle.
    Turn {
        degrees: f32,
        factor: [f32; 2],
    },
}

const WORDS: [(&str, Operation); 7] = [
    ("sqr", Operation::Square),
    ("store", Operation::Store),
    ("mul", Operation::Multiply),
    ("absx", Operation::Fold(Part::Re)),
    ("absy", Operation::Fold(Part::Im)),
    ("negx", Operation::Negate(Part::Re)),
    ("negy", Operation::Negate(Part::Im)),
];

impl Operation {
    /// `word` is in lower case.
    pub(super) fn parse(word: &str) -> Result<Self, Error> {
        let angle = word.strip_prefix("rot{").and_then(|rest| rest.strip_suffix('}'));
        let degrees = angle.and_then(|angle| angle.parse::<f64>().ok()).filter(|degrees| degrees.abs() <= 360.0);
        let known = WORDS.iter().find(|(known, _)| *known == word).map(|(_, operation)| *operation);
        let turn = degrees.map(|degrees| Self::turn(degrees as f32));
        known.or(turn).ok_or_else(|| Error::FormulaWord(quoted_part(word)))
    }

    pub(super) fn is_reflection(&self) -> bool {
        matches!(self, Self::Fold(_) | Self::Negate(_))
    }

    /// Every rounding to f32 is part of the formula: a deep place of Fraktaler 3's lies only in the set of this factor.
    fn turn(degrees: f32) -> Self {
        let (sine, cosine) = f64::from(degrees * std::f32::consts::PI / 180.0).sin_cos();
        Self::Turn { degrees, factor: [cosine as f32, sine as f32] }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Turn { degrees, .. } => write!(formatter, "rot{{{degrees}}}"),
            _ => formatter.write_str(WORDS.iter().find(|(_, known)| known == self).map_or("", |(word, _)| word)),
        }
    }
}
