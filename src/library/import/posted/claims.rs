//! Finds what prose says about a place: each label with its value, and each complex number.

use super::tokens::{self, Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Real,
    Imaginary,
    Zoom,
    /// Half the picture's height.
    Radius,
    Height,
    Limit,
    Rotation,
    Power,
    Formula,
    JuliaReal,
    JuliaImaginary,
}

/// Each role's own labels, and those that prose also uses for other things.
const LABELS: [(Role, &str, &str); 9] = [
    (Role::Real, "re real cx cr xcenter centerx centrex", "x"),
    (Role::Imaginary, "im imag imaginary img cy ci ycenter centery centrey", "y"),
    (Role::Zoom, "zoom magnification mag magn", "depth"),
    (Role::Radius, "radius", "r"),
    (Role::Height, "diameter", "size"),
    (Role::Limit, "iterations iteration iter iters maxiter maxiterations maxit", "limit"),
    (Role::Rotation, "rotation rotate", "angle"),
    (Role::Power, "power", "exponent"),
    (Role::Formula, "formula", "fractal"),
];
/// Words before a pair of numbers that is the centre.
const CENTRES: &str = "center centre location coordinates coords position point c";
/// What may stand between a label and its value.
const FILLERS: &str = "part level factor depth limit count max coordinate coord value axis number center centre set \
    seed constant parameter c of is at about ( ) [ ] \" ' “ ” * _ . ` | ~";
const MOST_FILLERS: usize = 8;
/// Before one of these, a label means something else, as in "escape radius".
const OTHER_MEANINGS: &str = "escape bailout min minimum image file frame video window";
const MULTIPLES: [(&str, u32); 4] = [("thousand", 3), ("million", 6), ("billion", 9), ("trillion", 12)];

pub struct Claim {
    pub role: Role,
    /// With its colon, if it has one.
    pub label: String,
    /// `None` where a label and a colon lead to no number.
    pub value: Option<String>,
    pub line: usize,
    /// Whether a colon or an equals sign ties it to its value, and whether the label is the role's own.
    pub strength: (bool, bool),
    /// The line of a number that follows the value and belongs to nothing.
    pub stray: Option<usize>,
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

struct Prose(Vec<Token>);

impl Prose {
    fn text(&self, at: usize) -> &str {
        self.0.get(at).map_or("", |token| &token.text)
    }

    fn number(&self, at: usize) -> Option<&str> {
        self.0.get(at).filter(|token| token.kind == Kind::Number).map(|token| token.text.as_str())
    }

    fn share_a_line(&self, at: usize) -> bool {
        self.0.get(at..at + 2).is_some_and(|pair| pair[0].line == pair[1].line)
    }

    /// Where a label's value would stand, and the sign that leads to it.
    fn after_label(&self, label: usize) -> (usize, Option<&str>) {
        let (mut at, mut sign) = (label + 1, None);
        while at <= label + MOST_FILLERS {
            match self.text(at) {
                text @ (":" | "=" | "≈" | "：") => sign = Some(text),
                text if is_in(FILLERS, text) && (sign.is_none() || self.0[at].kind == Kind::Mark) => {}
                _ => break,
            }
            at += 1;
        }
        (at, sign)
    }

    /// A number, with the "million" that may follow it.
    fn quantity(&self, at: usize, role: Role) -> Option<String> {
        let short = [('k', 3), ('m', 6)].into_iter().find_map(|(unit, power)| {
            let digits = self.text(at).strip_suffix(unit).filter(|digits| digits.parse::<f64>().is_ok())?;
            (role == Role::Limit).then(|| format!("{digits}e{power}"))
        });
        let multiple = MULTIPLES.into_iter().find(|(word, _)| *word == self.text(at + 1));
        short.or_else(|| {
            Some(self.number(at)?.to_owned() + &multiple.map(|(_, power)| format!("e{power}")).unwrap_or_default())
        })
    }

    /// `a + bi` or `a - i b`, and where it ends. With `may_be_pair`, also `a, b`.
    fn complex(&self, at: usize, may_be_pair: bool) -> Option<([String; 2], usize)> {
        let (real, joint) = (self.number(at)?.to_owned(), self.text(at + 1));
        let is_unit = |at: usize| ["i", "j"].contains(&self.text(at));
        let past = |at: usize, mark: &str| at + usize::from(self.text(at) == mark);
        let second = at + 1 + usize::from(["+", "-", ",", ";"].contains(&joint));
        if is_unit(second) && ["+", "-"].contains(&joint) {
            let part = past(second + 1, "*");
            return Some(([real, joint.replace('+', "") + self.number(part)?], part + 1));
        }
        let (parts, unit) = ([real, self.number(second).filter(|_| joint != "-")?.to_owned()], past(second + 1, "*"));
        let is_pair = may_be_pair || self.text(past(second + 1, ")")) == "@";
        if is_unit(unit) { Some((parts, unit + 1)) } else { is_pair.then_some((parts, second + 1)) }
    }

    fn claim(&self, role: Role, at: usize, value: Option<String>, strength: (bool, bool)) -> Claim {
        Claim { role, label: self.text(at).to_owned(), value, line: self.0[at].line, strength, stray: None }
    }

    /// Adds what the complex number that starts or is announced at `at` says, and returns where it ends.
    fn add_complex(&self, at: usize, claims: &mut Vec<Claim>) -> Option<usize> {
        let is_julia = self.text(at) == "julia";
        let is_announced = is_julia || is_in(CENTRES, self.text(at));
        let (start, sign) = if is_announced { self.after_label(at) } else { (at, None) };
        let is_bracketed = start > 0 && self.text(start - 1) == "(" && self.text(start).contains('.');
        let (parts, end) = self.complex(start, is_announced || is_bracketed)?;
        let roles = if is_julia { [Role::JuliaReal, Role::JuliaImaginary] } else { [Role::Real, Role::Imaginary] };
        let sign_of_radius = end + usize::from(self.text(end) == ")");
        let has_radius = self.text(sign_of_radius) == "@";
        let strength = (sign.is_some() || has_radius, true);
        claims.extend(roles.into_iter().zip(parts).map(|(role, part)| self.claim(role, at, Some(part), strength)));
        let radius = self.number(sign_of_radius + 1).filter(|_| has_radius).map(str::to_owned);
        claims.extend(radius.map(|radius| self.claim(Role::Radius, sign_of_radius, Some(radius), strength)));
        Some(end)
    }

    fn labelled(&self, at: usize) -> Option<Claim> {
        let word = self.text(at);
        let (role, own, _) = LABELS.into_iter().find(|(_, own, shared)| is_in(own, word) || is_in(shared, word))?;
        let before = at.checked_sub(1).filter(|&before| self.share_a_line(before));
        if before.is_some_and(|before| is_in(OTHER_MEANINGS, self.text(before))) {
            return None;
        }
        let (start, sign) = self.after_label(at);
        let value = if role == Role::Formula {
            let rest = self.0.get(start..)?.iter().take(MOST_FILLERS).take_while(|token| token.line == self.0[at].line);
            Some(rest.map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")).filter(|_| sign.is_some())
        } else if sign.is_some() {
            self.quantity(start, role)
        } else {
            let leading = || self.quantity(before?, role).filter(|_| role == Role::Limit);
            self.quantity(start, role).filter(|_| self.share_a_line(start - 1)).or_else(leading)
        };
        let next = start + 1 + usize::from(self.text(start + 1) == ",");
        let is_stray = value.is_some() && sign.is_some() && self.number(next).is_some() && !self.share_a_line(next);
        let stray = is_stray.then(|| self.0[next].line);
        let claim = self.claim(role, at, value, (sign.is_some(), is_in(own, word)));
        let label = format!("{word}{}", sign.unwrap_or_default());
        (claim.value.is_some() || claim.strength == (true, true)).then_some(Claim { label, stray, ..claim })
    }
}

pub fn find(text: &str) -> Vec<Claim> {
    let (prose, mut claims, mut at) = (Prose(tokens::split(text)), Vec::new(), 0);
    while at < prose.0.len() {
        at = prose.add_complex(at, &mut claims).unwrap_or_else(|| {
            claims.extend(prose.labelled(at));
            at + 1
        });
    }
    claims
}
