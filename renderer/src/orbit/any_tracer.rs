//! One orbit of any formula, for those who need no table.

use super::anchor::Ending;
use super::general::StrandTracer;
use super::trace::{Orbit, Tracer};
use crate::fuel::Fuel;
use crate::number::Wide;
use crate::{Error, SimdLevel};

pub(super) enum AnyTracer {
    Mandelbrot(Box<Tracer>),
    General(Box<StrandTracer>),
}

impl AnyTracer {
    /// Runs until the orbit ends or the fuel does.
    pub fn advance(&mut self, level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Ending>, Error> {
        match self {
            Self::Mandelbrot(tracer) => tracer.advance(level, fuel),
            Self::General(tracer) => tracer.advance(level, fuel),
        }
    }

    pub fn orbit(&self) -> &Orbit {
        match self {
            Self::Mandelbrot(tracer) => &tracer.orbit,
            Self::General(tracer) => &tracer.trace.orbit,
        }
    }

    /// A view radius at which the orbit would have ended as periodic, at an earlier step than it did.
    pub fn nearest_nucleus(&self) -> Wide {
        match self {
            Self::Mandelbrot(tracer) => tracer.nearest_nucleus(),
            Self::General(tracer) => tracer.nearest_nucleus,
        }
    }
}
