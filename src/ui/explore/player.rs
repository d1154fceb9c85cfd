//! Plays a tour, as fast as its frames can be rendered.

use anyhow::Result;
use deepbrot_renderer::Size;

use super::aim::{Aim, Faint};
use super::sight::Sight;
use crate::library::framing::framed;
use crate::library::{Place, Timeline, Tour, are_akin};

/// Seconds of the tour that a frame is rendered ahead, and the doublings at which that is cut short.
const LEAD: f64 = 0.4;
const MOST_DOUBLINGS_AHEAD: f64 = 0.5;
/// The most that a frame's sides grow to cover the way there.
const MOST_GROWTH: f64 = 1.6;
/// Seconds in which the pace follows a rise.
const RECOVERY: f64 = 0.3;

pub struct Player {
    timeline: Timeline,
    pace: f64,
    pub time: f64,
    pub is_playing: bool,
    pub is_looping: bool,
}

impl Player {
    pub fn new(tour: &Tour) -> Result<Self> {
        Ok(Self { timeline: Timeline::new(tour)?, pace: 0.0, time: 0.0, is_playing: true, is_looping: false })
    }

    pub fn duration(&self) -> f64 {
        self.timeline.duration()
    }

    pub fn place(&self) -> Place {
        self.timeline.place(self.timeline.shot(self.time))
    }

    /// The caption and its opacity.
    pub fn caption(&self) -> (&str, f64) {
        let shot = self.timeline.shot(self.time);
        (&self.timeline.legs[shot.leg].caption, shot.caption)
    }

    pub(super) fn play_or_pause(&mut self) {
        self.is_playing ^= true;
        if self.is_playing && self.time >= self.duration() {
            self.time = 0.0;
        }
    }

    pub(super) fn advance(&mut self, seconds: f64, sight: Option<Sight>) {
        self.pace = Sight::pace(sight).min(self.pace + seconds / RECOVERY);
        self.time += seconds * self.pace;
        if self.time >= self.duration() {
            (self.time, self.is_playing) = if self.is_looping { (0.0, true) } else { (self.duration(), false) };
        }
    }

    /// What shows through the present place while one set fades into another.
    pub fn faint(&self, size: Size) -> Option<Faint> {
        let fade = self.timeline.fade(self.timeline.shot(self.time))?;
        let is_arriving = fade.weight < 0.5;
        let place = &fade.places[usize::from(is_arriving)];
        let aim = self.aim(place, size).unwrap_or_else(|| {
            let request = Place { view: framed(&place.view, size), ..place.clone() }.request(size);
            Aim { request, look: place.look.clone(), is_paced: false }
        });
        Some(Faint { aim, view: place.view.clone(), weight: fade.weight.min(1.0 - fade.weight), is_arriving })
    }

    /// A frame that serves from the `present` place until a moment later; `None` while the camera stands still.
    pub(super) fn aim(&self, present: &Place, size: Size) -> Option<Aim> {
        let (now, later) = (self.timeline.shot(self.time), self.timeline.shot(self.time + LEAD));
        if !self.is_playing || now.share >= 1.0 {
            return None;
        }
        let leg = &self.timeline.legs[now.leg];
        let share = if later.leg == now.leg { later.share } else { 1.0 };
        let share = share.min(now.share + MOST_DOUBLINGS_AHEAD / leg.flight.length());
        // A frame cannot serve beyond a fade, on whose other side is another picture.
        let sides = leg.fade(share).into_iter().flat_map(|fade| fade.places);
        let follows =
            |place: &Place| are_akin(&place.view, &present.view) && place.view.mirror() == present.view.mirror();
        let place = sides.chain([leg.place(share)]).find(follows).unwrap_or_else(|| present.clone());
        let ahead = Place { view: framed(&place.view, size), ..place };
        let look = ahead.look.clone();
        let request = leg.covering(ahead, &[framed(&present.view, size)], size, MOST_GROWTH);
        Some(Aim { request, look, is_paced: true })
    }
}
