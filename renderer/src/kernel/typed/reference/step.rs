//! What pixels need of one step of a reference orbit.

use super::bla::Bla;
use super::critical::Polynomial;
use super::values::Values;
use crate::formula::typed::{Flips, Threshold};
use crate::number::{BigComplex, ComplexExp, FloatExp};

/// The largest part of the offsets of z and p, or of z alone.
#[inline(always)]
pub(in crate::kernel::typed) fn size([z, p]: [ComplexExp; 2], uses_p: bool) -> FloatExp {
    if uses_p { z.max_norm().max(p.max_norm()) } else { z.max_norm() }
}

/// The start of a step of an orbit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::kernel::typed) struct Place {
    pub orbit: usize,
    pub index: usize,
}

/// Another place with nearly the same point, which pixels can be rebased to.
#[derive(Clone, Copy)]
pub(in crate::kernel::typed) struct Link {
    pub target: Place,
    /// This z and p, less the target's.
    pub gaps: [ComplexExp; 2],
    /// Whether the gap is below the reference's own precision, so that every pixel can go.
    pub is_forced: bool,
}

pub(in crate::kernel::typed) struct Step {
    /// z and p in full, for a fork.
    pub(super) state: [BigComplex; 2],
    pub(super) flips: Flips,
    /// `None` at a pole or an overflow.
    pub values: Option<Values>,
    /// Where the terms of an offset cancel: a bound on what they multiply it by.
    pub cancelling_gain: Option<FloatExp>,
    /// The step as a whole, if they cancel and it is analytic.
    pub polynomial: Option<Box<Polynomial>>,
    /// Present if the step all but ends the orbit, or only just does.
    pub near_threshold: Option<Box<Threshold>>,
    pub link: Option<Box<Link>>,
    /// Whether it can shrink an offset by much, so that pixels may skip again after it.
    pub is_dip: bool,
    /// Those that start here, from the shortest to the longest.
    pub skips: Vec<Bla>,
}

impl Link {
    pub(super) fn gap(&self, uses_p: bool) -> FloatExp {
        size(self.gaps, uses_p)
    }
}

impl Step {
    pub(super) fn without_values(state: [BigComplex; 2], flips: Flips) -> Self {
        Self {
            state,
            flips,
            values: None,
            cancelling_gain: None,
            polynomial: None,
            near_threshold: None,
            link: None,
            is_dip: true,
            skips: Vec::new(),
        }
    }

    pub fn z(&self) -> ComplexExp {
        self.values.as_ref().map_or_else(|| self.state[0].to_floatexp(), |values| values.of_nodes[0])
    }
}
