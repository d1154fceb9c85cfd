//! The direct kernel's loop.
//!
//! Pixels run in rounds of untested steps. One that has escaped by the end of a round is set aside
//! as it was before, and later replayed step by step for its exact count.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::averaging::average_last_steps;
use super::low_power::{LowPower, Masked};
use super::map::{Map, Polynomial, Quadratic};
use super::multiplier;
use super::proof::Proof;
use super::replay::replay;
use super::setup::{Direct, Step};
use super::vector_group::VectorGroup;
use crate::fuel::Fuel;
use crate::kernel::channels::snapshots::{self, Moment};
use crate::kernel::lanes::{
    BASE, BATCH, DIRECT_COLUMNS, EXTRA, INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE, set_lanes, vectors,
};
use crate::kernel::perturbed::jet::{Jet, with_tangents};
use crate::sample::Inside;
use crate::simd::{Complex, MOST_LANES, Vector};
use crate::{Sample, SimdLevel};

/// Work per pixel in the tests between two rounds, in units of fuel.
const COST_OF_SORTING: usize = 8;

/// A batch on its way through the rounds.
#[derive(Default)]
pub(crate) struct Rounds {
    rounds_done: u64,
    steps_done: f64,
    /// Brent's method: z is saved at doubling intervals.
    next_save: f64,
    /// The pixels that an attempt at a proof has yet to try. The rounds pause until there are none.
    untried: usize,
}

impl Rounds {
    /// Iterates `active` until it is empty, which returns true, or until it pauses for fuel or a proof. Escaped pixels end up in
    /// `escaped` with their first value beyond the radius; the others get their samples.
    pub fn run(
        &mut self,
        simd_level: SimdLevel,
        direct: &Direct,
        [active, escaped]: [&mut Lanes; 2],
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) -> bool {
        if let Some(proof) = &direct.proof
            && self.untried > 0
        {
            proof.settle(simd_level, self.steps_done, (active, &mut self.untried), samples, fuel);
        }
        macro_rules! with {
            ($map:expr, $($counts:tt)*) => {
                with_tangents!(direct.tangents, T in $($counts)* => dispatch!(simd_level.0, simd => {
                    self.advance::<_, _, T>(simd, direct, &$map, [active, escaped], samples, fuel)
                }))
            };
        }
        match &direct.step {
            Step::Quadratic => with!(Quadratic, 0 | 1),
            Step::Period(period) => {
                with!(Polynomial { period, escape_radius_squared: direct.escape_radius_squared }, 0 | 1)
            }
            Step::Lines(program) => match &program.low_power {
                Some(low @ LowPower { cubes: false, is_long: false, .. }) => {
                    with!(Masked::<false, false>(low), 0 | 1 | 2)
                }
                Some(low @ LowPower { cubes: false, is_long: true, .. }) => {
                    with!(Masked::<false, true>(low), 0 | 1 | 2)
                }
                Some(low @ LowPower { cubes: true, is_long: false, .. }) => {
                    with!(Masked::<true, false>(low), 0 | 1 | 2)
                }
                Some(low @ LowPower { cubes: true, is_long: true, .. }) => with!(Masked::<true, true>(low), 0 | 1 | 2),
                None => with!(*program, 0 | 1 | 2),
            },
        }
    }

    /// In each round, every active pixel takes the same number of untested steps, and is then sorted:
    ///
    /// ```text
    /// beyond the radius  → escaped, with its value from before the round
    /// near its saved z   → inside
    /// at the limit       → unresolved
    /// ```
    ///
    /// The gaps are filled from the end of the list, so groups go from the back, and no pixel has two turns.
    /// A pixel's iterations so far are its `BASE` plus `steps_done`. Every round starts at the first line.
    #[inline(always)]
    fn advance<S: Simd, M: Map<S>, const T: usize>(
        &mut self,
        simd: S,
        direct: &Direct,
        map: &M,
        [active, escaped]: [&mut Lanes; 2],
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) -> bool {
        let group = INTERLEAVE * Vector::<S>::LEN;
        while active.len > 0 {
            if !fuel.remains() || self.untried > 0 {
                return false;
            }
            if self.steps_done >= self.next_save {
                self.next_save = 2.0 * self.steps_done;
                for at in vectors::<S>(0..active.len) {
                    active.set_pair(EXTRA, at, active.pair(simd, VALUE, at));
                }
            }
            debug_assert!(active.len + escaped.len <= BATCH, "a pixel is in one list at most");
            if let Some(average) = &direct.average {
                let moment = Moment { steps: self.steps_done, point: [0.0; 2], nearness: -1.0 };
                snapshots::take(simd, active, moment, average.span().into(), || 0.0);
            }
            let steps = direct.round_lengths.length(self.rounds_done).next_multiple_of(map.lines() as u32);
            let newly_escaped = escaped.len;
            fuel.burn_batch(active.len, 2 * group, steps as usize * map.cost() + COST_OF_SORTING);
            let steps_after = self.steps_done + f64::from(steps);
            for index in (0..active.len.div_ceil(group)).rev() {
                let vector_group = VectorGroup::<S, M, INTERLEAVE, T>::load(simd, direct, map, active, index * group);
                for (vector, jet) in vector_group.march(map, steps).into_iter().enumerate().rev() {
                    let at = index * group + vector * Vector::<S>::LEN;
                    sort(direct, map, jet, at, steps_after, [&mut *active, &mut *escaped], samples);
                }
            }
            escaped.add_to_base(simd, newly_escaped, self.steps_done);
            self.rounds_done += 1;
            if direct.proof.is_some() && Proof::is_due(self.steps_done, steps_after) {
                self.untried = active.len;
            }
            self.steps_done = steps_after;
        }
        // Only the widest level has the registers for a whole group, beside what these loops keep.
        if const { Vector::<S>::LEN == MOST_LANES } {
            finish::<S, M, INTERLEAVE, T>(simd, direct, map, escaped);
        } else {
            finish::<S, M, { INTERLEAVE / 2 }, T>(simd, direct, map, escaped);
        }
        true
    }
}

#[inline(always)]
fn finish<S: Simd, M: Map<S>, const N: usize, const T: usize>(simd: S, direct: &Direct, map: &M, escaped: &mut Lanes) {
    replay::<S, M, N, T>(simd, direct, map, escaped);
    if let Some(average) = &direct.average {
        average_last_steps::<S, M, N>(simd, (direct, average), map, escaped);
    }
}

/// Stores one vector's new values, and takes out the pixels that escaped, repeated or reached the limit.
#[inline(always)]
fn sort<S: Simd, const T: usize>(
    direct: &Direct,
    map: &impl Map<S>,
    jet: Jet<Complex<S>, T>,
    at: usize,
    steps_done: f64,
    [active, escaped]: [&mut Lanes; 2],
    samples: &mut [Sample],
) {
    let (z, simd) = (jet.value, jet.value.re.token());
    let saved = active.pair(simd, EXTRA, at);
    // Negated, so that an orbit that overflowed to NaN counts as escaped.
    let outside = !z.norm_squared().simd_le(direct.escape_radius_squared);
    let repeats = z.sub(saved).taxicab().simd_le(direct.closeness);
    let spent = active.get(simd, BASE, at).simd_ge(direct.limit - steps_done);
    let leaving = (outside | repeats | spent).to_bitmask() & active.occupied::<S>(at);
    if leaving == 0 {
        jet.store(active, at);
        return;
    }
    let outside = outside.to_bitmask() & leaving;
    if outside != 0 {
        escaped.append(simd, PLAIN_COLUMNS, active, at, outside);
    }
    let repeats = repeats.to_bitmask();
    for lane in set_lanes(leaving & !outside) {
        let sample = if repeats >> lane & 1 == 1 { Sample::settled(steps_done) } else { Sample::UNRESOLVED };
        samples[active.id(at + lane)] = sample;
    }
    if direct.multipliers && repeats & leaving != 0 {
        let [periods, multipliers] =
            multiplier::of_cycles(map, z, active.pair(simd, PARAMETER, at), repeats & leaving, direct.closeness);
        for lane in set_lanes(repeats & leaving & !outside) {
            let inside = Inside::of_cycle(periods[lane] * direct.iterations_per_step, multipliers[lane]);
            samples[active.id(at + lane)] = Sample::settled(steps_done).with_inside(inside);
        }
    }
    jet.store(active, at);
    active.remove(simd, DIRECT_COLUMNS, at, leaving);
}
