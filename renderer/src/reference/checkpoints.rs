//! Finds the few points of the orbit at which plainly perturbed pixels need testing.

use std::ops::Range;

use crate::formula::Phase;
use crate::number::plain::modulus;

/// No offset may grow past this between tests, so that no pixel escapes unseen.
const LARGEST_OFFSET: f64 = 16.0;

/// Appends the checkpoints among `indices`, of which the first is one. Pixels go on from a checkpoint with offsets
/// below `handover`, and a bound on their offsets is carried from there.
pub(crate) fn extend(
    checkpoints: &mut Vec<u32>,
    phase: &Phase,
    points: &[[f64; 2]],
    indices: Range<usize>,
    handover: f64,
) {
    let mut offset = f64::INFINITY;
    for (index, &point) in indices.clone().zip(&points[indices]) {
        let modulus = modulus(point);
        // Only an offset above half the modulus can need rebasing, and one above `handover` no longer does.
        if offset > LARGEST_OFFSET || modulus < 2.0 * handover {
            checkpoints.push(index as u32);
            offset = handover;
        }
        offset *= phase.line(index).gain_for(modulus, offset);
    }
}
