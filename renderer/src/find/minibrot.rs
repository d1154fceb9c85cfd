//! Finds the minibrot nearest to a view's centre.

use std::task::Poll;

use super::nucleus::{Nucleus, Solver};
use crate::fuel::Fuel;
use crate::number::{FloatExp, Point};
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::tracer::{Tracer, working_bits};
use crate::view::HEIGHT_AT_ZOOM_ONE;
use crate::{Error, SimdLevel, Stretch, View};

/// The disc searched shrinks by this factor, so many times, after finding a round bulb or nothing.
const NARROWING: f64 = 0.25;
const MOST_NARROWINGS: u32 = 8;
/// Other points of the view to start from, when its centre leads only to bulbs.
const RESTARTS: u32 = 16;
/// The radius of the disc about each, in the view's heights.
const RESTART_RADIUS: f64 = 0.125;
/// In radians. Steps of it spread points evenly round a circle.
pub(crate) const GOLDEN_ANGLE: f64 = 2.4;
/// After the first period, the search within the view follows orbits for so many times as long, or at least this far.
/// By a parabolic point, each narrower disc gives a far longer period, and only ever of a bulb.
const RETRY_LENGTH_IN_PERIODS: u64 = 8;
const LEAST_RETRY_LENGTH: u64 = 1 << 12;
/// Inside a folded set an orbit can wander for ever, and neither settle nor spread. It is given up after this many
/// steps for each bit of its precision.
const STEPS_PER_BIT: u64 = 1 << 12;
/// In a slow bulb an orbit hardly ends. A disc of a radius above 2 to this power has no period so long that it would
/// need more than the shorter limit.
const SHALLOW_EXPONENT: i64 = -50;
const LONGEST_SHALLOW_PERIOD: f64 = 4e7;
/// Nor does a disc of radius r need more than this over r: the slowest gates, the necks, take π / r steps.
const PERIOD_TIMES_RADIUS: f64 = 64.0;
/// The period is looked for at this share of the disc's radius, which sets the orbit's precision.
const RESOLUTION: f64 = 1e-9;
/// A nucleus that was found from the view's centre counts as near within this many of its heights.
const FURTHEST_FIND: f64 = 3.0;

/// A small copy of the set.
#[derive(Clone, Debug)]
pub struct Minibrot {
    view: View,
    period: u64,
}

impl Minibrot {
    /// A view centred on its nucleus, in which it is as large as the whole set is at zoom 1, and not skewed.
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The period of its nucleus.
    pub fn period(&self) -> u64 {
        self.period
    }

    /// Its size relative to the whole set, as decimal text with three digits.
    pub fn size(&self) -> String {
        (self.view.height() * HEIGHT_AT_ZOOM_ONE.recip()).to_rounded_text(2)
    }
}

/// How far a [`Search`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The period being solved for, or the length of the orbit while none is known.
    pub period: u64,
    /// The round of Newton's method, from 1; 0 while looking for the period.
    pub round: u32,
    /// The share of that round that is done.
    pub share: f64,
}

enum Phase {
    Period(Box<Tracer>),
    Nucleus(Box<Solver>),
    /// The search has widened to all of a set.
    WholeSet,
}

#[derive(Clone, Copy)]
enum Scope {
    /// At the view's centre, and after each restart at another of its points.
    View {
        restarts: u32,
        /// Zero until one has been found.
        first_period: u64,
    },
    Beyond,
}

/// A search in progress: first the period, then the nucleus by Newton's method, then the size.
#[doc(alias("nucleus", "Newton-Raphson zoom"))]
pub struct Search {
    view: View,
    disc: Anchor,
    phase: Phase,
    period: u64,
    narrowings_left: u32,
    scope: Scope,
    /// The radius to try when the discs so far have failed.
    wider: Option<FloatExp>,
}

fn resolution(view: &View, radius: FloatExp) -> FloatExp {
    radius.min(FloatExp::ONE) * (RESOLUTION / view.stretch().strength())
}

fn period_phase(view: &View, disc: &Anchor, limit: u64) -> Phase {
    let longest = if !disc.fractal.formula.is_analytic() {
        STEPS_PER_BIT * working_bits(disc.pixel) as u64
    } else if disc.radius.exponent > SHALLOW_EXPONENT {
        LEAST_RETRY_LENGTH.max((PERIOD_TIMES_RADIUS / disc.radius.to_f64()).min(LONGEST_SHALLOW_PERIOD) as u64)
    } else {
        disc.longest_unasked_orbit()
    };
    Phase::Period(Box::new(Tracer::of_zero(disc, 0, limit.min(longest)).on_screen(view.axes())))
}

impl Search {
    /// Looks about the centre of `view`, first within the view and then beyond.
    pub fn new(view: &View) -> Self {
        let radius = (view.height() * 0.5).min(FloatExp::ONE);
        let is_far = view.centre.to_floatexp().is_far_out();
        let centre = if is_far { View::default().centre } else { view.centre.clone() };
        let disc = Anchor { fractal: view.fractal.clone(), centre, radius, pixel: resolution(view, radius) };
        let phase = if view.formula().is_typed() { Phase::WholeSet } else { period_phase(view, &disc, u64::MAX) };
        Self {
            view: view.clone(),
            phase,
            disc,
            period: 0,
            narrowings_left: MOST_NARROWINGS,
            scope: if is_far { Scope::Beyond } else { Scope::View { restarts: 0, first_period: 0 } },
            wider: None,
        }
    }

    /// How far it has come.
    pub fn progress(&self) -> SearchProgress {
        let (period, round, share) = match &self.phase {
            Phase::Period(tracer) => (tracer.length(), 0, 0.0),
            Phase::Nucleus(solver) => (self.period, solver.rounds + 1, solver.share()),
            Phase::WholeSet => (self.period, 0, 0.0),
        };
        SearchProgress { period, round, share }
    }

    /// Works for about a millisecond at most, and returns the result once there is one.
    pub fn advance(&mut self) -> Option<Result<Minibrot, Error>> {
        if self.view.julia().is_some() {
            return Some(Err(Error::NoMinibrots));
        } else if self.view.formula().is_typed() {
            return Some(Err(Error::TypedSearch));
        }
        let (simd_level, fuel) = (SimdLevel::best(), &mut Fuel::slice());
        let solved = match &mut self.phase {
            Phase::Period(tracer) => {
                tracer.forget();
                let ending = tracer.advance(simd_level, fuel).transpose()?;
                self.wider.get_or_insert(tracer.nearest_nucleus);
                let period = tracer.length();
                match ending {
                    Ok(Ending::Periodic { .. }) if period == self.period => self.narrow(),
                    Ok(Ending::Periodic { .. }) => self.solve_for(period),
                    _ => self.look_elsewhere(),
                }
                return None;
            }
            Phase::Nucleus(solver) => solver.advance(simd_level, fuel),
            Phase::WholeSet => {
                let period = self.view.formula().lines().len() as u64;
                let whole = self.view.clone().with_stretch(Stretch::default()).moved_to(&Point::zero(0), "1");
                return Some(whole.map(|view| Minibrot { view, period }));
            }
        };
        let Poll::Ready(nucleus) = solved else { return None };
        let found = nucleus.filter(|nucleus| nucleus.is_minibrot && !self.has_strayed(nucleus));
        if found.is_none() {
            self.narrow();
        }
        found.map(|nucleus| self.describe(nucleus))
    }

    fn solve_for(&mut self, period: u64) {
        let Anchor { fractal, centre, pixel, .. } = &self.disc;
        let bits = 2 * working_bits(*pixel) as usize;
        self.period = period;
        if let Scope::View { first_period: first_period @ 0, .. } = &mut self.scope {
            *first_period = period;
        }
        self.phase = Phase::Nucleus(Box::new(Solver::new(&fractal.formula, centre, period, bits)));
    }

    /// A smaller disc has a longer period.
    fn narrow(&mut self) {
        if self.narrowings_left == 0 {
            return self.look_elsewhere();
        }
        self.narrowings_left -= 1;
        self.disc.radius = self.disc.radius * NARROWING;
        self.phase = self.phase_in_view();
    }

    /// A retry is worth only a short orbit: there are other points to try.
    fn phase_in_view(&self) -> Phase {
        let limit = match self.scope {
            Scope::View { first_period, .. } => (RETRY_LENGTH_IN_PERIODS * first_period).max(LEAST_RETRY_LENGTH),
            _ => u64::MAX,
        };
        period_phase(&self.view, &self.disc, limit)
    }

    /// Newton's method can end at a far nucleus whose period divides the one sought.
    fn has_strayed(&self, nucleus: &Nucleus) -> bool {
        let Scope::View { restarts, .. } = self.scope else { return false };
        let offset = nucleus.point.minus(&self.view.centre) * (FloatExp::ONE / self.view.height());
        let [right, up] = self.view.axes().to_screen(offset.to_f64());
        let is_near = right.hypot(up) <= if restarts == 0 { FURTHEST_FIND } else { 1.0 };
        !is_near
    }

    /// Spirals outward through a view that has shown a nucleus, and then goes beyond it.
    fn look_elsewhere(&mut self) {
        let Scope::View { restarts: restarts @ ..RESTARTS, first_period: 1.. } = &mut self.scope else {
            return self.widen();
        };
        *restarts += 1;
        let turn = f64::from(*restarts);
        let (distance, (sine, cosine)) = (0.5 * (turn / f64::from(RESTARTS)).sqrt(), (GOLDEN_ANGLE * turn).sin_cos());
        self.disc.centre = self.view.panned([distance * cosine, distance * sine]).centre;
        self.disc.radius = (self.view.height() * RESTART_RADIUS).min(FloatExp::ONE);
        self.narrowings_left = MOST_NARROWINGS / 2;
        self.period = 0;
        self.phase = self.phase_in_view();
    }

    /// Each wider disc has a shorter period, so the search ends, at the latest with the whole set.
    fn widen(&mut self) {
        if let Scope::View { .. } = std::mem::replace(&mut self.scope, Scope::Beyond) {
            self.disc.centre = self.view.centre.clone();
        }
        self.disc.radius = self.wider.take().unwrap_or(self.disc.radius);
        self.disc.pixel = resolution(&self.view, self.disc.radius);
        self.narrowings_left = 0;
        self.period = 0;
        // A hybrid's own nucleus is no root that Newton's method can find.
        let is_whole = self.disc.radius >= FloatExp::ONE && !self.disc.fractal.is_mandelbrot();
        self.phase = if is_whole { Phase::WholeSet } else { self.phase_in_view() };
    }

    fn describe(&self, nucleus: Nucleus) -> Result<Minibrot, Error> {
        let zoom = (FloatExp::ONE / nucleus.size).to_rounded_text(5);
        let view = self.view.clone().with_stretch(nucleus.stretch);
        Ok(Minibrot { view: view.moved_to(&nucleus.point, &zoom)?, period: nucleus.period })
    }
}
