//! The direct kernel's loop.
//!
//! Pixels run in rounds of untested steps. One that has escaped by the end of a round is set aside
//! as it was before, and later replayed step by step for its exact count.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::direct::{Direct, Step};
use super::general::{LowPower, Masked};
use super::lanes::{
    BASE, BATCH, DIRECT_COLUMNS, EXTRA, INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE, set_lanes, vectors,
};
use super::map::{Map, Polynomial, Quadratic};
use super::multiplier;
use crate::fuel::Fuel;
use crate::simd::{Complex, Vector};
use crate::{Sample, SimdLevel};

/// Work per pixel in the tests between two rounds, in units of fuel.
const COST_OF_SORTING: usize = 8;

/// A batch on its way through the rounds.
#[derive(Default)]
pub(super) struct Rounds {
    rounds_done: u64,
    steps_done: f64,
    /// Brent's method: z is saved at doubling intervals.
    next_save: f64,
}

impl Rounds {
    /// Iterates `active` until it is empty, which returns true, or the fuel is. Escaped pixels end up in
    /// `escaped` with their first value beyond the radius; the others get their samples.
    pub fn run(
        &mut self,
        level: SimdLevel,
        direct: &Direct,
        [active, escaped]: [&mut Lanes; 2],
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) -> bool {
        macro_rules! with {
            ($map:expr) => {
                dispatch!(level.0, simd => self.advance(simd, direct, &$map, [active, escaped], samples, fuel))
            };
        }
        match &direct.step {
            Step::Quadratic => with!(Quadratic),
            Step::Period(period) => with!(Polynomial { period, escape_radius_squared: direct.escape_radius_squared }),
            Step::Lines(program) => match &program.low_power {
                Some(low @ LowPower { cubes: false, is_long: false, .. }) => with!(Masked::<false, false>(low)),
                Some(low @ LowPower { cubes: false, is_long: true, .. }) => with!(Masked::<false, true>(low)),
                Some(low @ LowPower { cubes: true, is_long: false, .. }) => with!(Masked::<true, false>(low)),
                Some(low @ LowPower { cubes: true, is_long: true, .. }) => with!(Masked::<true, true>(low)),
                None => with!(*program),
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
    fn advance<S: Simd, M: Map<S>>(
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
            if !fuel.remains() {
                return false;
            }
            if self.steps_done >= self.next_save {
                self.next_save = 2.0 * self.steps_done;
                for at in vectors::<S>(0..active.len) {
                    active.set_pair(EXTRA, at, active.pair(simd, VALUE, at));
                }
            }
            debug_assert!(active.len + escaped.len <= BATCH, "a pixel is in one list at most");
            let steps = direct.rhythm.length(self.rounds_done).next_multiple_of(map.lines() as u32);
            let newly_escaped = escaped.len;
            fuel.burn_batch(active.len, 2 * group, steps as usize * map.cost() + COST_OF_SORTING);
            let steps_after = self.steps_done + f64::from(steps);
            for index in (0..active.len.div_ceil(group)).rev() {
                let values = iterate(simd, map, active, index * group, steps);
                for (vector, z) in values.into_iter().enumerate().rev() {
                    let at = index * group + vector * Vector::<S>::LEN;
                    sort(direct, map, z, at, steps_after, [&mut *active, &mut *escaped], samples);
                }
            }
            escaped.add_to_base(simd, newly_escaped, self.steps_done);
            self.rounds_done += 1;
            self.steps_done = steps_after;
        }
        replay(simd, direct.escape_radius_squared, map, escaped);
        true
    }
}

/// The values of one group of vectors after `steps` steps.
#[inline(always)]
fn iterate<S: Simd>(simd: S, map: &impl Map<S>, pixels: &Lanes, first: usize, steps: u32) -> [Complex<S>; INTERLEAVE] {
    let mut z = [Complex::splat(simd, [0.0; 2]); INTERLEAVE];
    let mut bound = [map.bind(simd, z[0]); INTERLEAVE];
    for vector in 0..INTERLEAVE {
        z[vector] = pixels.pair(simd, VALUE, first + vector * Vector::<S>::LEN);
        bound[vector] = map.bind(simd, pixels.pair(simd, PARAMETER, first + vector * Vector::<S>::LEN));
    }
    let mut line = 0;
    for _ in 0..steps {
        map.step(line, &bound, &mut z);
        line = map.line_after(line);
    }
    z
}

/// Stores one vector's new values, and takes out the pixels that escaped, repeated or reached the limit.
#[inline(always)]
fn sort<S: Simd>(
    direct: &Direct,
    map: &impl Map<S>,
    z: Complex<S>,
    at: usize,
    steps_done: f64,
    [active, escaped]: [&mut Lanes; 2],
    samples: &mut [Sample],
) {
    let simd = z.re.token();
    let saved = active.pair(simd, EXTRA, at);
    // Negated, so that an orbit that overflowed to NaN counts as escaped.
    let outside = !z.norm_squared().simd_le(direct.escape_radius_squared);
    let repeats = Complex::<S> { re: z.re - saved.re, im: z.im - saved.im }.taxicab().simd_le(direct.closeness);
    let spent = active.get(simd, BASE, at).simd_ge(direct.limit - steps_done);
    let leaving = (outside | repeats | spent).to_bitmask() & active.occupied::<S>(at);
    if leaving == 0 {
        active.set_pair(VALUE, at, z);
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
        let multipliers =
            multiplier::of_cycles(map, z, active.pair(simd, PARAMETER, at), repeats & leaving, direct.closeness);
        for lane in set_lanes(repeats & leaving & !outside) {
            samples[active.id(at + lane)] = Sample::settled(steps_done).with_multiplier(multipliers[lane]);
        }
    }
    active.set_pair(VALUE, at, z);
    active.remove(simd, DIRECT_COLUMNS, at, leaving);
}

/// Steps every pixel in `escaping` to its first value beyond the escape radius.
///
/// Two vectors go side by side until all their lanes are out; a lane that is out stands still. Each pixel was seen
/// to escape within a round from here, and the lanes after the last pixel start out at infinity, so this ends.
#[inline(always)]
fn replay<S: Simd>(simd: S, escape_radius_squared: f64, map: &impl Map<S>, escaping: &mut Lanes) {
    let lanes = Vector::<S>::LEN;
    let end = escaping.len;
    escaping.column_mut(VALUE)[end..end + 2 * lanes].fill(f64::INFINITY);
    for first in (0..end).step_by(2 * lanes) {
        let second = first + lanes;
        let bound = [
            map.bind(simd, escaping.pair(simd, PARAMETER, first)),
            map.bind(simd, escaping.pair(simd, PARAMETER, second)),
        ];
        let mut z = [escaping.pair(simd, VALUE, first), escaping.pair(simd, VALUE, second)];
        let mut count = [escaping.get(simd, BASE, first), escaping.get(simd, BASE, second)];
        let mut line = 0;
        loop {
            let within = [
                z[0].norm_squared().simd_le(escape_radius_squared),
                z[1].norm_squared().simd_le(escape_radius_squared),
            ];
            if !(within[0] | within[1]).any_true() {
                break;
            }
            let mut next = z;
            map.step(line, &bound, &mut next);
            line = map.line_after(line);
            for half in 0..2 {
                z[half] = Complex::select(within[half], next[half], z[half]);
                count[half] = within[half].select(count[half] + 1.0, count[half]);
            }
        }
        for (half, at) in [first, second].into_iter().enumerate() {
            escaping.set_pair(VALUE, at, z[half]);
            escaping.set::<S>(BASE, at, count[half]);
        }
    }
}
