//! Finds the minibrot nearest to a view's centre.

use super::nucleus::{Nucleus, Solver};
use super::trace::{Tracer, working_bits};
use super::{Anchor, Ending};
use crate::fuel::Fuel;
use crate::number::Wide;
use crate::{Error, SimdLevel, View, limits};

/// The disc searched shrinks by this factor, so many times, after finding a round bulb or nothing.
const NARROWING: f64 = 0.25;
const MOST_NARROWINGS: u32 = 8;
/// Other points of the view to start from, when its centre leads only to bulbs.
const RESTARTS: u32 = 16;
/// In radians. Steps of it spread those points evenly.
const GOLDEN_ANGLE: f64 = 2.4;
/// An orbit this short is worth following from any of them.
const LEAST_RESTART_LENGTH: u64 = 1 << 12;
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
    /// A view centred on its nucleus, in which it is as large as the whole set is at zoom 1.
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The period of its nucleus.
    pub fn period(&self) -> u64 {
        self.period
    }

    /// Its size relative to the whole set, as decimal text with three digits.
    pub fn size(&self) -> String {
        (self.view.height() * 0.25).to_rounded_text(2)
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
}

#[derive(Clone, Copy)]
enum Scope {
    /// At the view's centre, and after each restart at another of its points.
    View {
        restarts: u32,
        longest_period: u64,
    },
    Beyond,
}

/// A search in progress: first the period, then the nucleus by Newton's method, then the size.
pub struct Search {
    view: View,
    disc: Anchor,
    phase: Phase,
    period: u64,
    narrowings_left: u32,
    scope: Scope,
    /// The radius to try when the discs so far have failed.
    wider: Option<Wide>,
}

fn period_phase(disc: &Anchor) -> Phase {
    Phase::Period(Box::new(Tracer::new(disc, limits::ORBIT_LENGTH)))
}

impl Search {
    /// Looks about the centre of `view`, first within the view and then beyond.
    pub fn new(view: &View) -> Self {
        let radius = (view.height() * 0.5).min(Wide::ONE);
        let is_far = view.centre.to_wide().is_far_out();
        let centre = if is_far { View::default().centre } else { view.centre.clone() };
        let disc = Anchor { fractal: view.fractal.clone(), centre, radius, pixel: radius * RESOLUTION };
        let phase = period_phase(&disc);
        Self {
            view: view.clone(),
            phase,
            disc,
            period: 0,
            narrowings_left: MOST_NARROWINGS,
            scope: if is_far { Scope::Beyond } else { Scope::View { restarts: 0, longest_period: 0 } },
            wider: None,
        }
    }

    /// How far it has come.
    pub fn progress(&self) -> SearchProgress {
        match &self.phase {
            Phase::Period(tracer) => SearchProgress { period: tracer.orbit.len() as u64, round: 0, share: 0.0 },
            Phase::Nucleus(solver) => {
                SearchProgress { period: self.period, round: solver.rounds + 1, share: solver.share() }
            }
        }
    }

    /// Works for about a millisecond at most, and returns the result once there is one.
    pub fn advance(&mut self) -> Option<Result<Minibrot, Error>> {
        let (level, fuel) = (SimdLevel::best(), &mut Fuel::slice());
        match &mut self.phase {
            Phase::Period(tracer) => {
                let ending = tracer.advance(level, fuel).transpose()?;
                self.wider.get_or_insert(tracer.nearest_nucleus());
                let period = tracer.orbit.len() as u64;
                match ending {
                    Ok(Ending::Periodic { .. }) if period == self.period => self.narrow(),
                    Ok(Ending::Periodic { .. }) => {
                        let bits = 2 * working_bits(self.disc.pixel) as usize;
                        self.period = period;
                        if let Scope::View { longest_period, .. } = &mut self.scope {
                            *longest_period = period.max(*longest_period);
                        }
                        self.phase = Phase::Nucleus(Box::new(Solver::new(&self.disc.centre, period, bits)));
                    }
                    _ => self.look_elsewhere(),
                }
            }
            Phase::Nucleus(solver) => match solver.advance(level, fuel)? {
                Some(nucleus) if nucleus.is_cardioid && !self.has_strayed(&nucleus) => {
                    return Some(self.describe(nucleus));
                }
                _ => self.narrow(),
            },
        }
        None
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

    /// A restart is worth only a short orbit: there are other points to try.
    fn phase_in_view(&self) -> Phase {
        let Scope::View { restarts: 1.., longest_period } = self.scope else { return period_phase(&self.disc) };
        Phase::Period(Box::new(Tracer::new(
            &self.disc,
            (2 * longest_period).clamp(LEAST_RESTART_LENGTH, limits::ORBIT_LENGTH),
        )))
    }

    /// Newton's method can end at a far nucleus whose period divides the one sought.
    fn has_strayed(&self, nucleus: &Nucleus) -> bool {
        let Scope::View { restarts, .. } = self.scope else { return false };
        nucleus.point.minus(&self.view.centre).abs()
            > self.view.height() * if restarts == 0 { FURTHEST_FIND } else { 1.0 }
    }

    /// Spirals outward through a view that has shown a nucleus, and then goes beyond it.
    fn look_elsewhere(&mut self) {
        let Scope::View { restarts: restarts @ ..RESTARTS, longest_period: 1.. } = &mut self.scope else {
            return self.widen();
        };
        *restarts += 1;
        let turn = f64::from(*restarts);
        let (distance, (sine, cosine)) = (0.5 * (turn / f64::from(RESTARTS)).sqrt(), (GOLDEN_ANGLE * turn).sin_cos());
        self.disc.centre = self.view.panned([distance * cosine, distance * sine]).centre;
        self.disc.radius = (self.view.height() * 0.125).min(Wide::ONE);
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
        self.disc.pixel = self.disc.radius.min(Wide::ONE) * RESOLUTION;
        self.narrowings_left = 0;
        self.period = 0;
        self.phase = period_phase(&self.disc);
    }

    fn describe(&self, nucleus: Nucleus) -> Result<Minibrot, Error> {
        let zoom = (Wide::ONE / nucleus.size).to_rounded_text(5);
        Ok(Minibrot { view: self.view.moved_to(&nucleus.point, &zoom)?, period: nucleus.period })
    }
}
