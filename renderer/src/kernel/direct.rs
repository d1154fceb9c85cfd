//! The direct kernel: z ← z² + c in f64.
//!
//! Pixels run in rounds of untested steps. One that has escaped by the end of a round is set aside
//! as it was before, and later replayed step by step for its exact count.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::lanes::{
    BASE, BATCH, DIRECT_COLUMNS, EXTRA, INTERLEAVE, Lanes, PARAMETER, PLAIN_COLUMNS, VALUE, set_lanes, vectors,
};
use super::map::{Map, Polynomial, Quadratic};
use super::multiplier;
use super::rhythm::Rhythm;
use crate::fuel::Fuel;
use crate::orbit::PeriodMap;
use crate::simd::{Complex, Vector, log2, splat};
use crate::{Sample, SimdLevel};

/// Work per pixel in the tests between two rounds, in units of fuel.
const COST_OF_SORTING: usize = 8;

/// One use of the direct kernel: on the pixels themselves, or on the periods of a minibrot.
pub(super) struct Direct {
    /// A pixel's c is `centre + step · d`.
    pub centre: [f64; 2],
    pub step: [f64; 2],
    pub escape_radius_squared: f64,
    pub limit: f64,
    /// An orbit that comes back this close has a point of the set well within the pixel.
    pub closeness: f64,
    /// Whether inside samples should carry their cycle's multiplier.
    pub multipliers: bool,
    pub rhythm: Rhythm,
    /// The step to take in place of z² + c.
    pub period: Option<Box<PeriodMap>>,
}

/// A batch on its way through the rounds.
#[derive(Default)]
pub(super) struct Rounds {
    rounds_done: u64,
    steps_done: f64,
    /// Brent's method: z is saved at doubling intervals.
    next_save: f64,
}

impl Direct {
    /// Turns each pixel's d into its c.
    #[inline(always)]
    pub fn place<S: Simd>(&self, simd: S, pixels: &mut Lanes) {
        let (centre, step) = (Complex::splat(simd, self.centre), Complex::splat(simd, self.step));
        for at in vectors::<S>(0..pixels.len) {
            pixels.set_pair(PARAMETER, at, pixels.pair(simd, PARAMETER, at).mul(step).add(centre));
        }
    }

    fn polynomial(&self) -> Option<Polynomial<'_>> {
        self.period.as_deref().map(|period| Polynomial { period, escape_radius_squared: self.escape_radius_squared })
    }

    /// Starts pixels at z₁, and settles those in the main cardioid or the period-2 disc.
    #[inline(always)]
    pub fn start<S: Simd>(&self, simd: S, pixels: &mut Lanes, samples: &mut [Sample]) {
        self.place(simd, pixels);
        if let Some(map) = self.polynomial() {
            for at in vectors::<S>(0..pixels.len) {
                pixels.set_pair(VALUE, at, map.bind(simd, pixels.pair(simd, PARAMETER, at))[0]);
                pixels.set::<S>(BASE, at, splat(simd, 1.0));
            }
            return;
        }
        for at in vectors::<S>(0..pixels.len).rev() {
            let c = pixels.pair(simd, PARAMETER, at);
            pixels.set_pair(VALUE, at, c);
            pixels.set::<S>(BASE, at, splat(simd, 1.0));
            let from_cusp = Complex::<S> { re: c.re - 0.25, im: c.im };
            let distance = from_cusp.norm_squared();
            let in_cardioid = (distance * (distance + from_cusp.re)).simd_le(c.im * c.im * 0.25);
            let in_disc = Complex::<S> { re: c.re + 1.0, im: c.im }.norm_squared().simd_le(1.0 / 16.0);
            let inside = (in_cardioid | in_disc).to_bitmask() & pixels.occupied::<S>(at);
            if inside != 0 {
                for lane in set_lanes(inside) {
                    samples[pixels.id(at + lane)] = Sample::INSIDE;
                }
                for lane in set_lanes(if self.multipliers { inside } else { 0 }) {
                    let multiplier = multiplier::of_cardioid_or_disc([c.re[lane], c.im[lane]]);
                    samples[pixels.id(at + lane)] = Sample::INSIDE.with_multiplier(multiplier);
                }
                pixels.remove(simd, PLAIN_COLUMNS, at, inside);
            }
        }
    }

    /// Starts pixels at their own point of the plane, with one `c` for all.
    #[inline(always)]
    pub fn start_julia<S: Simd>(&self, simd: S, c: [f64; 2], pixels: &mut Lanes) {
        self.place(simd, pixels);
        for at in vectors::<S>(0..pixels.len) {
            pixels.set_pair(VALUE, at, pixels.pair(simd, PARAMETER, at));
            pixels.set_pair(PARAMETER, at, Complex::splat(simd, c));
            pixels.set::<S>(BASE, at, splat(simd, 0.0));
        }
    }

    /// Steps every pixel in `escaping` to its first value beyond the escape radius.
    ///
    /// Two vectors go side by side until all their lanes are out; a lane that is out stands still. Each pixel was seen
    /// to escape within a round from here, and the lanes after the last pixel start out at infinity, so this ends.
    #[inline(always)]
    fn replay<S: Simd>(&self, simd: S, map: &impl Map<S>, escaping: &mut Lanes) {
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
            loop {
                let within = [
                    z[0].norm_squared().simd_le(self.escape_radius_squared),
                    z[1].norm_squared().simd_le(self.escape_radius_squared),
                ];
                if !(within[0] | within[1]).any_true() {
                    break;
                }
                for half in 0..2 {
                    z[half] = Complex::select(within[half], map.step(&bound[half], z[half]), z[half]);
                    count[half] = within[half].select(count[half] + 1.0, count[half]);
                }
            }
            for (half, at) in [first, second].into_iter().enumerate() {
                escaping.set_pair(VALUE, at, z[half]);
                escaping.set::<S>(BASE, at, count[half]);
            }
        }
    }

    /// Writes the smooth counts of escaped pixels, and empties the list.
    #[inline(always)]
    pub fn write_counts<S: Simd>(&self, simd: S, escaped: &mut Lanes, samples: &mut [Sample]) {
        for at in vectors::<S>(0..escaped.len) {
            let count = escaped.get(simd, BASE, at);
            let smooth = count + 2.0 - log2(simd, log2(simd, escaped.pair(simd, VALUE, at).norm_squared()));
            escaped.set::<S>(BASE, at, count.simd_le(self.limit).select(smooth, splat(simd, f64::INFINITY)));
        }
        for at in 0..escaped.len {
            samples[escaped.id(at)] = Sample::counted(escaped.column(BASE)[at]);
        }
        escaped.len = 0;
    }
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
        match direct.polynomial() {
            Some(map) => {
                dispatch!(level.0, simd => self.advance(simd, direct, &map, [active, escaped], samples, fuel))
            }
            None => {
                dispatch!(level.0, simd => self.advance(simd, direct, &Quadratic, [active, escaped], samples, fuel))
            }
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
    /// A pixel's iterations so far are its `BASE` plus `steps_done`.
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
            let (steps, newly_escaped) = (direct.rhythm.length(self.rounds_done), escaped.len);
            fuel.burn_batch(active.len, 2 * group, steps as usize * M::COST + COST_OF_SORTING);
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
        direct.replay(simd, map, escaped);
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
    for _ in 0..steps {
        for vector in 0..INTERLEAVE {
            z[vector] = map.step(&bound[vector], z[vector]);
        }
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
