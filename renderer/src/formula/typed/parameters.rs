//! The values after `where`, which a control or a tour can change. A change is made in the text, since that is the formula.

use super::definition::Typed;
use super::parser::Parameter;

/// The difference between two values is taken in so many bits, which is more than any text gives them.
const DIFFERENCE_BITS: usize = 1 << 14;

/// The parts that are not zero, each with its sign, as in ` + 0.3 - 0.4i`.
fn terms([re, im]: [f64; 2]) -> String {
    let term = |part: f64, unit: &str| {
        let digits =
            if (1e-6..1e9).contains(&part.abs()) { part.abs().to_string() } else { format!("{:e}", part.abs()) };
        if part == 0.0 { String::new() } else { format!(" {} {digits}{unit}", if part < 0.0 { '-' } else { '+' }) }
    };
    term(re, "") + &term(im, "i")
}

fn number_text(value: [f64; 2]) -> String {
    match terms(value).split_at_checked(" + ".len()) {
        Some((" - ", rest)) => format!("-{rest}"),
        Some((_, rest)) => rest.to_owned(),
        None => "0".to_owned(),
    }
}

impl Typed {
    /// Its text with other values, each made from the parameter's number and its present text.
    fn text_with(&self, mut new_value: impl FnMut(usize, String) -> String) -> String {
        let letters: Vec<char> = self.text.chars().collect();
        let (mut text, mut copied) = (String::new(), 0);
        for (index, Parameter { place, .. }) in self.parameters.iter().enumerate() {
            text.extend(&letters[copied..place.start]);
            text += &new_value(index, letters[place.clone()].iter().collect());
            copied = place.end;
        }
        text.extend(&letters[copied..]);
        text
    }

    pub fn text_with_parameter(&self, name: &str, value: [f64; 2]) -> String {
        self.text_with(|index, old| if self.parameters[index].name == name { number_text(value) } else { old })
    }

    /// Whether the two texts are the same apart from those values.
    pub fn differs_only_in_parameters(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|typed| typed.text_with(|_, _| String::new()));
        ours == theirs
    }

    /// For another that differs only in its values. The way is added to each value as a term, so that no digit is lost.
    pub fn text_towards(&self, other: &Self, share: f64) -> String {
        self.text_with(|index, old| {
            let way = other.parameters[index].value.minus(&self.parameters[index].value, DIFFERENCE_BITS);
            old + &terms(way.parts().map(|part| part.to_f64() * share))
        })
    }
}
