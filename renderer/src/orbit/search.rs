//! Finds the minibrot nearest to a view's centre.

use super::nucleus::{Nucleus, Solver};
use super::trace::{Tracer, working_bits};
use super::{Anchor, Ending};
use crate::fuel::Fuel;
use crate::number::Wide;
use crate::{Error, SimdLevel, View, limits};

/// The disc searched grows or shrinks by this factor after a miss.
const RADIUS_STEP: f64 = 4.0;
/// Smaller discs tried after finding a round bulb, or nothing.
const MOST_RETRIES: u32 = 8;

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

/// A search in progress: first the period, then the nucleus by Newton's method, then the size.
pub struct Search {
    view: View,
    disc: Anchor,
    phase: Phase,
    period: u64,
    retries: u32,
    /// The first round bulb found, in case no minibrot is.
    bulb: Option<Nucleus>,
}

fn period_phase(disc: &Anchor) -> Phase {
    Phase::Period(Box::new(Tracer::new(disc, limits::ORBIT_LENGTH)))
}

impl Search {
    /// Looks about the centre of `view`, first within the view and then beyond.
    pub fn new(view: &View) -> Self {
        let radius = (view.height() * 0.5).min(Wide::ONE);
        let is_far = view.centre.to_wide().exponent >= 2;
        let centre = if is_far { View::default().centre } else { view.centre.clone() };
        let disc = Anchor { centre, radius, pixel: radius * 1e-9 };
        Self { view: view.clone(), phase: period_phase(&disc), disc, period: 0, retries: 0, bulb: None }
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
            Phase::Period(tracer) => match tracer.advance(level, fuel).transpose()? {
                Ok(Ending::Periodic { .. }) if tracer.orbit.len() as u64 == self.period => self.retry(),
                Ok(Ending::Periodic { .. }) => {
                    self.period = tracer.orbit.len() as u64;
                    let bits = 2 * working_bits(self.disc.pixel) as usize;
                    self.phase = Phase::Nucleus(Box::new(Solver::new(&self.disc.centre, self.period, bits)));
                    None
                }
                Ok(Ending::Escaped | Ending::Trapped) if self.retries == 0 => {
                    self.disc.radius = tracer.nearest_nucleus();
                    self.disc.pixel = self.disc.radius.min(Wide::ONE) * 1e-9;
                    self.phase = period_phase(&self.disc);
                    None
                }
                _ => Some(self.give_up()),
            },
            Phase::Nucleus(solver) => match solver.advance(level, fuel)? {
                Some(nucleus) if nucleus.is_cardioid => Some(self.describe(nucleus)),
                other => {
                    self.bulb = self.bulb.take().or(other);
                    self.retry()
                }
            },
        }
    }

    fn retry(&mut self) -> Option<Result<Minibrot, Error>> {
        self.retries += 1;
        self.disc.radius = self.disc.radius * RADIUS_STEP.recip();
        self.phase = period_phase(&self.disc);
        (self.retries > MOST_RETRIES).then(|| self.give_up())
    }

    fn give_up(&mut self) -> Result<Minibrot, Error> {
        let bulb = self.bulb.take().ok_or(Error::NoMinibrot)?;
        self.describe(bulb)
    }

    fn describe(&self, nucleus: Nucleus) -> Result<Minibrot, Error> {
        let zoom = (Wide::ONE / nucleus.size).to_rounded_text(5);
        Ok(Minibrot { view: self.view.moved_to(&nucleus.point, &zoom)?, period: nucleus.period })
    }
}
