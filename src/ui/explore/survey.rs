//! Where a frame has detail, from its first stage.

use deepbrot_renderer::{Frame, View};

use crate::library::framing::shorter_side;

/// A point is detail if its count stands this far above the mean of its four neighbours.
const LEAST_PEAK: f64 = 0.3;
/// The detour, in shorter sides, that is worth making for a count e times nearer the picture's lowest.
/// High counts lead into cusps and thickets, where pictures are slow and noisy.
const SLOWNESS_COST: f64 = 0.03;
/// The same for a peak e times higher, up to [`RICH_PEAK`]. Those are the hubs of spirals and stars.
const RICHNESS_GAIN: f64 = 0.03;
const RICH_PEAK: f64 = 20.0;

struct Peak {
    at: [f64; 2],
    cost: f64,
}

/// Where a frame has detail.
#[derive(Default)]
pub struct Survey {
    /// As the explorer has it, with its zoom setting the shorter side.
    pub(super) view: View,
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
            let at = size.position([x, y].map(|part| f64::from(part) + 0.5));
            Some((at.map(|part| part / shorter_side(size)), here, here - around / 4.0))
        };
        let points: Vec<_> = points.filter_map(peak).collect();
        let low = points.iter().map(|(_, count, _)| *count).fold(f64::INFINITY, f64::min);
        let peaks = points.into_iter().filter(|(.., height)| *height > LEAST_PEAK).map(|(at, count, height)| Peak {
            at,
            cost: SLOWNESS_COST * ((count - low) / RICH_PEAK).max(1.0).ln()
                - RICHNESS_GAIN * height.min(RICH_PEAK).ln(),
        });
        Self { view: frame.request().view.zoomed(-shorter_side(size).log2(), [0.0; 2]), peaks: peaks.collect() }
    }

    pub fn is_blank(&self) -> bool {
        self.peaks.is_empty()
    }

    /// The best detail near a position of `view`, as a view centred on it.
    pub(super) fn detail_near(&self, view: &View, at: [f64; 2]) -> Option<View> {
        let wanted = self.view.locate(view, at);
        let cost = |peak: &&Peak| distance(peak.at, wanted) + peak.cost;
        self.peaks.iter().min_by(|one, other| cost(one).total_cmp(&cost(other))).map(|peak| self.view.panned(peak.at))
    }
}

pub(super) fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (from[0] - to[0]).hypot(from[1] - to[1])
}
