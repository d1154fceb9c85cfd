//! Finds the chunk, the kernel and the inner loop for a level of the reference, and sweeps a batch along it.

use std::marker::PhantomData;

use fearless_simd::dispatch;

use super::bla::BlaKernel;
use super::higher_order::HigherOrderKernel;
use super::inner::lines::{LinesBla, LinesPlain, PowersPlain};
use super::inner::quadratic::{QuadraticBla, QuadraticPlain};
use super::inner::shaped::ShapedStep;
use super::inner::tape::Tape;
use super::offset::FloatExpOffset;
use super::place::{Place, Span};
use super::plain::{PlainKernel, SingleSteps};
use super::sweep::Sweep;
use crate::fuel::Fuel;
use crate::kernel::channels::inherited::InheritedAverages;
use crate::kernel::route::{Perturbation, Route};
use crate::reference::chunks::reader::ChunkReader;
use crate::reference::chunks::store::Chunk;
use crate::simd::Complex;
use crate::{Sample, SimdLevel};

/// How pixels move along the reference.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Level {
    /// The BLA table's n-th finest, from 1.
    Bla(usize),
    /// Plain perturbation with fewer tests, for offsets that are still small.
    Coasting,
    Plain,
    /// In the place of all the others.
    HigherOrder,
}

impl Level {
    /// Level 0 is plain perturbation.
    pub fn entered_at(number: usize, perturbation: &Perturbation) -> Self {
        match number {
            0 if perturbation.coasts => Self::Coasting,
            0 => Self::Plain,
            _ => Self::Bla(number),
        }
    }

    /// The one for the pixels that have outgrown this. `None` if they have left the reference.
    pub fn finer(self, perturbation: &Perturbation) -> Option<Self> {
        match self {
            Self::Bla(number) => Some(Self::entered_at(number - 1, perturbation)),
            Self::Coasting => Some(Self::Plain),
            Self::Plain | Self::HigherOrder => None,
        }
    }

    /// Whether its pixels can be far enough from the reference to have textures of their own.
    pub fn takes_single_steps(self) -> bool {
        self.number() == 0
    }

    fn number(self) -> usize {
        if let Self::Bla(number) = self { number } else { 0 }
    }
}

/// What a batch keeps from one slice to the next, besides its pixels.
#[derive(Default)]
pub(crate) struct LevelScratch {
    pub reader: ChunkReader,
    shaped_steps: Vec<ShapedStep>,
    inherited: Option<InheritedAverages>,
}

/// One slice of a batch's work on a reference.
pub(crate) struct LevelRun<'a> {
    pub simd_level: SimdLevel,
    pub route: &'a Route,
    pub perturbation: &'a Perturbation,
    pub sweep: &'a mut Sweep,
    pub scratch: &'a mut LevelScratch,
    pub samples: &'a mut [Sample],
    pub fuel: &'a mut Fuel,
}

impl LevelRun<'_> {
    /// Sweeps along the chunk that the next pixels are in. Returns whether all pixels have left the level.
    pub fn run(self, level: Level) -> bool {
        let Some(Place { orbit: orbit_number, chunk: number, .. }) = self.sweep.next_place() else { return true };
        let reference = &*self.perturbation.reference;
        let (orbit, span) = (&reference.orbits[orbit_number], Span { orbit: orbit_number, ..Span::default() });
        if orbit.chunks.is_none() {
            return self.sweep_along(&orbit.whole, span, level, level.number());
        }
        if level.number() > orbit.chunk_levels() {
            let in_table = level.number() - orbit.chunk_levels();
            return self.sweep_along(&orbit.whole, Span { holds_chunks: in_table == 1, ..span }, level, in_table);
        }
        let read =
            |fuel: &mut Fuel| self.scratch.reader.chunk(reference, [orbit_number, number], self.simd_level, fuel);
        let Some(chunk) = self.fuel.aside(read) else { return false };
        let all_chunks = &orbit.whole.table.levels[0];
        let last_index = match level {
            Level::Bla(in_table) => chunk.table.levels[in_table - 1].len(),
            _ => chunk.table.checkpoints.len() - 1,
        };
        let end = (number + 1 < all_chunks.len()).then_some(last_index);
        let span = Span { chunk: number, first: all_chunks.steps[number].start, end, ..span };
        self.sweep_along(&chunk, span, level, level.number())
    }

    /// `in_table` is the level's number in this chunk's own table.
    fn sweep_along(self, chunk: &Chunk, span: Span, level: Level, in_table: usize) -> bool {
        let Self { simd_level, route, perturbation, sweep, scratch, samples, fuel } = self;
        let (phase, formula) = (&chunk.phase, &chunk.phase.formula);
        macro_rules! along {
            ($track:expr) => {
                dispatch!(simd_level.0, simd => sweep.advance(simd, (&mut $track, span), route, samples, fuel))
            };
        }
        macro_rules! bla {
            ($inner:expr) => {
                along!(BlaKernel { level: &chunk.table.levels[in_table - 1], phase, perturbation, inner: $inner })
            };
        }
        let LevelScratch { shaped_steps: room, inherited, .. } = scratch;
        let inherited =
            perturbation.average.map(|it| InheritedAverages::reusing(inherited, &perturbation.reference, it));
        macro_rules! steps {
            ($inner:expr) => {
                SingleSteps { chunk, span, perturbation, inherited, inner: $inner }
            };
        }
        let (is_floatexp, coasts) = (level.number() >= perturbation.first_floatexp_level, level == Level::Coasting);
        match (level, formula.is_quadratic()) {
            (Level::Bla(_), true) if is_floatexp => bla!(QuadraticBla::<FloatExpOffset<_>>(PhantomData)),
            (Level::Bla(_), true) => bla!(QuadraticBla::<Complex<_>>(PhantomData)),
            (Level::Bla(_), false) if is_floatexp => bla!(LinesBla::<FloatExpOffset<_>>(Tape::new())),
            (Level::Bla(_), false) => bla!(LinesBla::<Complex<_>>(Tape::new())),
            (Level::Coasting | Level::Plain, true) => along!(PlainKernel::new(steps!(QuadraticPlain), coasts)),
            (Level::Coasting | Level::Plain, false) => {
                along!(PlainKernel::new(steps!(LinesPlain::new(formula, room)), coasts))
            }
            (Level::HigherOrder, true) => along!(HigherOrderKernel::new(steps!(QuadraticPlain))),
            (Level::HigherOrder, false) => along!(HigherOrderKernel::new(steps!(PowersPlain(room)))),
        }
    }
}
