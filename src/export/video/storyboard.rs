//! Places keyframes along a tour, and says which of them make each frame.

use deepbrot_renderer::{Look, Request, View};

use super::options::VideoOptions;
use crate::library::Timeline;

/// Doublings between keyframes. Each then has twice a frame's pixels, and is shown at 0.7 to 1.4 of its size.
/// The filter could not shrink one much further.
const SPACING: f64 = 0.5;
const DEGREES_BETWEEN: f64 = 10.0;
/// Keyframes a second while the colours change.
const RECOLOURING_RATE: f64 = 2.0;
/// With fewer frames than this between keyframes, rendering each frame is cheaper.
const LEAST_FRAMES_BETWEEN: f64 = 2.5;
/// Keyframes never need this many times a frame's longer side; it only bounds their memory.
const MOST_GROWTH: f64 = 2.5;
/// A longer frame, when turned or moved, would need keyframes of many times its area.
const MOST_ELONGATION: f64 = 12.0;

/// Names a keyframe.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    /// A leg's knots are numbered from 1. Its last is its stop, and serves the next leg as knot 0.
    Knot { leg: usize, knot: u64 },
    /// A frame that is rendered as it is.
    Frame(u64),
}

pub struct Storyboard {
    timeline: Timeline,
    options: VideoOptions,
    /// The knots in each leg; `None` where every frame is rendered.
    knots: Vec<Option<u64>>,
}

impl Storyboard {
    pub fn new(timeline: Timeline, options: VideoOptions) -> Self {
        let aspect = options.size.aspect();
        let resamples = !options.every_frame && aspect.max(aspect.recip()) <= MOST_ELONGATION;
        let knots = timeline.legs.iter().map(|leg| {
            let (degrees, recolours) = leg.changes();
            let for_colours = if recolours { leg.travel * RECOLOURING_RATE } else { 1.0 };
            let knots = (leg.flight.length() / SPACING).max(degrees / DEGREES_BETWEEN).max(for_colours).ceil().max(1.0);
            (resamples && leg.travel * options.fps >= LEAST_FRAMES_BETWEEN * knots).then_some(knots as u64)
        });
        Self { knots: knots.collect(), timeline, options }
    }

    pub fn frames(&self) -> u64 {
        ((self.timeline.duration() * self.options.fps).round() as u64).max(1)
    }

    fn time(&self, frame: u64) -> f64 {
        frame as f64 / self.options.fps
    }

    fn knot(&self, leg: usize, knot: u64) -> Key {
        match knot {
            0 => Key::Knot { leg: leg - 1, knot: self.knots[leg - 1].unwrap_or(1) },
            knot => Key::Knot { leg, knot },
        }
    }

    /// A frame's keyframes and their weights.
    pub fn keys(&self, frame: u64) -> Vec<(Key, f32)> {
        let shot = self.timeline.shot(self.time(frame));
        match self.knots[shot.leg] {
            knots if shot.share >= 1.0 => vec![(self.knot(shot.leg, knots.unwrap_or(1)), 1.0)],
            None => vec![(Key::Frame(frame), 1.0)],
            Some(knots) => {
                let position = shot.share * knots as f64;
                let (before, weight) = (position as u64, position.fract() as f32);
                let keys =
                    [(before, 1.0 - weight), (before + 1, weight)].into_iter().filter(|(_, weight)| *weight > 0.0);
                keys.map(|(knot, weight)| (self.knot(shot.leg, knot), weight)).collect()
            }
        }
    }

    /// A frame's view, caption, and the caption's opacity.
    pub fn scene(&self, frame: u64) -> (View, &str, f32) {
        let shot = self.timeline.shot(self.time(frame));
        let leg = &self.timeline.legs[shot.leg];
        (leg.flight.at(shot.share), &leg.caption, shot.caption as f32)
    }

    /// Views along a leg, from knot `first` to the next.
    fn views_after(&self, leg: usize, first: u64) -> Vec<View> {
        let Some(&Some(knots)) = self.knots.get(leg) else { return Vec::new() };
        let steps = [0.0, 0.25, 0.5, 0.75, 1.0];
        steps.map(|step| self.timeline.legs[leg].flight.at((first as f64 + step) / knots as f64)).into()
    }

    /// What to render for a keyframe: its own view, with margins for every frame that it is part of.
    pub fn keyframe(&self, key: Key) -> (Request, Look) {
        let (leg, share, others) = match key {
            Key::Frame(frame) => {
                let shot = self.timeline.shot(self.time(frame));
                (shot.leg, shot.share, Vec::new())
            }
            Key::Knot { leg, knot } => {
                let knots = self.knots[leg].unwrap_or(1);
                let later = if knot < knots { self.views_after(leg, knot) } else { self.views_after(leg + 1, 0) };
                (leg, knot as f64 / knots as f64, [self.views_after(leg, knot - 1), later].concat())
            }
        };
        let leg = &self.timeline.legs[leg];
        let mut request = leg.covering(leg.place(share), &others, self.options.size, MOST_GROWTH);
        request.samples = self.options.samples;
        (request, leg.place(share).look)
    }
}
