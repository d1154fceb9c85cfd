//! Decides which periods of a long orbit are worth an [`Interpolation`], and takes the orbit round them.

use std::task::Poll;

use super::period::{Interpolation, InterpolationBuilder};
use crate::SimdLevel;
use crate::approx::bla::step::BlaStep;
use crate::fuel::Fuel;
use crate::number::{FloatExp, MatrixExp};
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::chunks::builder::ChunkBuilder;
use crate::reference::records::Record;
use crate::reference::tracer::{Tracer, working_bits};

/// Each interpolated period leaves a chunk, which a shorter period would not fill. A longer one comes round too few
/// times.
const PERIODS: std::ops::RangeInclusive<u64> = 2048..=1 << 24;
/// A period with a lower gain, as a power of two, is too bent on its minibrot's own scale.
const LEAST_GAIN_EXPONENT: i64 = 36;
/// A later period whose gain is not this many bits higher only goes round an earlier one.
const NEW_MINIBROT_BITS: i64 = 16;
/// A period's reach is usually within so many bits of the reciprocal of its gain.
const USUAL_REACH_BITS: i64 = 4;
/// With more terms than one for so many steps, it would save too little.
const LEAST_STEPS_PER_TERM: u64 = 16;
/// An interpolated period is followed in one go, so it may take no more fuel than a few milliseconds have.
const MOST_COST: usize = 30_000_000;
/// It is built once it would have saved so many times its cost, and at least this share of all plain steps.
const SAVINGS_PER_COST: u64 = 2;
const LEAST_SHARE_SAVED: f64 = 0.5;

/// A period that is not interpolated yet.
struct Candidate {
    period: u64,
    /// The exponent of a point that it would serve, at most.
    depth: i64,
    terms: usize,
    /// The plain steps that it would have saved, since there were `since` of them.
    saved: u64,
    since: u64,
    /// The length of the orbit, and its plain steps, when it would last have set out.
    last_start: Option<[u64; 2]>,
}

pub(crate) enum Taken {
    None,
    Interpolation(Option<Ending>),
}

#[derive(Default)]
pub(crate) struct InterpolationPlanner {
    candidates: Vec<Candidate>,
    /// The last record that became one.
    latest: Option<Record>,
    /// With the most terms that it may have.
    builder: Option<(InterpolationBuilder, usize)>,
    /// The longest last.
    interpolations: Vec<Interpolation>,
    /// The length at which no interpolated period was taken.
    declined: u64,
}

impl InterpolationPlanner {
    /// The exponent of the dips at which the orbit must pause for them.
    pub fn depth(&self) -> i64 {
        let depths = self.candidates.iter().map(|candidate| candidate.depth);
        depths.chain(self.interpolations.iter().map(Interpolation::depth)).fold(i64::MIN, i64::max)
    }

    /// Whether the orbit is to be kept in chunks for their sake.
    pub fn are_in_use(&self) -> bool {
        !self.interpolations.is_empty()
    }

    /// Takes note of the point that the orbit has paused at, and begins an interpolated period that is due.
    pub fn note(&mut self, anchor: &Anchor, tracer: &Tracer, may_begin: bool) {
        for &record in tracer.records.lasting() {
            self.consider(record, working_bits(anchor.pixel), tracer.plain_steps());
        }
        let (length, plain) = (tracer.length(), tracer.plain_steps());
        for candidate in self.candidates.iter_mut().filter(|candidate| tracer.z().exponent <= candidate.depth) {
            if candidate.last_start.is_none_or(|[start, _]| length >= start + candidate.period) {
                let before = candidate.last_start.replace([length, plain]).map_or(plain, |[_, plain]| plain);
                candidate.saved += (plain - before).min(candidate.period);
            }
        }
        let is_due = |it: &Candidate| {
            it.saved >= SAVINGS_PER_COST * (it.terms as u64 + 1) * it.period
                && it.saved as f64 >= LEAST_SHARE_SAVED * (plain - it.since) as f64
        };
        if let Some(index) = self.candidates.iter().rposition(is_due).filter(|_| may_begin && self.builder.is_none()) {
            let Candidate { period, terms, .. } = self.candidates.remove(index);
            self.builder = Some((InterpolationBuilder::new(anchor, period), 2 * terms));
        }
    }

    fn consider(&mut self, record: Record, bits: i64, plain: u64) {
        let Record { period, gain, .. } = record;
        let least_gain = self.latest.map_or(LEAST_GAIN_EXPONENT, |latest| latest.gain.exponent + NEW_MINIBROT_BITS);
        if !PERIODS.contains(&period) || gain.exponent < least_gain {
            return;
        }
        self.latest = Some(record);
        let reach = FloatExp::power_of_two(-gain.exponent - USUAL_REACH_BITS);
        let spacing = Interpolation::spacing_for(gain, reach);
        let terms = Interpolation::terms_for(bits, spacing, reach);
        if terms as u64 * LEAST_STEPS_PER_TERM <= period && Interpolation::cost(terms, bits as usize) <= MOST_COST {
            let depth = spacing.div_euclid(2);
            self.candidates.push(Candidate { period, depth, terms, saved: 0, since: plain, last_start: None });
        }
    }

    pub fn is_building(&self) -> bool {
        self.builder.is_some()
    }

    /// Goes on with that interpolated period until it is complete or the fuel ends.
    pub fn build(&mut self, tracer: &Tracer, simd_level: SimdLevel, fuel: &mut Fuel) {
        let Some((builder, most_terms)) = &mut self.builder else { return };
        let Poll::Ready(interpolation) = builder.advance(*most_terms, simd_level, fuel) else { return };
        self.builder = None;
        if let Some(interpolation) = interpolation {
            self.interpolations.insert(
                self.interpolations.partition_point(|other| other.period < interpolation.period),
                interpolation,
            );
            // What the others would have saved, this one may.
            for candidate in &mut self.candidates {
                candidate.saved = 0;
                candidate.since = tracer.plain_steps();
                candidate.last_start = None;
            }
        }
    }

    /// Takes the orbit round the longest interpolated period that serves its point, if there is one. It may end there.
    pub fn take(&mut self, tracer: &mut Tracer, chunk_builder: &mut ChunkBuilder, fuel: &mut Fuel) -> Taken {
        let (z, is_new) = (tracer.z(), self.declined != tracer.length());
        let Some(interpolation) = self.interpolations.iter().rfind(|interpolation| is_new && interpolation.serves(z))
        else {
            return Taken::None;
        };
        let (start, bend) = (tracer.point(), interpolation.bend_at(z));
        let landing = interpolation.after(&start, fuel);
        let bla_step = BlaStep { z, a: interpolation.bla_step.a * MatrixExp::from(bend), ..interpolation.bla_step };
        // The last chunk must have the orbit's own last point.
        if tracer.would_end(interpolation.period, &bla_step, landing.to_floatexp()) {
            self.declined = tracer.length();
            return Taken::None;
        }
        chunk_builder.end_run(tracer);
        chunk_builder.add_interpolated_period(&interpolation.chunks, interpolation.period, start, [z, bend]);
        Taken::Interpolation(tracer.cross(interpolation.period, &bla_step, landing))
    }
}
