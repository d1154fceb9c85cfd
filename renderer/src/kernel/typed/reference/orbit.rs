//! The steps of one reference orbit, and the BLA steps along them.
//!
//! It grows by segments, each with a binary tree of BLA steps. Segments get longer as the orbit does, and end at its
//! deepest dips. So one period of a minibrot takes only a few steps, however far the orbit has been traced.

use super::bla::Bla;
use super::step::Step;
use crate::formula::typed::Flips;
use crate::number::{BigComplex, FloatExp};

/// Long BLA steps start at the multiples of this. Runs of single steps end there, so that pixels can skip again, or join.
pub(in crate::kernel::typed) const ALIGNMENT: usize = 16;
/// A segment is at most so many times as long as all before it.
const SEGMENT_GROWTH: usize = 3;
/// A pixel takes a link if its offset grows by less than this.
pub(in crate::kernel::typed) const MOST_GROWTH_BY_LINK: f64 = 16.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// That of a Julia set's centre. Only its first point can be linked to another orbit's.
    Centre,
    /// It starts beside another orbit, which had come too near a pole.
    BesidePole,
    Other,
}

/// A search for the critical point near the last step.
pub(super) struct Search {
    pub step: Step,
    pub guess: BigComplex,
    pub rounds: usize,
}

pub(super) struct Orbit {
    pub kind: Kind,
    /// Those of the segments that are complete.
    pub steps: Vec<Step>,
    segment: Vec<Step>,
    /// z and p for the next step, with its flips. `None` after a pole or an overflow.
    pub next: Option<([BigComplex; 2], Flips)>,
    /// An earlier z and p to find cycles by, with their index.
    pub saved: Option<(usize, [BigComplex; 2])>,
    /// The steps since then, as one.
    pub since_saved: Option<Bla>,
    pub critical_points: Vec<BigComplex>,
    pub search: Option<Search>,
    /// The least gap of a link that has ended a segment.
    least_gap: FloatExp,
}

impl Orbit {
    pub fn new(kind: Kind, state: [BigComplex; 2], flips: Flips) -> Self {
        Self {
            kind,
            steps: Vec::new(),
            segment: Vec::new(),
            next: Some((state, flips)),
            saved: None,
            since_saved: None,
            critical_points: Vec::new(),
            search: None,
            least_gap: FloatExp::ONE,
        }
    }

    /// With the steps that pixels cannot take yet.
    pub fn len(&self) -> usize {
        self.steps.len() + self.segment.len()
    }

    pub fn push(&mut self, mut step: Step, uses_p: bool, largest_d: FloatExp) {
        let mut stands_alone = false;
        if let Some(link) = &step.link {
            // No pixel may skip a link that it would take.
            let gap = if link.is_forced {
                FloatExp::ZERO
            } else {
                link.gap(uses_p) / FloatExp::from(MOST_GROWTH_BY_LINK + 1.0)
            };
            step.skips.iter_mut().for_each(|single| single.radius = single.radius.min(gap));
            stands_alone = gap * MOST_GROWTH_BY_LINK < self.least_gap;
            self.least_gap = if stands_alone { gap } else { self.least_gap };
        }
        if stands_alone || step.skips.is_empty() {
            self.end_segment(uses_p, largest_d);
            return self.steps.push(step);
        }
        self.segment.push(step);
        let is_long_enough =
            !self.steps.len().is_multiple_of(ALIGNMENT) || self.segment.len() >= SEGMENT_GROWTH * self.steps.len();
        if is_long_enough && self.len().is_multiple_of(ALIGNMENT) {
            self.end_segment(uses_p, largest_d);
        }
    }

    /// Merges neighbours again and again. At each level, a step's last BLA step covers all up to the next one's.
    pub fn end_segment(&mut self, uses_p: bool, largest_d: FloatExp) {
        let mut span = 1;
        while span < self.segment.len() {
            for first in (0..self.segment.len() - span).step_by(2 * span) {
                let longest = |index: usize| -> &Bla { self.segment[index].skips.last().expect("each has its own") };
                debug_assert_eq!(longest(first).length, span);
                let merged = longest(first).then(longest(first + span), uses_p, largest_d);
                self.segment[first].skips.push(merged);
            }
            span *= 2;
        }
        for step in &mut self.segment {
            step.skips.retain(|skip| skip.radius > FloatExp::ZERO);
            step.skips.shrink_to_fit();
        }
        self.steps.append(&mut self.segment);
    }
}
