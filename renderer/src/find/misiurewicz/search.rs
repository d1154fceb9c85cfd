//! Finds the plainest spiral or star about a view's centre.

use std::task::Poll;

use super::guess::{Guesses, LARGEST_IMAGE};
use super::similarity::twins;
use super::solver::{NOISY_BITS, Root, Solver};
use super::trail::Trail;
use crate::find::minibrot::{GOLDEN_ANGLE, SearchProgress};
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::{Error, Stretch, View, limits};

/// The first disc's radius, in the view's heights. So many discs are each twice as wide as the last, and later ones
/// widen ever faster.
const FIRST_RADIUS: f64 = 1.0 / 16.0;
const NEAR_DISCS: i64 = 4;
/// A disc is judged by a point this share of its radius off its centre, which may well be a nucleus. From one disc to
/// the next that point turns by the golden angle.
const OFF_CENTRE: f64 = 0.4;
/// About a point far outside the set, the disc is this many times as wide as the distance to it.
const RADIUS_IN_DISTANCES: f64 = 8.0;
/// A point is taken to be inside once its derivative has not grown for so many steps, and so many times as long as it
/// did.
const STALLED_STEPS: usize = 4096;
const STALLED_SHARE: usize = 3;
const MOST_GUESSES_IN_A_DISC: usize = 6;
/// Bits beyond those of a zoom.
const GUARD_BITS: usize = 96;

/// A Misiurewicz point, or in a Julia set any point that lands on a repelling cycle.
#[derive(Clone, Debug)]
pub struct Spiral {
    view: View,
    preperiod: u64,
    period: u64,
    twins: Option<[View; 2]>,
}

impl Spiral {
    /// The view that was searched, centred on it and not skewed.
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The first n for which zₙ is on the cycle.
    pub fn preperiod(&self) -> u64 {
        self.preperiod
    }

    /// The length of that cycle.
    pub fn period(&self) -> u64 {
        self.period
    }

    /// Two views of it that show the same picture, the second deeper. `None` for a formula that does not keep angles.
    pub fn twins(&self) -> Option<&[View; 2]> {
        self.twins.as_ref()
    }
}

enum Phase {
    Tracing,
    Guessing,
    Solving(Box<Solver>),
    /// To the full width, and with the least preperiod and period.
    Trials(Box<Solver>),
}

/// A search in progress: first the orbit of the centre, then guesses from it, and Newton's method for each.
#[doc(alias("Misiurewicz"))]
pub struct SpiralSearch {
    view: View,
    /// The discs that have failed, and the point by which the present one is judged.
    failures: i64,
    start: Point,
    /// The step at which its derivative was largest.
    peak: usize,
    /// The width of the result.
    bits: usize,
    trail: Trail,
    guesses: Guesses,
    phase: Phase,
}

impl SpiralSearch {
    /// Looks about the centre of `view`, and then further out. The result holds for zooming in by `doublings` more.
    pub fn new(view: &View, doublings: f64) -> Self {
        let depth = (view.log2_zoom() + view.stretch().strength().log2()).max(0.0) as usize;
        let width = depth * view.fractal.power_of_offsets() as usize + GUARD_BITS + NOISY_BITS as usize;
        let most = *limits::ZOOM_ORDERS.end() as f64 * std::f64::consts::LOG2_10;
        let (start, radius) = (view.centre.with_bits(width), (view.height() * FIRST_RADIUS).min(FloatExp::ONE));
        let mut search = Self {
            view: view.clone(),
            failures: 0,
            peak: 0,
            bits: width + doublings.min(most) as usize,
            trail: Trail::new(&view.fractal, &Point::zero(width)),
            start,
            guesses: Guesses::new(radius, view.formula().lines().len()),
            phase: Phase::Tracing,
        };
        search.phase = search.begin_disc(radius);
        search
    }

    /// How far it has come.
    pub fn progress(&self) -> SearchProgress {
        match &self.phase {
            Phase::Solving(it) | Phase::Trials(it) => {
                SearchProgress { period: it.landing.period as u64, round: it.rounds + 1, share: it.share() }
            }
            _ => SearchProgress { period: self.trail.len() as u64, round: 0, share: 0.0 },
        }
    }

    /// Works for about a millisecond at most, and returns the result once there is one.
    pub fn advance(&mut self) -> Option<Result<Spiral, Error>> {
        if self.view.formula().is_typed() {
            return Some(Err(Error::TypedSearch));
        }
        let (fuel, fractal, radius) = (&mut Fuel::slice(), &self.view.fractal.clone(), self.guesses.radius);
        let solver = |start: Point, landing| Box::new(Solver::new(fractal, start, radius, landing));
        self.phase = match &mut self.phase {
            Phase::Tracing => self.trace(fuel).then_some(Phase::Guessing)?,
            Phase::Guessing => match self.guesses.next(&self.trail, fuel) {
                Poll::Pending => return None,
                Poll::Ready(Some(landing)) if self.guesses.count() <= MOST_GUESSES_IN_A_DISC => {
                    Phase::Solving(solver(self.start.clone(), landing))
                }
                _ if radius >= FloatExp::ONE => return Some(Err(Error::NoSpiral)),
                _ => {
                    self.failures += 1;
                    self.begin_disc(radius * FloatExp::power_of_two(1 << (self.failures - NEAR_DISCS).max(0)))
                }
            },
            Phase::Solving(solving) => match solving.advance(fuel) {
                Poll::Pending => return None,
                Poll::Ready(Some(root)) => {
                    // The twins lie below the spiral's own size, and up to two laps apart.
                    let own = root.slope.exponent.max(0) as usize + GUARD_BITS + NOISY_BITS as usize;
                    let for_twins = own.max(self.start.bits()) + 2 * root.multiplier.exponent.max(0) as usize;
                    Phase::Trials(solver(root.point.with_bits(self.bits.max(for_twins)), root.landing))
                }
                Poll::Ready(None) => Phase::Guessing,
            },
            Phase::Trials(trials) => match trials.advance(fuel) {
                Poll::Pending => return None,
                Poll::Ready(Some(root)) => return Some(Ok(self.describe(&root))),
                Poll::Ready(None) => Phase::Guessing,
            },
        };
        None
    }

    /// Follows the disc's point until the disc's image is large, which returns true, or the fuel ends.
    fn trace(&mut self, fuel: &mut Fuel) -> bool {
        while fuel.remains() {
            let ((z, slope), steps, radius) = (self.trail.last(), self.trail.len(), self.guesses.radius);
            if z.is_far_out() {
                self.guesses.radius = radius.max(z.abs() / slope.norm() * RADIUS_IN_DISTANCES).min(FloatExp::ONE);
                return true;
            }
            self.peak = if slope.exponent > self.trail.steps[self.peak].1.exponent { steps } else { self.peak };
            let most_steps = limits::SPIRAL_STEPS.min(self.peak * (1 + STALLED_SHARE) + STALLED_STEPS);
            if slope.norm() * radius > LARGEST_IMAGE.into() || steps >= most_steps {
                return true;
            }
            self.trail.step(fuel);
        }
        false
    }

    fn begin_disc(&mut self, radius: FloatExp) -> Phase {
        let (radius, (sine, cosine)) =
            (radius.min(FloatExp::ONE), (GOLDEN_ANGLE * (1 + self.failures) as f64).sin_cos());
        let offset = ComplexExp::from([cosine, sine]) * (radius * OFF_CENTRE);
        self.start = self.view.centre.with_bits(self.start.bits()).plus(offset);
        self.guesses = Guesses::new(radius, self.view.formula().lines().len());
        self.peak = 0;
        if self.start.to_floatexp().is_far_out() {
            self.trail.steps.truncate(1);
            return Phase::Guessing;
        }
        self.trail = Trail::new(&self.view.fractal, &self.start);
        Phase::Tracing
    }

    fn describe(&self, root: &Root) -> Spiral {
        let is_analytic = self.view.formula().is_analytic();
        let mut view =
            self.view.clone().with_stretch(if is_analytic { Stretch::default() } else { Stretch::undoing(root.slope) });
        view.centre = root.point.with_bits(root.point.bits() - NOISY_BITS as usize);
        let [preperiod, period] = [root.landing.preperiod, root.landing.period].map(|steps| steps as u64);
        Spiral { twins: twins(&view, root), view, preperiod, period }
    }
}
