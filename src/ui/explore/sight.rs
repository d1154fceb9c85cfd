//! What the explorer learns from the picture.

use deepbrot_renderer::View;

use super::survey::Survey;

/// What the picture shows at present.
#[derive(Clone, Copy)]
pub struct Sight<'a> {
    /// Screen pixels between computed points; infinite if part of the screen has none.
    pub blur: f64,
    pub survey: &'a Survey,
}

impl Sight<'_> {
    /// Whether its detail belongs to the set of `view`.
    pub(super) fn is_of(&self, view: &View) -> bool {
        self.survey.view.shows_same_set(view)
    }

    /// The share of full speed at which the picture can keep up.
    pub(super) fn pace(sight: Option<Self>) -> f64 {
        const SHARP_ENOUGH: f64 = 1.8;
        const MUSH: f64 = 3.6;
        sight.map_or(0.0, |sight| ((MUSH - sight.blur) / (MUSH - SHARP_ENOUGH)).clamp(0.0, 1.0))
    }
}
