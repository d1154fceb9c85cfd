//! The shape of the inside: each bulb is a ball, and each part of a Julia set a cushion.
//!
//! A sample's room is smooth within its component, so the differences to its neighbours give its slope. With r = 1 − |λ|,
//! the distance to the edge is about r / |∇r|, and a ball's normal leans outward by |λ|.

use crate::Sample;
use crate::sample::Inside;

/// A Julia set's cushions are this many times as high as their inside distance.
const CUSHION_HEIGHT: f32 = 0.7;
/// The distance of a point whose pixel has no neighbour in the same component, in pixels.
const LONE_DISTANCE: f32 = 0.25;

/// How the room changes about a pixel.
#[derive(Clone, Copy, Default)]
pub(super) struct Gradient {
    /// The unit vector towards the edge, as `[right, up]`.
    outward: [f32; 2],
    /// The room that is lost in each pixel that way; `None` without a neighbour to tell by.
    steepness: Option<f32>,
}

impl Gradient {
    /// From the samples to the left, to the right, above and below, which are `stride` pixels away.
    #[inline(always)]
    pub fn about(here: Sample, [left, right, above, below]: [Sample; 4], stride: f32) -> Self {
        let Inside { room, log_period } = here.inside();
        let rise = |other: Sample| {
            let is_alike = here.is_inside() && other.is_inside() && other.inside().log_period == log_period;
            is_alike.then(|| other.inside().room - room)
        };
        // The mean and the mean square of the two differences. At a bulb's very middle only the second shows the slope.
        let along = |before: Sample, after: Sample| {
            let (back, forward) = (rise(before).map(|rise| -rise), rise(after));
            let (back, forward) = (back.or(forward)?, forward.or(back)?);
            Some([0.5 * (back + forward), 0.5 * (back * back + forward * forward)])
        };
        let (across, up) = (along(left, right), along(below, above));
        if across.is_none() && up.is_none() {
            return Self::default();
        }
        let ([across, across_squared], [up, up_squared]) = (across.unwrap_or_default(), up.unwrap_or_default());
        let steepness = (across_squared + up_squared).sqrt();
        let per_length = -steepness.max(f32::MIN_POSITIVE).recip();
        Self { outward: [across * per_length, up * per_length], steepness: Some(steepness / stride) }
    }
}

/// What a look shows of one inside point.
pub(super) struct Surface {
    /// From 0 in the middle of its component to 1 at the edge.
    pub rim: f32,
    /// To the edge, in pixels.
    pub distance: f32,
    /// A point that reached the limit has none.
    pub log_period: Option<u8>,
    pub outward: [f32; 2],
}

impl Surface {
    /// For a sample that did not escape, in a pixel with this gradient.
    #[inline(always)]
    pub fn of(sample: Sample, Gradient { outward, steepness }: Gradient, room_is_distance: bool) -> Self {
        let Inside { room, log_period } = sample.inside();
        let (rim, distance) = match steepness {
            None if room_is_distance => (1.0, room),
            None => (1.0 - room, LONE_DISTANCE),
            Some(steepness) if room_is_distance => {
                let slope = CUSHION_HEIGHT * steepness;
                (slope / (1.0 + slope * slope).sqrt(), room)
            }
            Some(steepness) => (1.0 - room, room / steepness.max(f32::MIN_POSITIVE)),
        };
        Self { rim, distance, log_period: sample.is_inside().then_some(log_period), outward }
    }
}
