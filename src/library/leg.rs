//! One leg of a tour: the places along it, and the frames that show them.

use deepbrot_renderer::{Flight, Iterations, Request, Size, View};

use super::Place;
use super::cross_fade::blend;

/// The travel to a stop, and the hold there.
pub struct Leg {
    pub start: f64,
    pub travel: f64,
    pub hold: f64,
    pub flight: Flight,
    pub caption: String,
    pub(super) ends: [Place; 2],
}

impl Leg {
    pub(super) fn end(&self) -> f64 {
        self.start + self.travel + self.hold
    }

    /// Degrees that the picture turns, and whether the colours change.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn changes(&self) -> (f64, bool) {
        let [from, to] = &self.ends;
        (from.view.turn_to(&to.view).abs(), from.look != to.look)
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

    /// The frame of a `place` along this leg, with margins so that it also covers the `others`.
    /// The longer side grows by at most the factor `most`, and the shorter by at most as many pixels.
    pub fn covering(&self, place: Place, others: &[View], size: Size, most: f64) -> Request {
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
