//! A user's formula of XaoS, in our notation.
//!
//! It has functions that we lack, with `;` between their arguments. And its products without a sign rank like any other, so
//! that `1/2z` is z/2. They are given their signs.

use anyhow::{Result, ensure};
use deepbrot_renderer::limits;

use crate::library::import::opened::other_formula;
use crate::library::text;

/// Each with our text for it, in which A and B are its arguments. A bracket is a function without a name.
const FUNCTIONS: [(&str, &str); 24] = [
    ("", "(A)"),
    ("sin", "sin(A)"),
    ("cos", "cos(A)"),
    ("tan", "tan(A)"),
    ("cot", "(1/tan(A))"),
    ("sinh", "sinh(A)"),
    ("cosh", "cosh(A)"),
    ("tanh", "tanh(A)"),
    ("coth", "(1/tanh(A))"),
    ("exp", "exp(A)"),
    ("log", "log(A)"),
    ("log2", "(log(A)/log(2))"),
    ("log10", "(log(A)/log(10))"),
    ("logn", "(log(B)/log(A))"),
    ("logcn", "(log(B)/log(A))"),
    ("pow", "((A)^(B))"),
    ("powi", "((A)^(B))"),
    ("powdc", "((A)^(B))"),
    ("powd", "((A)^re(B))"),
    ("sqrt", "sqrt(A)"),
    ("abs", "abs(A)"),
    ("rabs", "abs(re(A))"),
    ("re", "re(A)"),
    ("im", "im(A)"),
];

/// A bracket that is still open.
struct Call {
    pattern: &'static str,
    arguments: Vec<String>,
    /// The expression up to it.
    before: String,
}

/// The number, the word or the sign that a text starts with.
fn first_token(text: &str) -> &str {
    let length = match text.chars().next() {
        Some('0'..='9' | '.') => text.find(|letter: char| !letter.is_ascii_digit() && letter != '.'),
        Some('a'..='z') => text.find(|letter: char| !letter.is_ascii_alphanumeric()),
        sign => sign.map(char::len_utf8),
    };
    &text[..length.unwrap_or(text.len())]
}

/// For a text in lower case and without spaces. Other mistakes are left to our own parser.
pub fn translated(theirs: &str) -> Result<String> {
    let refusal = || other_formula(text::excerpt(theirs));
    ensure!(theirs.len() <= limits::TYPED_LENGTH, refusal());
    let (mut rest, mut ours, mut calls) = (theirs, String::new(), Vec::<Call>::new());
    while !rest.is_empty() {
        let token = first_token(rest);
        rest = &rest[token.len()..];
        let is_in_operand = |letter: char| letter.is_ascii_alphanumeric() || letter == '.';
        if token.starts_with(|first| is_in_operand(first) || first == '(')
            && ours.ends_with(|last| is_in_operand(last) || last == ')')
        {
            ours.push('*');
        }
        match token {
            ";" => calls.last_mut().ok_or_else(refusal)?.arguments.push(std::mem::take(&mut ours)),
            ")" => {
                let Call { pattern, mut arguments, before } = calls.pop().ok_or_else(refusal)?;
                arguments.push(ours);
                ensure!(arguments.len() == pattern.matches(['A', 'B']).count(), refusal());
                ours = before
                    + &arguments
                        .iter()
                        .zip(['A', 'B'])
                        .fold(pattern.to_owned(), |text, (it, name)| text.replace(name, it));
            }
            "z" | "c" | "p" | "i" | "e" | "pi" | "+" | "-" | "*" | "/" | "^" => ours += token,
            _ if token.parse::<f64>().is_ok() => ours += token,
            _ => {
                let name = token.trim_end_matches('(');
                if !name.is_empty() {
                    rest = rest.strip_prefix('(').ok_or_else(refusal)?;
                }
                let (_, pattern) = FUNCTIONS.iter().find(|(known, _)| *known == name).ok_or_else(refusal)?;
                calls.push(Call { pattern, arguments: Vec::new(), before: std::mem::take(&mut ours) });
            }
        }
    }
    ensure!(calls.is_empty(), refusal());
    Ok(ours)
}
