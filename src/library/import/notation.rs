//! Puts other programs' formulas into our ordinary notation, where no line of operations can state them.

use anyhow::Result;
use deepbrot_renderer::{Error, Formula};

use super::opened::other_formula;
use super::terms::Term;

pub const MAGNET_1: &str = "((z^2 + c - 1)/(2z + c - 2))^2";
pub const MAGNET_2: &str = "((z^3 + 3(c-1)z + (c-1)(c-2))/(3z^2 + 3(c-2)z + (c-1)(c-2) + 1))^2";

/// Beyond so many doublings of the zoom, the last bits of a float show in the picture.
const DOUBLINGS_TO_LAST_BITS: f64 = 36.0;

/// How to write the numbers that a program keeps as floats.
#[derive(Clone, Copy, PartialEq)]
pub enum Digits {
    /// The fewest that tell the float, as in 0.1.
    Short,
    /// All those of its binary value.
    Exact,
}

impl Digits {
    pub fn for_depth(log2_zoom: f64) -> Self {
        if log2_zoom > DOUBLINGS_TO_LAST_BITS { Self::Exact } else { Self::Short }
    }

    fn real(self, value: f64) -> String {
        match self {
            Self::Short => value.to_string(),
            Self::Exact => format!("{value:.1074}").trim_end_matches('0').trim_end_matches('.').to_owned(),
        }
    }

    /// Such as `-2` or `0.3 - 0.4i`.
    pub fn complex(self, [re, im]: [f64; 2]) -> String {
        let (real, sign) = (self.real(re + 0.0), if im < 0.0 { '-' } else { '+' });
        if im == 0.0 { real } else { format!("{real} {sign} {}i", self.real(im.abs())) }
    }
}

pub fn has_name(text: &str, name: &str) -> bool {
    text.split(|letter: char| !letter.is_ascii_alphabetic()).any(|word| word == name)
}

/// In brackets, unless it is one name or number.
pub fn operand(text: &str) -> String {
    if text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '.') {
        text.to_owned()
    } else {
        format!("({text})")
    }
}

/// A term of this expression.
pub fn term(term: Term, of: &str) -> String {
    let part =
        |name: &str, index: usize| if term.folds[index] { format!("|{name}({of})|") } else { format!("{name}({of})") };
    let base = match (term.folds, term.negates) {
        ([false, false], [false, false]) => operand(of),
        ([false, false], [false, true]) => format!("conj({of})"),
        (_, [negx, negy]) => {
            format!(
                "({}{} {} i*{})",
                if negx { "-" } else { "" },
                part("re", 0),
                if negy { '-' } else { '+' },
                part("im", 1)
            )
        }
    };
    if term.power == 1 { base } else { format!("{base}^{}", term.power) }
}

/// A mistake in the text, or a limit that it passes, makes it a formula that we cannot draw.
pub fn formula(text: &str) -> Result<Formula> {
    text.parse().map_err(|error| match error {
        Error::FormulaText { problem, .. } => other_formula(format!("one in which {problem}")),
        other => other_formula(format!("one that is not understood ({other})")),
    })
}

/// The same formula from another z₀ than 0.
pub fn starting_from(plain: &Formula, start: &str) -> Result<Formula> {
    let step = match &plain.to_lines()[..] {
        [text] if plain.is_typed() => Some(text.clone()),
        // Each fold names its operand twice, so the text would double with every term.
        [line] => Term::all_of(line)
            .filter(|terms| terms.len() <= 4)
            .map(|terms| terms.into_iter().fold("z".to_owned(), |of, it| term(it, &of)) + " + c"),
        _ => None,
    };
    formula(&format!("{} from {start}", step.ok_or_else(|| other_formula("a hybrid with a seed other than zero"))?))
}

/// A polynomial's set is the same at any large radius, but that of another formula need not be.
pub fn notice_of_thresholds(formula: &Formula) -> Option<String> {
    let text = "Orbits end at Deepbrot's thresholds, not at the file's bailout, so this formula's picture may differ.";
    formula.is_typed().then(|| text.to_owned())
}
