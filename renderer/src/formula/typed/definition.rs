//! A typed formula as a whole, and what is true of it.

use serde::{Deserialize, Serialize};

use super::exact::cost_of;
use super::line_match::shape_of;
use super::node::{C, P, Z};
use super::parser::{Parameter, Parsed, parse};
use super::program::Program;
use super::tokens::mistake;
use crate::formula::shape::Shape;
use crate::number::BigComplex;
use crate::number::plain::{minus, norm};
use crate::sample::{CONVERGED_STEP, ESCAPE_RADIUS};
use crate::{Error, limits};

/// Any formula may have numbers of this width.
const LEAST_MOST_BITS: usize = 1024;
/// Stands for a measure that has overflowed.
const LARGEST_MEASURE: f64 = 1e300;

/// Two are equal if their texts are. A worker is sent the text.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Typed {
    /// As it was typed, on one line.
    pub text: String,
    pub step: Program,
    /// z₀ from c.
    pub start: Program,
    /// Whether the text states it.
    pub has_start: bool,
    /// What ends an orbit: leaving the escape radius, or a step that is tiny. At least one does.
    pub escapes: bool,
    pub converges: bool,
    /// About the highest power that one step can raise a small offset to.
    pub degree: u32,
    pub parameters: Vec<Parameter>,
}

pub(in crate::formula) enum Compiled {
    Line(Shape),
    Typed(Typed),
}

pub(in crate::formula) fn compile(text: &str) -> Result<Compiled, Error> {
    let most = limits::TYPED_LENGTH;
    if text.chars().nth(most).is_some() {
        return Err(mistake(&(most..most + 1), format!("a formula can have {most} characters at most")));
    }
    let Parsed { graph, step, start, escapes, converges, has_start, parameters } = parse(text)?;
    // Mistakes are placed in the text as it was typed, and parameters in the text that is kept.
    let one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if one_line != text && !parameters.is_empty() {
        return compile(&one_line);
    }
    let is_plain = !converges && parameters.is_empty() && graph.constant(start).is_some_and(BigComplex::is_zero);
    if let Some(shape) = shape_of(&graph, step).filter(|shape| is_plain && (2..=limits::DEGREE).contains(&shape.power))
    {
        return Ok(Compiled::Line(shape));
    }
    let [step, start] = [step, start].map(|output| Program::new(&graph, output));
    if !step.uses(Z) && !step.uses(P) {
        return Err(mistake(&(0..text.chars().count()), "a formula must use z, as z^2 + c does"));
    }
    let degree = step.degree();
    Ok(Compiled::Typed(Typed { text: one_line, degree, step, start, has_start, escapes, converges, parameters }))
}

impl Typed {
    /// Without c, as in Newton's method, a pixel can only be z₀.
    pub fn uses_c(&self) -> bool {
        self.step.uses(C) || self.start.uses(C)
    }

    /// The widest numbers in which one step, which cannot be cancelled, still takes only a moment.
    pub fn most_bits(&self) -> usize {
        let cost = |bits: usize| cost_of(self.step.nodes.iter().chain(&self.start.nodes), bits);
        let widths = std::iter::successors(Some(LEAST_MOST_BITS), |bits| Some(bits + bits / 8));
        widths.take_while(|&bits| cost(bits) <= limits::TYPED_STEP_COST).last().unwrap_or(LEAST_MOST_BITS)
    }

    pub fn is_analytic(&self) -> bool {
        self.step.is_analytic() && self.start.is_analytic()
    }

    pub fn is_symmetric(&self) -> bool {
        self.step.is_symmetric() && self.start.is_symmetric()
    }

    /// Whether the step from `p` to `z`, which has ended an orbit, did so by converging.
    #[inline(always)]
    pub fn has_converged(&self, z: [f64; 2], p: [f64; 2]) -> bool {
        self.converges && norm(minus(z, p)) <= 1.0 && !(self.escapes && norm(z) > ESCAPE_RADIUS * ESCAPE_RADIUS)
    }

    /// An orbit ends when a measure passes a threshold: |z|² for an escape, and 1 / |z − p|² for convergence. This gives
    /// the measure before the last step and after it, and the threshold, from the last point and the two before it.
    ///
    /// A count's fraction is where the threshold lies between those two on a scale of log log, on which a power takes even
    /// steps. So for any formula the count is continuous where the measure is.
    #[inline(always)]
    pub fn measures(&self, [z, p, before]: [[f64; 2]; 3]) -> [f64; 3] {
        let measures = if self.has_converged(z, p) {
            [norm(minus(p, before)).recip(), norm(minus(z, p)).recip(), CONVERGED_STEP.powi(-2)]
        } else {
            [norm(p), norm(z), ESCAPE_RADIUS * ESCAPE_RADIUS]
        };
        // A NaN becomes the largest too.
        measures.map(|measure| measure.min(LARGEST_MEASURE))
    }
}

impl PartialEq for Typed {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl From<Typed> for String {
    fn from(typed: Typed) -> Self {
        typed.text
    }
}

impl TryFrom<String> for Typed {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        if let Compiled::Typed(typed) = compile(&text)? { Ok(typed) } else { Err(Error::Message) }
    }
}
