//! Finds the few points of the orbit at which plainly perturbed pixels need testing.

use super::trace::Orbit;

/// No offset may grow past this between tests, so that no pixel escapes unseen.
const LARGEST_OFFSET: f64 = 16.0;

/// Appends the checkpoints from `start`, which is one, up to `end`. Pixels go on from a checkpoint
/// with offsets below `handover`.
pub(super) fn extend(checkpoints: &mut Vec<u32>, orbit: &Orbit, start: usize, end: usize, handover: f64) {
    let mut offset = f64::INFINITY;
    for (index, &[re, im]) in (start..end).zip(&orbit.points[start..end]) {
        let modulus = (re * re + im * im).sqrt();
        // Only an offset above half the modulus can need rebasing, and one above `handover` no longer does.
        if offset > LARGEST_OFFSET || modulus < 2.0 * handover {
            checkpoints.push(index as u32);
            offset = handover;
        }
        offset *= 2.0 * modulus + offset;
    }
}
