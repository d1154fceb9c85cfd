//! Moves a batch of perturbed pixels along one level of the reference, all at the same index.
//!
//! Sharing the index makes every table read a broadcast. A pixel that rebases waits for the next
//! pass, and one that outgrows the level waits for the next level, so the lanes stay full.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::jet::Jet;
use super::offset::Offset;
use super::place::{Place, Span};
use crate::Sample;
use crate::fuel::Fuel;
use crate::kernel::direct::setup::Direct;
use crate::kernel::inside::returns::Returns;
use crate::kernel::lanes::{BASE, EXTRA, FLOATEXP_COLUMNS, Lanes, Slot, VALUE, set_lanes, vectors};
use crate::kernel::route::Route;
use crate::number::ComplexExp;
use crate::simd::remainders;

/// Pixels rebase a few times on their way out; only those that go on are tested for cycles.
const FIRST_CYCLE_PASS: u64 = 4;
/// A rebased value this close to an earlier one, relative to its size, is on a cycle.
const CYCLE_CLOSENESS: f64 = 1.0 / (1u64 << 44) as f64;
/// A step costs as much as this many pixels even with one, since it runs whole groups of vectors.
const OVERHEAD_IN_PIXELS: usize = 32;

/// A rebased offset, as it was on an earlier pass.
#[derive(Clone, Copy, Default)]
struct Saved {
    re: f64,
    im: f64,
    exponent: f64,
}

/// Pixels that enter a level at the same place.
struct Cohort {
    place: Place,
    pixels: Range<usize>,
}

/// The lists that a level sorts pixels into.
#[derive(Default)]
pub(crate) struct Lists {
    pub active: Lanes,
    /// To start over from the reference's beginning.
    pub rebased: Lanes,
    /// To go on in the next finer level.
    pub leaving: Lanes,
    /// To become active again further on: from each meeting's first pixel on, at its index. The nearest is the last.
    pub ahead: Lanes,
    pub meetings: Vec<(usize, usize)>,
}

/// What a level holds at one index.
pub(crate) struct Stop {
    /// Steps from the chunk's beginning.
    pub iterations: u32,
    pub z: ComplexExp,
    /// Where leaving pixels enter the next level.
    pub exit: usize,
}

/// A kernel's way of moving pixels along one chunk.
pub(crate) trait Track<S: Simd> {
    type Offset: Offset<S>;

    /// Whether pixels leave with their full value, as they do for the direct kernel.
    #[inline(always)]
    fn leaves_reference(&self) -> bool {
        false
    }

    fn stop(&self, index: usize) -> Stop;

    /// Sorts out the active pixels that rebase or leave at `index`, unchanged, and takes the rest on. None are left
    /// after the last index. Returns the work done for each pixel.
    fn step(&mut self, simd: S, index: usize, lists: &mut Lists) -> usize;

    /// The index that the last step, from this one, has led to.
    #[inline(always)]
    fn index_after(&self, index: usize) -> usize {
        index + 1
    }
}

#[derive(Default)]
pub(crate) struct Sweep {
    pub lists: Lists,
    waiting: Lanes,
    /// Cohorts of `waiting`, the nearest last.
    arrivals: Vec<Cohort>,
    /// Cohorts of `lists.leaving`.
    departures: Vec<Cohort>,
    place: Place,
    pass: u64,
    /// An earlier rebased value of each pixel, by sample.
    saved: Vec<Saved>,
    /// By sample too, if multipliers are wanted.
    returns: Vec<Returns>,
}

impl Sweep {
    /// Makes these channel columns move with the pixels of every list.
    pub fn carry(&mut self, channel_columns: u64) {
        let Lists { active, rebased, leaving, ahead, .. } = &mut self.lists;
        for list in [active, rebased, leaving, ahead, &mut self.waiting] {
            list.carry(channel_columns);
        }
    }

    /// Makes the active pixels enter a first level at `place`.
    pub fn begin(&mut self, place: Place) {
        self.arrivals.clear();
        self.departures.clear();
        self.lists.rebased.len = 0;
        self.lists.leaving.len = 0;
        self.lists.ahead.len = 0;
        self.lists.meetings.clear();
        self.place = place;
        self.pass = 0;
    }

    /// Where the next step will be; `None` if every pixel has left.
    pub fn next_place(&self) -> Option<Place> {
        let waiting = self.arrivals.last().map(|cohort| cohort.place);
        let rebased = (self.lists.rebased.len > 0).then(Place::default);
        (self.lists.active.len > 0).then_some(self.place).or(waiting).or(rebased)
    }

    /// Makes the pixels that left the finished level enter the next.
    pub fn descend(&mut self) {
        std::mem::swap(&mut self.arrivals, &mut self.departures);
        self.arrivals.sort_unstable_by_key(|cohort| std::cmp::Reverse(cohort.place));
        self.pass = 0;
        if let [cohort] = &self.arrivals[..] {
            self.place = cohort.place;
            self.arrivals.clear();
            std::mem::swap(&mut self.lists.active, &mut self.lists.leaving);
        } else {
            std::mem::swap(&mut self.waiting, &mut self.lists.leaving);
        }
        self.lists.leaving.len = 0;
    }

    /// Runs until every pixel has left or has its sample, which returns true, or until the fuel ends or the next pixels
    /// are beyond the span.
    ///
    /// ```text
    /// loop:
    ///     with no active pixel, jump to the next cohort; with none, start a new pass with the rebased pixels
    ///     the cohorts that enter at this index become active
    ///     the track takes the active pixels one index on, and sorts out those that rebase or leave
    ///     those that rebase, or leave the reference, get Z added, and the steps to here counted
    /// ```
    #[inline(always)]
    pub fn advance<S: Simd, T: Track<S>>(
        &mut self,
        simd: S,
        (track, span): (&mut T, Span),
        route: &Route,
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) -> bool {
        let columns = T::Offset::COLUMNS;
        while fuel.remains() {
            if self.lists.active.len == 0 {
                if let Some(cohort) = self.arrivals.last() {
                    self.place = cohort.place;
                } else if self.lists.rebased.len > 0 {
                    self.next_pass(simd, columns, &route.direct, samples);
                    if route.lines > 1 {
                        self.part_by_line(simd, columns, route.lines);
                    }
                    continue;
                } else {
                    return true;
                }
            }
            let place = self.place;
            if !span.holds(place) {
                return false;
            }
            while let Some(cohort) = self.arrivals.pop_if(|cohort| cohort.place == place) {
                self.lists.active.extend(simd, columns, &self.waiting, cohort.pixels);
            }
            let (count, rebased, left) = (self.lists.active.len, self.lists.rebased.len, self.lists.leaving.len);
            let total = self.lists.total();
            debug_assert!(self.arrivals.last().is_none_or(|cohort| cohort.place > place), "no cohort is passed by");
            fuel.burn_batch(count, OVERHEAD_IN_PIXELS, track.step(simd, place.index, &mut self.lists));
            debug_assert_eq!(self.lists.total(), total, "a step only moves pixels between the lists");
            self.place = span.place_at(track.index_after(place.index));
            if self.lists.rebased.len == rebased && self.lists.leaving.len == left {
                continue;
            }
            let mut stop = track.stop(place.index);
            stop.iterations += span.first;
            add_reference::<S, T::Offset>(simd, &mut self.lists.rebased, rebased, &stop);
            if track.leaves_reference() {
                add_reference::<S, T::Offset>(simd, &mut self.lists.leaving, left, &stop);
            } else if self.lists.leaving.len > left {
                self.depart(span.place_below(stop.exit), left);
            }
        }
        false
    }

    fn depart(&mut self, place: Place, first: usize) {
        match self.departures.last_mut() {
            Some(cohort) if cohort.place == place => cohort.pixels.end = self.lists.leaving.len,
            _ => self.departures.push(Cohort { place, pixels: first..self.lists.leaving.len }),
        }
    }

    /// Restarts the rebased pixels, without those that are on a cycle or have reached the limit.
    #[inline(always)]
    fn next_pass<S: Simd>(&mut self, simd: S, columns: usize, direct: &Direct, samples: &mut [Sample]) {
        std::mem::swap(&mut self.lists.active, &mut self.lists.rebased);
        self.place = Place::default();
        self.pass += 1;
        if direct.multipliers {
            self.watch_returns(columns == FLOATEXP_COLUMNS, samples.len());
        }
        if self.pass >= FIRST_CYCLE_PASS {
            self.settle_cycles(columns == FLOATEXP_COLUMNS, direct.multipliers, samples);
        }
        let active = &mut self.lists.active;
        for at in vectors::<S>(0..active.len).rev() {
            let spent = active.get(simd, BASE, at).simd_ge(direct.limit).to_bitmask() & active.occupied::<S>(at);
            if spent != 0 {
                for lane in set_lanes(spent) {
                    let id = active.id(at + lane);
                    samples[id] = match self
                        .returns
                        .get(id)
                        .filter(|it| direct.multipliers && direct.settles_rims && it.converges())
                    {
                        _ if samples[id].is_known() => samples[id],
                        Some(returns) => Sample::settled(2.0 * direct.limit).with_inside(returns.inside()),
                        None => Sample::UNRESOLVED,
                    };
                }
                active.remove(simd, columns, at, spent);
            }
        }
    }

    /// Makes the active pixels wait at the start of their next line's orbit.
    #[inline(always)]
    fn part_by_line<S: Simd>(&mut self, simd: S, columns: usize, lines: usize) {
        debug_assert!(self.arrivals.is_empty(), "a pass starts when all have had their turn");
        let Self { lists: Lists { active, .. }, waiting, arrivals, .. } = self;
        waiting.len = 0;
        for orbit in (0..lines).rev() {
            let first = waiting.len;
            for at in vectors::<S>(0..active.len) {
                let is_due = remainders::<S>(active.get(simd, BASE, at), lines).simd_eq(orbit as f64);
                let chosen = is_due.to_bitmask() & active.occupied::<S>(at);
                if chosen != 0 {
                    waiting.append(simd, columns, active, at, chosen);
                }
            }
            if waiting.len > first {
                arrivals.push(Cohort { place: Place { orbit, ..Place::default() }, pixels: first..waiting.len });
            }
        }
        active.len = 0;
    }

    fn watch_returns(&mut self, is_floatexp: bool, samples: usize) {
        self.returns.resize(samples, Returns::default());
        let active = &self.lists.active;
        for at in 0..active.len {
            let value = [VALUE, VALUE + 1].map(|column| active.column(column)[at]);
            let exponent = if is_floatexp { active.column(EXTRA)[at] } else { 0.0 };
            self.returns[active.id(at)].note(self.pass, value, exponent, active.column(BASE)[at]);
        }
    }

    /// Brent's method over passes. A settled pixel gets its sample and is marked as spent.
    fn settle_cycles(&mut self, is_floatexp: bool, multipliers: bool, samples: &mut [Sample]) {
        self.saved.resize(samples.len(), Saved::default());
        let active = &mut self.lists.active;
        for at in 0..active.len {
            let (re, im) = (active.column(VALUE)[at], active.column(VALUE + 1)[at]);
            let exponent = if is_floatexp { active.column(EXTRA)[at] } else { 0.0 };
            let saved = &mut self.saved[active.id(at)];
            let gap = (re - saved.re).abs() + (im - saved.im).abs();
            if gap <= CYCLE_CLOSENESS * (re.abs() + im.abs())
                && exponent == saved.exponent
                && self.pass > FIRST_CYCLE_PASS
            {
                let sample = Sample::settled(active.column(BASE)[at]);
                samples[active.id(at)] =
                    if multipliers { sample.with_inside(self.returns[active.id(at)].inside()) } else { sample };
                active.column_mut(BASE)[at] = f64::INFINITY;
            } else if self.pass.is_power_of_two() {
                *saved = Saved { re, im, exponent };
            }
        }
    }
}

/// Turns the offsets from `first` on into full values, and counts the steps that led to them.
#[inline(always)]
fn add_reference<S: Simd, O: Offset<S>>(simd: S, pixels: &mut Lanes, first: usize, stop: &Stop) {
    let z = O::splat(simd, stop.z);
    for at in vectors::<S>(first..pixels.len) {
        O::load(simd, pixels, Slot::VALUE, at).add(z).store(pixels, Slot::VALUE, at);
    }
    pixels.add_to_base(simd, first, f64::from(stop.iterations));
}

impl Lists {
    #[inline(always)]
    fn total(&self) -> usize {
        self.active.len + self.rebased.len + self.leaving.len + self.ahead.len
    }

    /// Moves the chosen lanes of the active vector at `at` to their lists, and stores `rest` in the others.
    #[inline(always)]
    pub fn sort<S: Simd, O: Offset<S>, const T: usize>(
        &mut self,
        simd: S,
        at: usize,
        rebasing: u64,
        leaving: u64,
        rest: Jet<O, T>,
    ) {
        let occupied = self.active.occupied::<S>(at);
        let (rebasing, leaving) = (rebasing & occupied, leaving & occupied);
        if rebasing != 0 {
            self.rebased.append(simd, O::COLUMNS, &self.active, at, rebasing);
        }
        if leaving != 0 {
            self.leaving.append(simd, O::COLUMNS, &self.active, at, leaving);
        }
        rest.store(&mut self.active, at);
        self.active.remove(simd, O::COLUMNS, at, rebasing | leaving);
    }
}
