//! Kalles Fraktaler's `HybridFormula`.
//!
//! Its text is `LOOP/STANZA/…`, where LOOP is the stanza that follows the last. A stanza, `REPEATS|PAIR|…`, is one
//! step: it applies its pairs in turn and adds c. A pair, `OPERAND;OPERAND;MODE`, adds, subtracts, multiplies or
//! divides two operands. Each of those is `absx,absy,negx,negy,power,re,im`: a term, times a complex factor.
//!
//! A hybrid becomes lines of operations if it can. If not, one of a single stanza becomes a typed formula.

use anyhow::{Context, Result, bail, ensure};
use deepbrot_renderer::{Formula, limits};

use crate::library::import::notation::{self, Digits};
use crate::library::import::opened::{is_other_formula, other_formula};
use crate::library::import::terms::{Term, power_words, whole_power};
use crate::library::{number, text};

/// What its hybrid editor holds.
const MOST_STANZAS: usize = 4;
const MOST_PAIRS: usize = 2;
const NO_OPERAND: &str = "0,0,0,0,0,0,0";

struct Operand {
    flags: [bool; 4],
    power: f64,
    factor: [f64; 2],
}

impl Operand {
    fn parse(text: &str) -> Result<Self> {
        let numbers = text.split(',').take(8).map(number::float).collect::<Result<Vec<_>>>()?;
        let [absx, absy, negx, negy, power, re, im] = numbers[..] else {
            bail!("expected seven numbers, found {}", text::excerpt(text))
        };
        Ok(Self { flags: [absx, absy, negx, negy].map(|flag| flag != 0.0), power, factor: [re, im] })
    }

    /// The term, and whether the factor negates it.
    fn term(&self) -> Result<(Term, bool)> {
        let ([re, im], [absx, absy, negx, negy]) = (self.factor, self.flags);
        ensure!(re.abs() == 1.0 && im == 0.0, other_formula(format!("a hybrid with the factor {re}{im:+}i")));
        Ok((Term { folds: [absx, absy], negates: [negx, negy], power: whole_power(self.power)? }, re < 0.0))
    }

    /// Applied to this expression.
    fn notation(&self, of: &str, digits: Digits) -> Result<String> {
        let (factor, [absx, absy, negx, negy]) = (notation::operand(&digits.complex(self.factor)), self.flags);
        if self.power == 0.0 {
            return Ok(factor);
        }
        let term =
            notation::term(Term { folds: [absx, absy], negates: [negx, negy], power: whole_power(self.power)? }, of);
        Ok(if self.factor == [1.0, 0.0] { term } else { format!("{factor}*{term}") })
    }
}

/// The operations for one term times another, if one stored value is enough for them.
///
/// The first is stored before its power is taken, and the second is folded from it and can only be squared.
/// A factor that the powers share is applied last.
fn product(first: Term, second: Term) -> Option<String> {
    if first.flags() == second.flags() {
        return Some(Term { power: first.power.saturating_add(second.power), ..first }.words());
    }
    let can_follow = (0..2).all(|part| second.folds[part] || !first.folds[part]);
    let shared = second.power >> second.power.trailing_zeros();
    let products = first.power / shared;
    if !can_follow || products * shared != first.power || products as usize > limits::FORMULA_LINES {
        return None;
    }
    // Both powers may have factors of two in common as well.
    let twos = products.trailing_zeros().min(second.power.trailing_zeros());
    let words = [
        first.reflection_words(),
        "store".to_owned(),
        Term { folds: [false; 2], ..first }.reflection_words(),
        second.reflection_words(),
        "sqr ".repeat((second.power.trailing_zeros() - twos) as usize),
        "mul ".repeat((products >> twos) as usize),
        power_words(shared << twos),
    ];
    Some(words.join(" "))
}

/// Its operands and its mode.
fn pair(text: &str) -> Result<(Operand, Operand, &str)> {
    let [one, two, mode] = text.splitn(4, ';').collect::<Vec<_>>()[..] else {
        bail!("expected two operands and a mode, found {}", text::excerpt(text))
    };
    Ok((Operand::parse(one)?, Operand::parse(two)?, mode))
}

fn pair_words(text: &str) -> Result<String> {
    let (one, two, mode) = pair(text)?;
    let (words, is_negated) = match mode {
        "0" | "1" if two.factor == [0.0; 2] => one.term().map(|(term, is_negated)| (term.words(), is_negated))?,
        "0" | "1" => bail!(other_formula("a hybrid with a sum of two terms")),
        "2" => {
            let ((one, one_negated), (two, two_negated)) = (one.term()?, two.term()?);
            let name =
                || format!("a hybrid with a product of differently folded powers, {} and {}", one.power, two.power);
            let words = product(one, two).or_else(|| product(two, one));
            (words.ok_or_else(|| other_formula(name()))?, one_negated != two_negated)
        }
        "3" => bail!(other_formula("a hybrid with a quotient")),
        _ => bail!("{} is not a mode from 0 to 3", text::excerpt(mode)),
    };
    Ok(if is_negated { words + " negx negy" } else { words })
}

/// A pair applied to this expression.
fn pair_notation(text: &str, of: &str, digits: Digits) -> Result<String> {
    let (one, two, mode) = pair(text)?;
    let (first, second) = (one.notation(of, digits)?, two.notation(of, digits)?);
    Ok(match mode {
        "0" | "1" if two.factor == [0.0; 2] => first,
        "0" => format!("{first} + {second}"),
        "1" => format!("{first} - {second}"),
        "2" => format!("{first}*{second}"),
        "3" => format!("{first}/({second})"),
        _ => bail!("{} is not a mode from 0 to 3", text::excerpt(mode)),
    })
}

fn typed(pairs: &str, digits: Digits) -> Result<Formula> {
    // Each pair names its operand up to four times.
    ensure!(
        pairs.split('|').count() <= MOST_PAIRS,
        other_formula(format!("a hybrid with over {MOST_PAIRS} pairs in a step"))
    );
    let step = pairs.split('|').try_fold("z".to_owned(), |of, pair| pair_notation(pair, &of, digits))?;
    notation::formula(&format!("{step} + c"))
}

/// How often the step is repeated, and its line.
fn stanza(text: &str) -> Result<(usize, String)> {
    let (repeats, pairs) = text.split_once('|').with_context(|| format!("{} has no step", text::excerpt(text)))?;
    let count = repeats.parse().ok().filter(|&count| count > 0);
    let count = count.with_context(|| format!("{} is not a count of repeats", text::excerpt(repeats)))?;
    Ok((count, pairs.split('|').map(pair_words).collect::<Result<Vec<_>>>()?.join(" ") + " add"))
}

pub fn read(text: &str, digits: Digits) -> Result<Formula> {
    let text = text.replace(char::is_whitespace, "");
    let (first_of_loop, stanzas) = text.split_once('/').context("expected a hybrid that starts like 0/1|")?;
    ensure!(first_of_loop == "0", other_formula("a hybrid that loops back to a later step than its first"));
    if let Some((_, pairs)) = stanzas.split_once('|').filter(|_| !stanzas.contains('/')) {
        return match stanza(stanzas) {
            Err(error) if is_other_formula(&error) => typed(pairs, digits),
            line => Ok(line?.1.parse()?),
        };
    }
    // One more than the limit is enough to be refused.
    let most = limits::FORMULA_LINES + 1;
    let stanzas = stanzas.split('/').take(most).map(stanza).collect::<Result<Vec<_>>>()?;
    let lines = stanzas.iter().flat_map(|(repeats, line)| std::iter::repeat_n(line.as_str(), *repeats));
    Ok(lines.take(most).collect::<Vec<_>>().join(";").parse()?)
}

/// `None` for a formula that it cannot state.
pub fn write(formula: &Formula) -> Option<String> {
    if formula.is_typed() {
        return None;
    }
    let written = |term: &Term| {
        let [absx, absy, negx, negy] = term.flags().map(u8::from);
        format!("|{absx},{absy},{negx},{negy},{},1,0;{NO_OPERAND};0", term.power)
    };
    let stanza = |same: &[String]| {
        let terms = Term::all_of(&same[0]).filter(|terms| terms.len() <= MOST_PAIRS)?;
        Some(format!("{}{}", same.len(), terms.iter().map(written).collect::<String>()))
    };
    let stanzas = formula.to_lines().chunk_by(PartialEq::eq).map(stanza).collect::<Option<Vec<_>>>()?;
    (stanzas.len() <= MOST_STANZAS).then(|| format!("0/{}", stanzas.join("/")))
}
