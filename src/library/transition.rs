//! How a tour passes from one set to another.
//!
//! A deep view of one set shows nothing of interest in another. So the change is made about the top of the flight,
//! where the camera sees the most.

use std::ops::Range;

use deepbrot_renderer::{Flight, View};

/// A transition spans this many doublings of its flight or this many seconds, whichever is more.
const DOUBLINGS: f64 = 6.0;
pub(super) const SECONDS: f64 = 2.0;

pub(super) struct Transition {
    /// The part of the way that it takes.
    pub shares: Range<f64>,
    /// Whether one picture fades into the other. If not, a Julia set's c moves.
    pub fades: bool,
}

/// Whether the sets are the same, or moving c leads from one to the other.
pub(super) fn are_connected(from: &View, to: &View) -> bool {
    from.formula() == to.formula() && from.julia().is_some() == to.julia().is_some()
}

pub(super) fn is_needed(from: &View, to: &View) -> bool {
    !from.shows_same_set(to) || from.mirror() != to.mirror()
}

/// The framing of `view`, in the set of `other` and mirrored as that is.
pub(super) fn in_set_of(view: View, other: &View) -> View {
    let view = view.with_mirror(other.mirror()).with_formula(other.formula().clone());
    view.with_julia(other.julia()).expect("a view's c is valid")
}

impl Transition {
    /// `travel` is the seconds that the flight takes.
    pub fn between(from: &View, to: &View, flight: &Flight, travel: f64) -> Option<Self> {
        let length = flight.length().max(DOUBLINGS);
        // The ways up and down add up to the length, and differ as the ends' depths do.
        let top = (length + from.log2_zoom() - to.log2_zoom()) / (2.0 * length);
        let width = (DOUBLINGS / length).max(SECONDS / travel).min(1.0);
        let start = (top - width / 2.0).clamp(0.0, 1.0 - width);
        let fades = !are_connected(from, to) || from.mirror() != to.mirror();
        is_needed(from, to).then_some(Self { shares: start..start + width, fades })
    }

    /// How far it has come after a share of the way, from 0 to 1.
    pub fn progress(&self, share: f64) -> f64 {
        ((share - self.shares.start) / (self.shares.end - self.shares.start)).clamp(0.0, 1.0)
    }
}
