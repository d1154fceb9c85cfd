//! Now and then, the direct kernel tries to prove its slowest pixels inside, which is quicker than waiting for them to settle.

use std::sync::OnceLock;

use super::newton::NewtonProof;
use crate::fuel::Fuel;
use crate::interior::julia::region::TrappingRegion;
use crate::kernel::lanes::{DIRECT_COLUMNS, Lanes, VALUE};
use crate::reference::anchor::Anchor;
use crate::{Formula, Sample, SimdLevel};

/// Pixels are tried after so many steps, and again each time that has grown by the factor.
const FIRST_ATTEMPT: f64 = 250.0;
const ATTEMPT_FACTOR: f64 = 4.0;
/// Work per pixel for each step of a region's period, and for its test, in units of fuel.
const COST_PER_STEP: usize = 30;
const COST_OF_TEST: usize = 100;
/// A region is tried only once the steps so far have cost so many times as much.
const STEPS_PER_COST: usize = 2;

pub(crate) enum Proof {
    Newton(Box<NewtonProof>),
    /// The region is sought when the first pixel needs it.
    Julia {
        formula: Formula,
        c: [f64; 2],
        closeness: f64,
        region: OnceLock<Option<TrappingRegion>>,
    },
}

impl Proof {
    /// `None` if this view can have none. An orbit that comes back within `closeness` counts as settled.
    pub fn for_view(view: &Anchor, is_perturbed: bool, closeness: f64) -> Option<Self> {
        let formula = &view.fractal.formula;
        match view.fractal.plain_constant() {
            Some(_) if !formula.is_analytic() => None,
            Some(c) => Some(Self::Julia { formula: formula.clone(), c, closeness, region: OnceLock::new() }),
            // There f64 does not hold c to within a pixel.
            None if is_perturbed => None,
            None => NewtonProof::new(view, closeness).map(Box::new).map(Self::Newton),
        }
    }

    /// Whether an attempt is due between these two counts of steps.
    pub fn is_due(before: f64, after: f64) -> bool {
        let mut attempt = FIRST_ATTEMPT;
        while attempt <= before {
            attempt *= ATTEMPT_FACTOR;
        }
        attempt <= after
    }

    /// Tries the first `untried` pixels from the back, which have taken so many steps, until none is left or the fuel ends.
    /// Those that it can prove are taken out.
    pub fn settle(
        &self,
        simd_level: SimdLevel,
        steps_done: f64,
        (pixels, untried): (&mut Lanes, &mut usize),
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) {
        let (region, closeness) = match self {
            Self::Newton(proof) => return proof.settle(simd_level, steps_done, (pixels, untried), samples, fuel),
            Self::Julia { formula, c, closeness, region } => {
                (region.get_or_init(|| TrappingRegion::of(formula, *c)), closeness)
            }
        };
        let count = std::mem::take(untried);
        let Some(region) = region else { return };
        let cost = COST_OF_TEST + COST_PER_STEP * (region.period as usize - 1);
        if steps_done < (STEPS_PER_COST * cost) as f64 {
            return;
        }
        let sample = Sample::proven(region.period, region.multiplier, *closeness);
        for at in (0..count).rev() {
            if region.catches([VALUE, VALUE + 1].map(|column| pixels.column(column)[at])) {
                samples[pixels.id(at)] = sample;
                pixels.swap_remove(DIRECT_COLUMNS, at);
            }
        }
        fuel.burn(count * cost);
    }
}
