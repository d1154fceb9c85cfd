//! A finished reference for z² + c, and the errors that it allows.

use serde::{Deserialize, Serialize};

use super::{Anchor, Ending, PeriodMap, Stage, Validity};

/// Error allowed to each approximation, in pixels. Several add up to under a thousandth.
const PIXEL_TOLERANCE: f64 = 1.0 / 16384.0;
/// Offsets below this stay perturbed: the direct kernel could lose them in one close pass by zero.
pub(super) const LEAST_HANDOVER: f64 = 1.0 / 1024.0;
/// An offset this large is escaping, whatever the reference.
pub(super) const MOST_HANDOVER: f64 = 4.0;

/// A reference orbit with its skip table.
#[derive(Serialize, Deserialize)]
pub(crate) struct Reference {
    pub validity: Validity,
    pub points: Vec<[f64; 2]>,
    /// Indices at which plain perturbation tests its pixels, from 0 to the last point.
    pub checkpoints: Vec<u32>,
    /// From the finest to one that spans the orbit in a single segment.
    pub stages: Vec<Stage>,
    /// Present if the orbit is the period of a shallow minibrot, and the view is near enough to it.
    pub period: Option<PeriodMap>,
    pub(super) sensitivity: f64,
}

/// The relative error allowed in offsets of up to `pixels` pixels.
pub(super) fn tolerance(pixels: f64) -> f64 {
    PIXEL_TOLERANCE / pixels
}

/// The offset beyond which plain f64 iteration is accurate enough; docs/algorithms.md derives it.
pub(super) fn handover(sensitivity: f64, tolerance: f64) -> f64 {
    (sensitivity * (f64::EPSILON / 4.0) / tolerance).sqrt().clamp(LEAST_HANDOVER, MOST_HANDOVER)
}

impl Reference {
    /// The relative error allowed in the offsets of `view`.
    pub fn tolerance(&self, view: &Anchor) -> f64 {
        let mut reach = self.validity.anchor.reach_to(view);
        // After wrapping, an offset is measured from the nucleus.
        if let Ending::Periodic { nucleus_distance } = self.validity.ending {
            reach = reach.max(nucleus_distance);
        }
        tolerance((reach / view.pixel).to_f64())
    }

    pub fn handover(&self, tolerance: f64) -> f64 {
        handover(self.sensitivity, tolerance)
    }
}
