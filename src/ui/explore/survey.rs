//! Where a frame has detail, from its first stage.

use deepbrot_renderer::{Patch, Request, Sample, View};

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
    /// From the points of a frame's first stage.
    pub fn of(request: &Request, stage: &Patch, samples: &[Sample]) -> Self {
        let (size, width) = (request.size, stage.columns.len());
        let count = |id: usize| samples[id].count();
        let points = (1..stage.rows.len().saturating_sub(1))
            .flat_map(|row| (1..width.saturating_sub(1)).map(move |column| (column, row)));
        let peak = |(column, row): (usize, usize)| {
            let id = row * width + column;
            let (here, around) =
                (count(id)?, count(id - 1)? + count(id + 1)? + count(id - width)? + count(id + width)?);
            let at = size.position([column, row].map(|point| point as f64 * f64::from(stage.stride) + 0.5));
            Some((at.map(|part| part / shorter_side(size)), here, here - around / 4.0))
        };
        let points: Vec<_> = points.filter_map(peak).collect();
        let low = points.iter().map(|(_, count, _)| *count).fold(f64::INFINITY, f64::min);
        let peaks = points.into_iter().filter(|(.., height)| *height > LEAST_PEAK).map(|(at, count, height)| Peak {
            at,
            cost: SLOWNESS_COST * ((count - low) / RICH_PEAK).max(1.0).ln()
                - RICHNESS_GAIN * height.min(RICH_PEAK).ln(),
        });
        Self { view: request.view.zoomed(-shorter_side(size).log2(), [0.0; 2]), peaks: peaks.collect() }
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
