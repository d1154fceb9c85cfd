//! Holds a frame's pixels against the exact kernel.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::formula::ExactOrbit;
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

/// A typed formula may have cuts, where no distance estimate holds. So its pixel is judged by the exact counts at its centre
/// and at four points about that.
fn judge_by_neighbours(found: Option<f64>, count_at: impl Fn([f64; 2]) -> Option<f64>) -> Verdict {
    let (exact, step) = (count_at([0.0; 2]), UNDECIDED_DISTANCE);
    let difference = |one: Option<f64>, other: Option<f64>| match (one, other) {
        (Some(one), Some(other)) => (one - other).abs(),
        (None, None) => 0.0,
        _ => f64::INFINITY,
    };
    if difference(found, exact) <= COUNT_TOLERANCE {
        return Verdict::Right;
    }
    let around = [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]];
    let spread = around.into_iter().map(|shift| difference(count_at(shift), exact)).fold(0.0, f64::max);
    match spread {
        1.0.. => Verdict::Undecided,
        _ if difference(found, exact) <= COUNT_TOLERANCE + spread * SHIFT_TOLERANCE / step => Verdict::Right,
        _ => Verdict::Wrong { found, exact },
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
        if let Some(formula) = fractal.formula.typed() {
            let bits = bits + GUARD_BITS as usize;
            let count = |shift: [f64; 2]| {
                let mut orbit = ExactOrbit::new(fractal, formula, (&point(shift)).into(), bits);
                let mut steps = (1..=self.limit()).take_while(|_| !cancelled.load(Ordering::Relaxed));
                steps.find(|_| orbit.step(formula)).map(|steps| orbit.count(formula, steps))
            };
            return judge_by_neighbours(found, count);
        }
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
