//! The minibrot search as a background task that ends in a bookmark.

use anyhow::Result;
use deepbrot_renderer::{Iterations, Look, Search};

use super::{Bookmark, Place, number};
use crate::platform::{Status, Step};

pub fn step(search: &mut Search, look: &Look) -> Step<Result<Bookmark>> {
    let Some(result) = search.advance() else {
        let progress = search.progress();
        let detail = match (progress.round, number::grouped(progress.period)) {
            (0, steps) => format!("looking for the period: {steps} iterations"),
            (round, period) => format!("period {period}, Newton step {round}"),
        };
        return Step::Working(Status { share: progress.share, detail });
    };
    Step::Done(result.map_err(Into::into).map(|minibrot| {
        // The counts there are far beyond any limit or colours that suited the starting point.
        let mut place = Place { view: minibrot.view().clone(), iterations: Iterations::AUTO, look: look.clone() };
        place.look.fit = None;
        Bookmark {
            name: format!("Minibrot of period {}", minibrot.period()),
            note: format!("Size {}", minibrot.size()),
            period: Some(minibrot.period()),
            ..Bookmark::of(&place)
        }
    }))
}
