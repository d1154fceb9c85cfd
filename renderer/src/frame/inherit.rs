//! Starts a frame from the one before: with its samples where they still hold, and otherwise with their memory.

use std::sync::Arc;

use super::area::Area;
use super::block::Block;
use super::extras::Extras;
use super::request::Request;
use super::rows::{ALIGNMENT, Rows};
use super::samples::{Antialiasing, Frame};

/// In pixels. It is beyond any image, and keeps moved areas well within an i32.
const FURTHEST_SHIFT: f64 = (1 << 24) as f64;

/// What one cell of an earlier frame held. A job takes it, to use the memory again or to free it outside any lock.
pub(crate) struct Remains {
    pub block: Block,
    _extras: Option<Arc<Extras>>,
}

/// How the pixels of an earlier frame become those of this one.
#[derive(Clone, Copy)]
struct Motion {
    /// First they are mirrored so that row `y` becomes this less `y`, if the other side of the real axis is computed
    /// now.
    flip: Option<i32>,
    shift: [i32; 2],
}

impl Motion {
    fn apply(self, area: Area) -> Area {
        self.flip.map_or(area, |sum| area.flipped(sum)).moved(self.shift)
    }

    /// `None` unless the new frame is the same picture moved by whole pixels, and the samples hold in it.
    fn between(earlier: &Frame, request: &Request, rows: &Rows) -> Option<Self> {
        let theirs = earlier.request();
        let limit_holds = match request.iterations.limit() {
            Some(limit) => limit >= earlier.limit,
            None => theirs.iterations.limit().is_none() || request.iterations.least >= earlier.limit,
        };
        let alike = request.pixel() == theirs.pixel()
            && request.view.axes() == theirs.view.axes()
            && (request.wanted_channels == theirs.wanted_channels || !request.wanted_channels.is_on())
            && (!request.interior || request.wanted_channels.inside == theirs.wanted_channels.inside)
            && request.view.shows_same_set(&theirs.view);
        if !limit_holds || !alike || request.destination.is_some() || (request.exact && !theirs.exact) {
            return None;
        }
        let corner = request.size.pixel(request.view.locate(&theirs.view, theirs.size.position([0.0; 2])));
        let is_whole = |pixels: &f64| (pixels - pixels.round()).abs() < ALIGNMENT && pixels.abs() < FURTHEST_SHIFT;
        let shift = corner.iter().all(is_whole).then(|| corner.map(|pixels| pixels.round() as i32))?;

        let wanted = Area::new(&(0..request.size.width()), &rows.computed);
        let kept = |motion: &Self| motion.apply(earlier.pixels().points).meet(wanted).len();
        let flips = [earlier.rows.mirror_sum().map(|sum| sum as i32), None];
        flips.map(|flip| Self { flip, shift }).into_iter().max_by_key(kept).filter(|motion| kept(motion) > 0)
    }
}

impl Frame {
    /// A new frame. Only blocks change hands, so this takes no time that grows with the samples.
    pub(crate) fn after(earlier: Option<Self>, request: Request, limit: u64, remains: &mut Vec<Remains>) -> Self {
        let rows = Rows::of(&request);
        let Some(mut earlier) = earlier else { return Self::blank(request, rows, limit, None) };
        let motion = Motion::between(&earlier, &request, &rows);
        let keeps_extras = motion.is_some_and(|motion| motion.flip.is_none())
            && (request.samples(), request.wanted_channels)
                == (earlier.request().samples(), earlier.request().wanted_channels);
        let last_cell = motion.map(|motion| motion.apply(earlier.pixels().whole(0)));
        let mut frame =
            Self::blank(request, rows, if motion.is_some() { limit.max(earlier.limit) } else { limit }, last_cell);
        frame.is_limit_too_dear = motion.is_some() && earlier.is_limit_too_dear;
        let survey_request = frame.request().survey_request();
        frame.survey = earlier.survey.take().filter(|survey| Some(survey.request()) == survey_request.as_ref());

        let (last, old) = (frame.stages.len() - 1, earlier.stages.pop().map(|grid| grid.blocks).unwrap_or_default());
        for (block, antialiasing) in old.into_iter().zip(earlier.antialiasing) {
            let Some(mut block) = block else { continue };
            let cell = motion.and_then(|motion| frame.pixels().cells(motion.apply(block.area)).next());
            let Some((cell, Motion { flip, shift })) = cell.zip(motion) else {
                remains.push(Remains { block, _extras: antialiasing.extras });
                continue;
            };
            if let Some(sum) = flip {
                block.flip(sum);
            }
            block.area = block.area.moved(shift);
            debug_assert!(frame.pixels().whole(cell).contains(block.area), "the cells have moved with the picture");
            frame.stages[last].blocks[cell] = Some(block);
            if keeps_extras {
                frame.antialiasing[cell] = Antialiasing { area: antialiasing.area.moved(shift), ..antialiasing };
            }
        }
        remains.truncate(frame.pixels().len());
        frame
    }
}
