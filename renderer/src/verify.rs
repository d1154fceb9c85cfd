//! Holds a frame's pixels against the exact kernel.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::kernel::exact;
use crate::number::Point;
use crate::{Frame, Patch};

/// Bits beyond those that resolve a pixel.
const GUARD_BITS: i64 = 96;
/// Within this many pixels of the set, any rounding decides a count.
const UNDECIDED_DISTANCE: f64 = 0.003;
/// A count may be off by this, plus what a shift of a thousandth of a pixel would change.
const COUNT_TOLERANCE: f64 = 0.01;
/// That change is this, divided by the distance to the set in pixels.
const SHIFT_TOLERANCE: f64 = 0.0015;

/// How a pixel compares with the exact kernel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// Its value is exact for some point within a thousandth of a pixel of its centre.
    Right,
    /// It is so near the set, or the limit, that any rounding decides it.
    Undecided,
    /// It is wrong. `None` stands for no escape.
    Wrong {
        /// The frame's count.
        found: Option<f64>,
        /// The exact kernel's count.
        exact: Option<f64>,
    },
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let text = |count: &Option<f64>| count.map_or("no escape".to_owned(), |count| format!("{count:.4}"));
        match self {
            Self::Right => formatter.write_str("right"),
            Self::Undecided => formatter.write_str("too near the set to judge"),
            Self::Wrong { found, exact } => write!(formatter, "{}, not {}", text(found), text(exact)),
        }
    }
}

impl Frame {
    /// Iterates the centre of pixel `(x, y)` in bignum arithmetic alone, which is slow, and compares.
    /// `None` once `cancelled` is set, which it must then stay.
    ///
    /// # Panics
    /// If the pixel is not in this frame.
    pub fn verify(&self, x: u32, y: u32, cancelled: &AtomicBool) -> Option<Verdict> {
        let verdict = self.judge(x, y, self.points(&Patch::within(1, x..x + 1, y..y + 1))[0].count(), cancelled);
        (!cancelled.load(Ordering::Relaxed)).then_some(verdict)
    }

    pub(crate) fn judge(&self, x: u32, y: u32, found: Option<f64>, cancelled: &AtomicBool) -> Verdict {
        let request = self.request();
        let fractal = &request.view.fractal;
        let bits = (GUARD_BITS - fractal.power_of_offsets() * request.anchor().pixel.exponent.min(0)) as usize;
        let point = |[across, down]: [f64; 2]| -> Point {
            let position = request.size.position([f64::from(x) + 0.5 + across, f64::from(y) + 0.5 + down]);
            request.view.point_at(position, bits)
        };
        let escape = |shift: [f64; 2]| exact::escape(fractal, &point(shift), self.limit(), cancelled);
        let Some(exact) = escape([0.0; 2]) else {
            let step = UNDECIDED_DISTANCE;
            let mut around = [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]].into_iter();
            return match found {
                None => Verdict::Right,
                Some(_) if around.any(|shift| escape(shift).is_some()) => Verdict::Undecided,
                Some(_) => Verdict::Wrong { found, exact: None },
            };
        };
        let (gradient, axes) = ((exact.gradient * request.pixel()).to_f64(), request.view.axes());
        let [across, upward] = [axes.right, axes.up].map(|axis| axis[0] * gradient[0] + axis[1] * gradient[1]);
        let distance = Some(across.hypot(upward).recip()).filter(|distance| !distance.is_nan()).unwrap_or(0.0);
        let tolerance = COUNT_TOLERANCE + SHIFT_TOLERANCE / distance;
        match found {
            _ if distance < UNDECIDED_DISTANCE => Verdict::Undecided,
            Some(count) if (count - exact.count).abs() <= tolerance => Verdict::Right,
            None if exact.iterations == self.limit() && tolerance > 2.0 * COUNT_TOLERANCE => Verdict::Undecided,
            _ => Verdict::Wrong { found, exact: Some(exact.count) },
        }
    }
}
