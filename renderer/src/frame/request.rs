//! The description of a frame to render.

use std::fmt;
use std::ops::Range;

use crate::channels::WantedChannels;
use crate::kernel::route::needs_reference;
use crate::kernel::typed::route::{exact_bits, is_deep};
use crate::number::FloatExp;
use crate::reference::anchor::Anchor;
use crate::reference::tracer::working_bits;
use crate::view::Axes;
use crate::{Error, Size, View, limits};

/// An iteration limit: a number, or automatic, which is the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Iterations {
    fixed: Option<u64>,
    /// What an automatic limit starts from, if that is more than usual.
    pub(crate) least: u64,
}

impl Iterations {
    /// As high as the pixels turn out to need.
    pub const AUTO: Self = Self { fixed: None, least: 0 };

    /// Refuses zero and anything beyond [`limits::ITERATIONS`].
    pub fn fixed(limit: u64) -> Result<Self, Error> {
        if !(1..=limits::ITERATIONS).contains(&limit) {
            return Err(Error::Iterations);
        }
        Ok(Self { fixed: Some(limit), least: 0 })
    }

    /// Automatic, but no lower than `least`, whatever that costs.
    pub fn at_least(least: u64) -> Self {
        Self { fixed: None, least: least.min(limits::ITERATIONS) }
    }

    /// The limit, unless it is automatic.
    pub fn limit(self) -> Option<u64> {
        self.fixed
    }
}

/// What to render. Start from [`Request::new`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Where the picture lies.
    pub view: View,
    /// The whole image's size.
    pub size: Size,
    /// The iteration limit.
    pub iterations: Iterations,
    /// Compute every pixel, never filling a rectangle from its border.
    pub exact: bool,
    /// Samples in each pixel that differs from its neighbours, from 1 to [`limits::SAMPLES`].
    #[doc(alias("antialiasing", "supersampling"))]
    pub samples: u32,
    /// Also find what [`crate::Look::interior`] shows. That leaves no rectangle to fill.
    pub interior: bool,
    /// The last frame of a dive that this one is part of. Its reference orbit then serves the whole dive,
    /// and no frame depends on which were rendered before it.
    pub destination: Option<(View, Size)>,
    /// The screen position from which the picture sharpens outward.
    pub focus: [f64; 2],
    /// Give each stage 4 times the points of the one before, not 16. That costs a little, and suits a frame that may be
    /// given up early.
    pub gradual: bool,
    /// The rows wanted, for an image that is rendered in bands. Rows outside the image are ignored.
    pub rows: Range<u32>,
    /// The place that decides the colours and the automatic limit, so that they are the same at any size and in any
    /// shape. It is `view`, or the view that this frame was cropped or widened from. Its [survey](Self::survey_of) is
    /// then computed first, if either is needed. Without a place, the frame's own first stage decides.
    pub place: Option<View>,
    /// Both are set by [`crate::Look::prepare`].
    pub(crate) wanted_channels: WantedChannels,
    pub(crate) needs_fit: bool,
    pub(crate) is_survey: bool,
}

impl Request {
    /// A whole image with an automatic limit, from the middle outward.
    pub fn new(view: View, size: Size) -> Self {
        Self {
            view,
            size,
            iterations: Iterations::AUTO,
            exact: false,
            samples: 1,
            interior: false,
            destination: None,
            focus: [0.0; 2],
            gradual: false,
            rows: 0..u32::MAX,
            place: None,
            wanted_channels: WantedChannels::default(),
            needs_fit: true,
            is_survey: false,
        }
    }

    /// The arithmetic that this request will use.
    pub fn precision(&self) -> Precision {
        let anchor = self.anchor();
        let of_typed = (self.view.formula().is_typed() && is_deep(&anchor)).then(|| exact_bits(&anchor) as i64);
        Precision {
            bits: needs_reference(&anchor).then(|| working_bits(anchor.pixel)).or(of_typed),
            wide: anchor.needs_floatexp(),
        }
    }

    pub(crate) fn samples(&self) -> u32 {
        self.samples.clamp(1, limits::SAMPLES)
    }

    pub(crate) fn pixel(&self) -> FloatExp {
        self.view.height() / FloatExp::from(f64::from(self.size.height()))
    }

    /// The height of its place in its own pixels, which a look measures lengths in.
    pub(crate) fn place_height(&self) -> f64 {
        let share = self.place.as_ref().map_or(1.0, |place| (place.height() / self.view.height()).to_f64());
        share * f64::from(self.size.height())
    }

    pub(crate) fn anchor(&self) -> Anchor {
        let strength = self.view.stretch().strength();
        Anchor {
            fractal: self.view.fractal.clone(),
            centre: self.view.centre.clone(),
            radius: self.pixel() * self.size.radius() * strength,
            pixel: self.pixel() * strength.recip(),
        }
    }

    /// The steps from one pixel to the next, in the pixels of its anchor.
    pub(crate) fn axes(&self) -> Axes {
        self.view.axes().scaled(self.view.stretch().strength())
    }
}

/// The arithmetic in use, for display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    /// The width of the reference orbit, if there is one.
    bits: Option<i64>,
    wide: bool,
}

impl fmt::Display for Precision {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let offsets = if self.wide { "wide" } else { "f64" };
        match self.bits {
            None => formatter.write_str("f64"),
            Some(bits) => write!(formatter, "{bits} bits + {offsets} offsets"),
        }
    }
}
