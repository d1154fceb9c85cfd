//! The disc that an orbit is traced for, and the views that it can serve.

use serde::{Deserialize, Serialize};

use crate::formula::Fractal;
use crate::limits;
use crate::number::{FloatExp, Point};

/// A reference serves views zoomed in or out by up to this factor.
pub(crate) const REUSE_ZOOM: f64 = 16.0;
/// It serves views that reach up to this many of their own radii from its centre.
const REUSE_DISTANCE: f64 = 6.0;
/// Its offsets may reach this many of its own radii, in the pixels of its deepest view. Its checkpoints allow for no
/// more.
const MOST_RADII_REACHED: f64 = 3.0;
/// Offsets need an exponent of their own for pixels smaller than this.
const LEAST_PLAIN_PIXEL_EXPONENT: i64 = -900;

/// A disc of a set's plane, and the size of the pixels in it. Stretched ones count with their shorter side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Anchor {
    pub fractal: Fractal,
    pub centre: Point,
    pub radius: FloatExp,
    pub pixel: FloatExp,
}

impl Anchor {
    /// How far the furthest point of `view` is from this centre.
    pub fn reach_to(&self, view: &Self) -> FloatExp {
        view.centre.minus(&self.centre).abs() + view.radius
    }

    /// Whether a reference made here has the precision for `view`, and is near enough.
    pub fn suits(&self, view: &Self) -> bool {
        self.leads(view) && view.pixel <= self.pixel * REUSE_ZOOM
    }

    /// Like [`Self::suits`], but for a view that may be zoomed out any distance.
    pub fn leads(&self, view: &Self) -> bool {
        let reach = self.reach_to(view);
        self.fractal == view.fractal
            && self.pixel <= view.pixel * REUSE_ZOOM
            && reach <= view.radius * REUSE_DISTANCE
            && (reach / view.pixel).to_f64() <= self.most_pixels_reached()
    }

    /// Whether some offsets of this view lie below the range of f64.
    pub fn needs_floatexp(&self) -> bool {
        self.pixel.exponent * self.fractal.power_of_offsets() < LEAST_PLAIN_PIXEL_EXPONENT
    }

    /// The same for any view that a reference made here serves.
    pub(crate) fn may_need_floatexp(&self) -> bool {
        (self.pixel * REUSE_ZOOM.recip()).exponent * self.fractal.power_of_offsets() < LEAST_PLAIN_PIXEL_EXPONENT
    }

    /// About how many pixels a view has that fills this disc.
    pub fn pixels(&self) -> f64 {
        2.0 * (self.radius / self.pixel).to_f64().powi(2)
    }

    /// The highest limit that an orbit from here is given unasked. It is sure to fit.
    pub fn longest_unasked_orbit(&self) -> u64 {
        limits::UNASKED_ORBIT_LENGTH / self.fractal.orbit_count() as u64
    }

    /// The radius of the smallest view that a reference made here serves.
    pub(crate) fn least_radius(&self) -> FloatExp {
        self.radius * REUSE_ZOOM.recip()
    }

    /// The bound on offsets, in pixels, over all the views that a reference made here serves.
    pub(crate) fn most_pixels_reached(&self) -> f64 {
        MOST_RADII_REACHED * REUSE_ZOOM * (self.radius / self.pixel).to_f64()
    }
}

/// Why an orbit stops. Pixels that reach its end start over from its beginning.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Ending {
    /// A nucleus of this period lies about a view away, or closer.
    Periodic {
        nucleus_distance: FloatExp,
    },
    Escaped,
    /// The whole anchor disc is proven to be inside the set. Its cycle has about this multiplier.
    Interior {
        multiplier: f64,
    },
    /// The iteration limit came first.
    Limit,
}

impl Ending {
    pub fn is_interior(self) -> bool {
        matches!(self, Self::Interior { .. })
    }
}

/// All that a scheduler needs to know of a reference.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Validity {
    pub anchor: Anchor,
    pub ending: Ending,
    /// The steps of its longest orbit.
    pub length: u64,
    /// The steps that few pixels escape within.
    pub lead: u64,
}

impl Validity {
    /// Whether an orbit from the same anchor, with this limit, would be the same one.
    pub fn results_from(&self, limit: u64) -> bool {
        if self.ending == Ending::Limit { self.length == limit } else { self.length <= limit }
    }

    /// Whether the orbit's ending holds for a view that its anchor suits.
    pub fn covers(&self, view: &Anchor, limit: u64) -> bool {
        match self.ending {
            Ending::Periodic { .. } | Ending::Escaped => true,
            Ending::Interior { .. } => self.anchor.reach_to(view) <= self.anchor.radius,
            Ending::Limit => limit <= self.length,
        }
    }
}
