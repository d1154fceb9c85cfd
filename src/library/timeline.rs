//! Where a tour's camera is at each moment.

use std::f64::consts::PI;

use anyhow::Result;
use deepbrot_renderer::{Blend, Flight, Iterations, Look, Palette, Request, Size, View};

use super::{Bookmark, Place, Tour};

/// The pace of a travel without a time of its own, which rises so that long ones stay watchable.
const DOUBLINGS_PER_SECOND: f64 = 1.5;
const LENGTH_AT_DOUBLE_PACE: f64 = 400.0;
/// Seconds spent speeding up, and again slowing down.
const EASING: f64 = 1.5;
const CAPTION_FADE: f64 = 0.4;
/// Colours in the palette between two others.
const BLENDED_COLORS: usize = 96;

/// The travel to a stop, and the hold there.
pub struct Leg {
    pub start: f64,
    pub travel: f64,
    pub hold: f64,
    pub flight: Flight,
    pub caption: String,
    ends: [Place; 2],
}

pub struct Timeline {
    pub legs: Vec<Leg>,
}

/// One moment of a tour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shot {
    pub leg: usize,
    /// The share of the leg's way that lies behind.
    pub share: f64,
    /// The opacity of the leg's caption.
    pub caption: f64,
}

impl Timeline {
    pub fn new(tour: &Tour) -> Result<Self> {
        let mut legs: Vec<Leg> = Vec::new();
        for stop in tour.clone().checked()?.stops {
            let to = oriented(stop.place, tour.stops[0].place.mirror).place()?;
            let from = legs.last().map_or(&to, |leg| &leg.ends[1]).clone();
            let flight = Flight::new(&from.view, &to.view);
            let pace = DOUBLINGS_PER_SECOND * (1.0 + flight.length() / LENGTH_AT_DOUBLE_PACE);
            let travel = if legs.is_empty() { 0.0 } else { stop.travel.unwrap_or(EASING + flight.length() / pace) };
            let start = legs.last().map_or(0.0, Leg::end);
            legs.push(Leg { start, travel, hold: stop.hold, flight, caption: stop.caption, ends: [from, to] });
        }
        Ok(Self { legs })
    }

    pub fn duration(&self) -> f64 {
        self.legs.last().map_or(0.0, Leg::end)
    }

    pub fn shot(&self, time: f64) -> Shot {
        let index = self.legs.partition_point(|leg| leg.start <= time).max(1) - 1;
        let leg = &self.legs[index];
        let (since, held) = (time - leg.start, time - leg.start - leg.travel);
        let caption = (held.min(leg.hold - held) / CAPTION_FADE).clamp(0.0, 1.0);
        Shot { leg: index, share: if held >= 0.0 { 1.0 } else { eased(since.max(0.0), leg.travel) }, caption }
    }

    pub fn place(&self, shot: Shot) -> Place {
        self.legs[shot.leg].place(shot.share)
    }
}

/// The same picture with the given mirror flag, by the set's symmetry, so that no travel has to flip over.
fn oriented(bookmark: Bookmark, mirror: bool) -> Bookmark {
    if bookmark.mirror == mirror {
        return bookmark;
    }
    let im = bookmark
        .im
        .strip_prefix('-')
        .map_or_else(|| format!("-{}", bookmark.im.trim_start_matches('+')), str::to_owned);
    Bookmark { im, mirror, ..bookmark }
}

/// The share of the way after `time`: a steady speed between two smooth ramps.
fn eased(time: f64, duration: f64) -> f64 {
    let ramp = EASING.min(duration / 2.0);
    let gone =
        |time: f64| if time < ramp { (time - (PI * time / ramp).sin() * ramp / PI) / 2.0 } else { time - ramp / 2.0 };
    let share = |time: f64| gone(time) / (duration - ramp);
    if time < duration / 2.0 { share(time) } else { 1.0 - share(duration - time) }
}

impl Leg {
    fn end(&self) -> f64 {
        self.start + self.travel + self.hold
    }

    /// Degrees that the picture turns, and whether the colours change.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn changes(&self) -> (f64, bool) {
        let [from, to] = &self.ends;
        let turn = (to.view.rotation() - from.view.rotation()).rem_euclid(360.0);
        (turn.min(360.0 - turn), from.look != to.look)
    }

    pub fn place(&self, share: f64) -> Place {
        let [from, to] = &self.ends;
        if share <= 0.0 || share >= 1.0 {
            return self.ends[usize::from(share >= 1.0)].clone();
        }
        let iterations = match from.iterations.limit().zip(to.iterations.limit()) {
            Some((ours, theirs)) if ours > theirs => from.iterations,
            Some(_) => to.iterations,
            None => Iterations::AUTO,
        };
        Place { view: self.flight.at(share), iterations, look: blend(&from.look, &to.look, share) }
    }

    /// The frame at `share`, with margins so that it also covers the `others`.
    /// No side grows by more than the factor `most`.
    pub fn covering(&self, share: f64, others: &[View], size: Size, most: f64) -> Request {
        let place = self.place(share);
        let sides = [size.width(), size.height()].map(f64::from);
        let corners = [[0.0, 0.0], [sides[0], 0.0], [0.0, sides[1]], sides].map(|corner| size.position(corner));
        let mut margins = [0f64; 2];
        for view in others {
            for position in corners.map(|corner| place.view.locate(view, corner)) {
                margins = [0, 1].map(|axis| margins[axis].max(position[axis].abs() * sides[1] - sides[axis] / 2.0));
            }
        }
        let [width, height] = [0, 1].map(|axis| {
            sides[axis] + 2.0 * (margins[axis] - 1e-6).min((most - 1.0) * sides[0].max(sides[1]) / 2.0).ceil()
        });
        let larger = Size::new(width as u32, height as u32).unwrap_or(size);
        let view = place.view.zoomed((sides[1] / f64::from(larger.height())).log2(), [0.0; 2]);
        let mut request = Place { view, ..place }.request(larger);
        request.destination = Some((self.deep_end(&request.view).clone(), size));
        request
    }

    /// The deeper of the ends that `view` has in sight, whose orbit can serve it.
    fn deep_end(&self, view: &View) -> &View {
        let rank = |end: &&View| {
            let [right, up] = view.locate(end, [0.0; 2]);
            (right.hypot(up) < 2.0, end.log2_zoom().ceil() as i64)
        };
        self.ends.iter().map(|end| &end.view).max_by_key(rank).unwrap_or(&self.ends[1].view)
    }
}

/// What cannot be blended changes over at the middle.
fn blend(from: &Look, to: &Look, share: f64) -> Look {
    let between = |from: f64, to: f64| from + share * (to - from);
    let mut look = if share < 0.5 { from.clone() } else { to.clone() };
    if (&from.palette, from.hue) != (&to.palette, to.hue) {
        let [ours, theirs] = [from, to].map(|look| look.palette.sample(BLENDED_COLORS, look.hue));
        let mixed = |(ours, theirs): ([u8; 3], [u8; 3])| {
            [0, 1, 2].map(|part| between(ours[part].into(), theirs[part].into()).round() as u8)
        };
        look.palette =
            Palette::new(ours.into_iter().zip(theirs).map(mixed).collect(), Blend::Smooth).expect("a valid count");
        look.hue = 0.0;
    }
    if from.density != to.density {
        look.density = between(from.density.ln(), to.density.ln()).exp();
    }
    look.offset = between(from.offset, to.offset);
    look.relief = between(from.relief, to.relief);
    if from.fit != to.fit {
        look.fit = None;
    }
    look
}
