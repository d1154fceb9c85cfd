//! Keeps a dive on the edge of the set. Any fixed point soon leaves it, for a black or a plain picture.

use deepbrot_renderer::View;

use super::survey::{Survey, distance};

/// The wheel zooms at the pointer for this many doublings in any case…
const FREE_DOUBLINGS: f64 = 1.5;
/// …and then for as long as there is detail this near it.
const NEAR: f64 = 0.12;
/// A pointer that moves further has a new aim.
const STEADY: f64 = 0.02;
/// A dive waits once it is this many doublings beyond the last picture, or it would lose the edge.
const MOST_LEAD: f64 = 2.5;
/// Halvings of the distance between the detail and the pointer in each doubling.
const PULL: f64 = 0.5;

/// One dive.
#[derive(Default)]
pub struct Steering {
    pointer: [f64; 2],
    doublings: f64,
    /// The detail being followed, and the view of the survey that found it.
    lure: Option<(View, View)>,
}

impl Steering {
    /// A turn of the wheel, which only steers once the pointer has rested and would run out of detail.
    pub fn wheel(&mut self, view: &View, doublings: f64, at: [f64; 2], survey: &Survey) -> View {
        if doublings <= 0.0 || distance(at, self.pointer) > STEADY {
            *self = Self { pointer: at, ..Self::default() };
        }
        self.doublings += doublings;
        let is_near = |detail: View| distance(view.locate(&detail, [0.0; 2]), at) < NEAR;
        let has_detail = || {
            view.log2_zoom() - survey.view.log2_zoom() < MOST_LEAD && survey.detail_near(view, at).is_some_and(is_near)
        };
        if self.lure.is_none() && (self.doublings <= FREE_DOUBLINGS || has_detail()) {
            return view.zoomed(doublings, at);
        }
        self.dive(view, doublings, at, survey)
    }

    /// Zooms in on detail, and draws it towards `at`.
    pub fn dive(&mut self, view: &View, doublings: f64, at: [f64; 2], survey: &Survey) -> View {
        if self.lure.as_ref().is_none_or(|(_, source)| *source != survey.view) {
            let detail = self
                .lure
                .as_ref()
                .map_or_else(|| survey.detail_near(view, at), |(lure, _)| survey.detail_near(lure, [0.0; 2]));
            self.lure = detail.map(|detail| (detail, survey.view.clone())).or(self.lure.take());
        }
        let Some((lure, _)) = &self.lure else { return view.zoomed(doublings, at) };
        let position = view.locate(lure, [0.0; 2]);
        let room = (MOST_LEAD + survey.view.log2_zoom() - view.log2_zoom()).max(0.0);
        let (doublings, share) = (doublings.min(room), 1.0 - (-PULL * doublings.min(room)).exp2());
        view.zoomed(doublings, position).panned([0, 1].map(|axis| (position[axis] - at[axis]) * share))
    }
}
