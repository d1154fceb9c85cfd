//! A tour as it is stored: places, with the time to reach each and to stay there.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::{Bookmark, limits, version};

/// Such a field is left out of a file.
pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Few points of a whole set reach this count.
const DEEP_COUNT: f64 = 100.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tour {
    /// Only a tour that is a file of its own has it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) version: u32,
    #[serde(default)]
    pub name: String,
    pub stops: Vec<Stop>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stop {
    #[serde(default, skip_serializing_if = "is_default")]
    pub caption: String,
    /// Seconds from the stop before. Without it, the distance decides.
    #[serde(default, skip_serializing_if = "is_default")]
    pub travel: Option<f64>,
    /// Whether that travel keeps one speed, instead of speeding up and slowing down.
    #[serde(default, skip_serializing_if = "is_default")]
    pub steady: bool,
    /// Seconds spent here.
    #[serde(default)]
    pub hold: f64,
    /// A point whose orbit is drawn during the hold.
    #[serde(default, skip_serializing_if = "is_default")]
    pub orbit: Option<[f64; 2]>,
    pub place: Bookmark,
}

impl Stop {
    pub fn at(place: Bookmark) -> Self {
        Self { caption: String::new(), travel: None, steady: false, hold: 2.0, orbit: None, place }
    }
}

impl Tour {
    pub fn new(name: &str, stops: Vec<Stop>) -> Self {
        Self { version: 0, name: name.to_owned(), stops }
    }

    /// The lowest version of the format that can hold it.
    pub(super) fn lowest_version(&self) -> u32 {
        let of_stop = |stop: &Stop| match stop {
            Stop { orbit: Some(_), .. } => version::THIRD,
            Stop { steady: true, place, .. } => version::lowest_for([place]).max(version::SECOND),
            Stop { place, .. } => version::lowest_for([place]),
        };
        self.stops.iter().map(of_stop).max().unwrap_or(version::FIRST)
    }

    /// From the whole of a place's set down to the place, in its colours.
    pub fn dive(place: Bookmark) -> Self {
        let mut home =
            Bookmark { mirror: place.mirror, rotation: place.rotation, look: place.look.clone(), ..place.home() };
        // A fit made for the depths would leave the whole set in one colour.
        home.look.fit.take_if(|fit| fit.low > DEEP_COUNT);
        let name = if place.name.is_empty() { "Dive".to_owned() } else { place.name.clone() };
        Self::new(&name, vec![Stop { hold: 0.5, ..Stop::at(home) }, Stop::at(place)])
    }

    pub fn checked(self) -> Result<Self> {
        ensure!(
            (1..=limits::STOPS).contains(&self.stops.len()),
            "a tour must have between 1 and {} stops",
            limits::STOPS
        );
        for (number, stop) in (1..).zip(&self.stops) {
            let in_range = |seconds: f64| (0.0..=limits::SECONDS).contains(&seconds);
            let fine = in_range(stop.hold) && stop.travel.is_none_or(in_range);
            ensure!(fine, "stop {number}: travel and hold must be between 0 and {} seconds", limits::SECONDS);
            let is_near = stop.orbit.iter().flatten().all(|part| part.abs() <= limits::ORBIT_PART);
            ensure!(is_near, "stop {number}: the parts of an orbit's point must lie within ±{}", limits::ORBIT_PART);
        }
        Ok(Self { version: 0, ..self })
    }
}
