//! Keeps a dive on the edge of the set. Any fixed point soon leaves it, for a black or a plain picture.

use deepbrot_renderer::{Frame, View};

/// A point is detail if its count stands this far above the mean of its four neighbours.
const LEAST_PEAK: f64 = 0.3;
/// The detour, in picture heights, that is worth making for a count e times nearer the picture's lowest.
/// High counts lead into cusps and thickets, where pictures are slow and noisy.
const SLOWNESS_COST: f64 = 0.03;
/// The same for a peak e times higher, up to [`RICH_PEAK`]. Those are the hubs of spirals and stars.
const RICHNESS_GAIN: f64 = 0.03;
const RICH_PEAK: f64 = 20.0;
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

struct Peak {
    at: [f64; 2],
    cost: f64,
}

/// Where a frame has detail.
#[derive(Default)]
pub struct Survey {
    view: View,
    peaks: Vec<Peak>,
}

impl Survey {
    /// From the frame's first stage, which has the given stride.
    pub fn of(frame: &Frame, stride: u32) -> Self {
        let size = frame.request().size;
        // In the mirrored part of a frame, the stage's rows lie elsewhere.
        let known = |top: u32| (top..size.height().min(top + stride)).find(|&y| frame.row(y)[0].is_known());
        let rows: Vec<u32> = frame.rows().step_by(stride as usize).filter_map(known).collect();
        let count = |x: u32, y: u32| frame.row(y)[x as usize].count();
        let columns = (stride..size.width().saturating_sub(stride)).step_by(stride as usize);
        let points = rows.windows(3).flat_map(|rows| columns.clone().map(move |x| (x, rows)));
        let peak = |(x, rows): (u32, &[u32])| {
            let (y, here) = (rows[1], count(x, rows[1])?);
            let around = count(x - stride, y)? + count(x + stride, y)? + count(x, rows[0])? + count(x, rows[2])?;
            Some((size.position([x, y].map(|part| f64::from(part) + 0.5)), here, here - around / 4.0))
        };
        let points: Vec<_> = points.filter_map(peak).collect();
        let low = points.iter().map(|(_, count, _)| *count).fold(f64::INFINITY, f64::min);
        let peaks = points.into_iter().filter(|(.., height)| *height > LEAST_PEAK).map(|(at, count, height)| Peak {
            at,
            cost: SLOWNESS_COST * ((count - low) / RICH_PEAK).max(1.0).ln()
                - RICHNESS_GAIN * height.min(RICH_PEAK).ln(),
        });
        Self { view: frame.request().view.clone(), peaks: peaks.collect() }
    }

    pub fn is_blank(&self) -> bool {
        self.peaks.is_empty()
    }

    /// The best detail near a position of `view`, as a view centred on it.
    fn detail_near(&self, view: &View, at: [f64; 2]) -> Option<View> {
        let wanted = self.view.locate(view, at);
        let cost = |peak: &&Peak| distance(peak.at, wanted) + peak.cost;
        self.peaks.iter().min_by(|one, other| cost(one).total_cmp(&cost(other))).map(|peak| self.view.panned(peak.at))
    }
}

fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (from[0] - to[0]).hypot(from[1] - to[1])
}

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
