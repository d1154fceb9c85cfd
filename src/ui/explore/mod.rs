//! Where the user is, and who moves the camera. Nothing here draws.

mod camera;
mod explorer;
mod history;
mod player;
mod steering;

use deepbrot_renderer::{Look, Request};

pub use explorer::Explorer;
pub use history::Direction;
pub use player::{Player, Transport};
pub use steering::Survey;

/// A step of a gesture. Positions and distances are in picture heights, `[right, up]` from the middle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    /// A finger or button went down.
    Grab,
    /// The picture follows the pointer.
    Drag([f64; 2]),
    /// It was let go at this speed, per second.
    Fling([f64; 2]),
    /// It follows two fingers.
    Pinch { doublings: f64, degrees: f64, at: [f64; 2] },
    /// An animated zoom that keeps `at` in place.
    Zoom { doublings: f64, at: [f64; 2] },
    /// The same, but it may steer towards detail.
    Wheel { doublings: f64, at: [f64; 2] },
    /// An animated zoom that brings `centre` to the middle.
    Frame { doublings: f64, centre: [f64; 2] },
    /// An animated turn, in degrees anticlockwise.
    Turn(f64),
}

/// The frame that the explorer would like rendered.
pub struct Aim {
    pub request: Request,
    pub look: Look,
    /// Whether the camera waits for its frames, so that each is completed and faded in.
    pub is_paced: bool,
}

/// What the picture shows at present.
#[derive(Clone, Copy)]
pub struct Sight<'a> {
    /// Screen pixels between computed points; infinite if part of the screen has none.
    pub blur: f64,
    pub survey: &'a Survey,
}

impl Sight<'_> {
    /// The share of full speed at which the picture can keep up.
    fn pace(sight: Option<Self>) -> f64 {
        const SHARP_ENOUGH: f64 = 1.8;
        const MUSH: f64 = 3.6;
        sight.map_or(0.0, |sight| ((MUSH - sight.blur) / (MUSH - SHARP_ENOUGH)).clamp(0.0, 1.0))
    }
}
