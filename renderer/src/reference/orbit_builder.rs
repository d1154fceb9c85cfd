//! Builds one orbit of a reference in short slices: it is traced, in chunks if it grows long, and then gets its table.

use super::anchor::{Anchor, Ending};
use super::chunks::builder::ChunkBuilder;
use super::chunks::store::{Chunk, Chunks};
use super::finished::PhaseOrbit;
use super::interpolation::planner::{InterpolationPlanner, Taken};
use super::tolerance::largest_tolerance;
use super::tracer::Tracer;
use crate::accelerator::Accelerator;
use crate::approx::bla::builder::{Table, TableBuilder, TableRules};
use crate::approx::bla::level::BlaLevel;
use crate::approx::bla::merge::LevelMerger;
use crate::approx::higher_order::tree::HigherOrderBla;
use crate::fuel::Fuel;
use crate::interior::planner::ProofPlanner;
use crate::{Error, SimdLevel, limits};

/// A longer orbit is kept in chunks. Each step of this one takes about 28 bytes, and in a browser each worker has a
/// copy.
const LONGEST_WHOLE_ORBIT: u64 = if cfg!(target_pointer_width = "64") { 1 << 22 } else { 1 << 21 };
/// Interpolating periods needs chunks, which slow a shorter orbit down. They also rule out higher-order steps, so an
/// orbit that could have those waits longer.
const LEAST_LENGTH_FOR_INTERPOLATION: u64 = 1 << 18;

/// The lengths beyond which an orbit changes its method.
#[derive(Clone, Copy)]
pub(crate) struct Switches {
    pub to_chunks: u64,
    pub to_interpolation: u64,
    /// From here on it ends as soon as nearly all of the view is proven inside, since few pixels are left to need it.
    pub to_optional: u64,
}

impl Switches {
    pub fn for_view(anchor: &Anchor) -> Self {
        let stored_per_step = anchor.fractal.orbit_count() * (1 + anchor.fractal.formula.most_folds());
        Self {
            to_chunks: LONGEST_WHOLE_ORBIT.min(limits::STORED_POINTS / stored_per_step as u64),
            to_optional: u64::MAX,
            to_interpolation: HigherOrderBla::longest_orbit(anchor).max(LEAST_LENGTH_FOR_INTERPOLATION),
        }
    }
}

/// What follows the orbit's end.
enum Tabulation {
    Whole(TableBuilder),
    Merging(Chunks, LevelMerger),
    Trimming(Chunks, Vec<BlaLevel>),
}

pub(crate) struct OrbitBuilder {
    /// The disc that it is traced for.
    disc: Anchor,
    switches: Switches,
    pub tracer: Tracer,
    pub ending: Option<Ending>,
    /// The steps that are kept, if those are not all.
    cut_length: Option<u64>,
    chunk_builder: Option<ChunkBuilder>,
    /// Present if its periods can be interpolated.
    pub interpolations: Option<InterpolationPlanner>,
    /// Present if it can be proven to be inside.
    pub proofs: Option<ProofPlanner>,
    tabulation: Option<Tabulation>,
}

impl OrbitBuilder {
    /// See [`Tracer::of_zero`].
    pub fn of_zero(disc: &Anchor, first_line: u64, limit: u64, switches: Switches) -> Self {
        let can_prove = disc.fractal.julia.is_none() && disc.fractal.formula.pure_power().is_some();
        // A Julia set's orbit may be cut at a dip, and its last chunk must not be one that several periods share.
        let can_interpolate = disc.fractal.is_mandelbrot() && Accelerator::PeriodInterpolation.is_on();
        Self {
            interpolations: can_interpolate.then(InterpolationPlanner::default),
            proofs: can_prove.then(ProofPlanner::default),
            ..Self::new(disc, Tracer::of_zero(disc, first_line, limit), switches)
        }
    }

    /// See [`Tracer::of_centre`].
    pub fn of_centre(view: &Anchor, limit: u64, switches: Switches) -> Self {
        match view.fractal.julia {
            Some(_) => Self::new(view, Tracer::of_centre(view, limit), switches),
            None => Self::of_zero(view, 0, limit, switches),
        }
    }

    fn new(disc: &Anchor, tracer: Tracer, switches: Switches) -> Self {
        Self {
            disc: disc.clone(),
            switches,
            tracer,
            ending: None,
            cut_length: None,
            chunk_builder: None,
            interpolations: None,
            proofs: None,
            tabulation: None,
        }
    }

    /// Steps so far.
    pub fn length(&self) -> u64 {
        self.cut_length.unwrap_or(self.tracer.length())
    }

    /// Runs until the orbit has ended or the fuel does. `view` is the one that its table will be for.
    ///
    /// The tracer waits while its points are made into chunks, while a proof is sought, and while a period's
    /// interpolation is built.
    pub fn trace(&mut self, view: &Anchor, simd_level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Ending>, Error> {
        loop {
            let is_interpolated = self.interpolations.as_ref().is_some_and(InterpolationPlanner::are_in_use);
            if self.chunk_builder.is_none() && (self.tracer.length() > self.switches.to_chunks || is_interpolated) {
                self.chunk_builder = Some(ChunkBuilder::new(&self.tracer, largest_tolerance(view)));
            }
            if let Some(chunk_builder) = &mut self.chunk_builder
                && !chunk_builder.advance(&mut self.tracer, fuel)
            {
                return Ok(None);
            }
            if let Some(proofs) = &mut self.proofs
                && !proofs.advance(&self.disc, &self.tracer, &mut self.ending, fuel)
            {
                return Ok(None);
            }
            if self.proofs.as_ref().is_some_and(|proofs| proofs.covers_most) {
                self.tracer.lower_limit(self.switches.to_optional);
            }
            if self.ending.is_some() || !fuel.remains() {
                return Ok(self.ending);
            }
            self.ending = self.go_on(simd_level, fuel)?;
        }
    }

    /// By an interpolated period if one serves, or else step by step.
    fn go_on(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) -> Result<Option<Ending>, Error> {
        let Self { disc, switches, tracer, chunk_builder, interpolations, .. } = self;
        let Some(interpolations) = interpolations else { return tracer.advance(simd_level, fuel) };
        if interpolations.is_building() {
            interpolations.build(tracer, simd_level, fuel);
            return Ok(None);
        }
        let ending = match chunk_builder.as_mut().map(|chunks| interpolations.take(tracer, chunks, fuel)) {
            Some(Taken::Interpolation(ending)) => ending,
            _ => {
                tracer.pause_depth = interpolations.depth();
                tracer.advance(simd_level, fuel)?
            }
        };
        interpolations.note(disc, tracer, tracer.length() > switches.to_interpolation);
        Ok(ending)
    }

    /// Ends a traced orbit at the point of its second half that is nearest to 0.
    pub fn cut_at_last_dip(&mut self) {
        let length = match &mut self.chunk_builder {
            Some(chunk_builder) => chunk_builder.cut_at_last_dip(&mut self.tracer),
            None => {
                let orbit = &mut self.tracer.orbit;
                let second_half = orbit.len().div_ceil(2)..=orbit.len();
                let size = |index: &usize| orbit.point(*index).abs().log2();
                let dip = second_half.min_by(|one, other| size(one).total_cmp(&size(other)));
                orbit.truncate(dip.unwrap_or(orbit.len()));
                orbit.len()
            }
        };
        self.cut_length = Some(length as u64);
    }

    /// Runs until a traced orbit has its table, or the fuel ends.
    pub fn tabulate(&mut self, rules: TableRules, fuel: &mut Fuel) -> Option<PhaseOrbit> {
        let tracer = &mut self.tracer;
        let tabulation = self.tabulation.get_or_insert_with(|| match self.chunk_builder.take() {
            Some(chunk_builder) => {
                let (chunks, merger) = chunk_builder.finish(tracer, rules);
                Tabulation::Merging(chunks, merger)
            }
            None => Tabulation::Whole(TableBuilder::new(&tracer.orbit, rules)),
        });
        match tabulation {
            Tabulation::Whole(builder) => {
                let table = builder.advance(&tracer.orbit, fuel)?;
                Some(PhaseOrbit { whole: Chunk::new(&mut tracer.orbit, table), chunks: None, higher_order: None })
            }
            Tabulation::Merging(_, merger) => {
                let levels = merger.advance(fuel)?;
                if let Some(Tabulation::Merging(chunks, _)) = self.tabulation.take() {
                    self.tabulation = Some(Tabulation::Trimming(chunks, levels));
                }
                None
            }
            Tabulation::Trimming(chunks, levels) => {
                if !chunks.trim(&levels[0], &tracer.phase, tracer.most_bits, fuel) {
                    return None;
                }
                let Some(Tabulation::Trimming(chunks, levels)) = self.tabulation.take() else { return None };
                let whole = Chunk::without_points(&tracer.phase, Table { checkpoints: Vec::new(), levels });
                Some(PhaseOrbit { whole, chunks: Some(chunks), higher_order: None })
            }
        }
    }
}
