//! Fills squares whose border lies deep inside one component of the set.
//!
//! The set has no holes, so only a channel thinner than a pixel, slipping between two border
//! pixels, could make that wrong. Orbits settle ever more slowly towards any escaping point, so such
//! a channel shows as a spike in the settling times. Escaping pixels are never guessed.

use crate::Sample;

const SIDE: usize = 16;
/// Settling times are known to about a factor of two; a channel spreads them by `SIDE` or more.
const LARGEST_SPREAD: f64 = 2.5;

/// A square of a tile, by the index of its top left sample.
#[derive(Clone, Copy)]
pub(super) struct Square {
    corner: usize,
    pitch: usize,
}

impl Square {
    /// The squares of a tile in which coarser stages found nothing but settled orbits.
    pub fn candidates(samples: &[Sample], pitch: usize) -> Vec<Self> {
        let rows = samples.len() / pitch;
        let corners =
            (0..rows / SIDE).flat_map(|row| (0..pitch / SIDE).map(move |column| (row * pitch + column) * SIDE));
        let promising = |square: &Self| {
            let mut known = square.all().map(|id| samples[id]).filter(|sample| sample.is_known()).peekable();
            known.peek().is_some() && known.all(|sample| sample.settling_time().is_some())
        };
        corners.map(|corner| Self { corner, pitch }).filter(promising).collect()
    }

    fn inset(self, margin: usize) -> impl Iterator<Item = usize> {
        let span = margin..SIDE - margin;
        span.clone().flat_map(move |row| span.clone().map(move |column| self.corner + row * self.pitch + column))
    }

    fn all(self) -> impl Iterator<Item = usize> {
        self.inset(0)
    }

    pub fn interior(self) -> impl Iterator<Item = usize> {
        self.inset(1)
    }

    /// Fills the interior if the border, which must be known, allows it.
    pub fn fill(self, samples: &mut [Sample]) {
        let (last, pitch) = (SIDE - 1, self.pitch);
        let border = (0..SIDE).flat_map(|step| [step, last * pitch + step, step * pitch, step * pitch + last]);
        let (mut fastest, mut slowest) = (f64::INFINITY, 0f64);
        for offset in border {
            let Some(time) = samples[self.corner + offset].settling_time() else { return };
            fastest = fastest.min(time);
            slowest = slowest.max(time);
        }
        if slowest <= LARGEST_SPREAD * fastest {
            for id in self.interior() {
                samples[id] = if samples[id].is_known() { samples[id] } else { Sample::settled(slowest) };
            }
        }
    }
}
