//! The minibrot search as a background task that ends in a bookmark.

use anyhow::Result;
use deepbrot_renderer::{Iterations, Look, Search};

use super::{Bookmark, Place, number};
use crate::platform::{Status, Step};

/// `stop` gives the depth to stop at, from the minibrot's own. Both are in doublings.
pub fn step(search: &mut Search, look: &Look, stop: impl Fn(f64) -> f64) -> Step<Result<Bookmark>> {
    let Some(result) = search.advance() else {
        let progress = search.progress();
        let detail = match (progress.round, number::grouped(progress.period)) {
            (0, steps) => format!("looking for the period: {steps} iterations"),
            (round, period) => format!("period {period}, Newton step {round}"),
        };
        return Step::Working(Status { share: progress.share, detail });
    };
    Step::Done(result.map_err(Into::into).map(|minibrot| {
        let (view, period) = (minibrot.view(), minibrot.period());
        let short_by = view.log2_zoom() - stop(view.log2_zoom());
        let stops_short = short_by > 0.0;
        let view = if stops_short { view.zoomed(-short_by, [0.0; 2]) } else { view.clone() };
        // The counts there are far beyond any limit or colours that suited the starting point.
        let mut place = Place { view, iterations: Iterations::AUTO, look: look.clone() };
        place.look.fit = None;
        Bookmark {
            name: format!("{} of period {period}", if stops_short { "Towards a minibrot" } else { "Minibrot" }),
            note: format!("Size {}", minibrot.size()),
            period: Some(period),
            ..Bookmark::of(&place)
        }
    }))
}
