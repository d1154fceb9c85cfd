//! Proves that a whole view is inside the set, so that its reference need not run to the limit.

use super::stepper::Stepper;
use crate::number::{Wide, WideComplex};

/// A trial disc is this much wider than the view's image, so that an attracting cycle can shrink it.
const INFLATION: f64 = 4.0;
/// Rounded points further apart than the trial disc plus this are not compared in full.
const ROUNDING: f64 = 1e-14;

/// A disc about an earlier point of the orbit, which holds the view's image at that time.
struct Trial {
    state: Stepper,
    centre: [f64; 2],
    radius: Wide,
    image_radius: Wide,
}

/// Follows discs along the orbit. Once a trial disc maps into itself for every c in the view, nothing escapes.
pub(super) struct Trap {
    view_radius: Wide,
    image_radius: Wide,
    trial: Option<Trial>,
}

impl Trap {
    /// The first point is within `image_radius` of the orbit's, and c within `view_radius` of its c.
    pub fn new(view_radius: Wide, image_radius: Wide) -> Self {
        Self { view_radius, image_radius, trial: None }
    }

    /// Follows one step, which makes a disc's radius `grown` before c is added.
    #[inline]
    pub fn follow(&mut self, grown: impl Fn(Wide) -> Wide) {
        // A disc this large only grows, soon past any exponent.
        self.trial.take_if(|trial| trial.image_radius.exponent > 0);
        if self.image_radius.exponent <= 0 {
            self.image_radius = grown(self.image_radius) + self.view_radius;
        }
        if let Some(trial) = &mut self.trial {
            trial.image_radius = grown(trial.image_radius) + self.view_radius;
        }
    }

    /// Whether the proof holds, now that the orbit is at `z` after `turns` turns through the formula's lines.
    #[inline]
    pub fn closes(&mut self, turns: usize, z: WideComplex, state: &Stepper) -> bool {
        if self.image_radius.exponent > 0 {
            return false;
        }
        let centre = z.to_f64();
        if let Some(trial) = &self.trial {
            let near = (0..2).all(|part| (centre[part] - trial.centre[part]).abs() < trial.radius.to_f64() + ROUNDING);
            if near
                && trial.image_radius < trial.radius
                && state.minus(&trial.state).abs() + trial.image_radius < trial.radius
            {
                return true;
            }
        }
        if turns.is_power_of_two() {
            let radius = self.image_radius * INFLATION;
            self.trial = Some(Trial { state: state.clone(), centre, radius, image_radius: radius });
        }
        false
    }
}
