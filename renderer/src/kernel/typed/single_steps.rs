//! Takes pixels that are at one place of the reference through a run of single steps, a group at a time.

use fearless_simd::prelude::*;

use super::direct::DirectPixel;
use super::ending::{LastStep, Results, Tangents};
use super::offsets::{Departures, passing, perturb, swamped};
use super::pixel::Pixel;
use super::reference::{ALIGNMENT, Fork, Place, Step, Values};
use super::route::TypedRoute;
use super::skipping::might_skip;
use super::vectors::Rounded;
use crate::formula::typed::interpreter::{GROUP, Group, differentiate, registers};
use crate::formula::typed::{C, P, Z};
use crate::kernel::lanes::set_lanes;
use crate::number::{ComplexExp, FloatExp};
use crate::simd::{Complex, Vector, splat};

/// An offset of this share of z, or of 1, no longer needs the reference.
const HANDOVER: f64 = 1.0 / 128.0;
/// An offset that is less than this share of its terms has too few digits left.
const LEAST_UNCANCELLED: f64 = 1.0 / (1 << 26) as f64;

/// What becomes of the pixels of a run that have not ended. Each is given by its place in the list of pixels.
#[derive(Default)]
pub(super) struct Outcomes {
    /// Those that are at the end of the run, with its place.
    pub through: Vec<(u32, Place)>,
    /// Those that need another orbit from a place, and are still before its step.
    pub forking: Vec<(u32, Place, Fork)>,
    /// Those that no orbit can serve.
    pub lost: Vec<u32>,
    pub handed_over: Vec<DirectPixel>,
}

/// One group of pixels, in numbers of the kind N.
pub(super) struct SingleSteps<'a, S: Simd, N: Rounded<S>> {
    simd: S,
    route: &'a TypedRoute,
    /// For each node.
    offsets: Vec<Group<N>>,
    /// Only for tangents: the reference's value plus the offset.
    wholes: Vec<Group<N>>,
    tangents: Vec<Vec<Group<N>>>,
    averages: Group<Vector<S>>,
    /// The lanes whose pixels are still in the run.
    live: u64,
}

impl<'a, S: Simd, N: Rounded<S>> SingleSteps<'a, S, N> {
    pub const PIXELS: usize = GROUP * N::LANES;

    #[inline(always)]
    pub fn new(simd: S, route: &'a TypedRoute) -> Self {
        let offsets = registers(N::token(simd), &route.formula().step, &[]);
        let mut tangents = vec![offsets.clone(); route.tangents];
        for (index, tangents) in tangents.iter_mut().enumerate() {
            tangents[C] = [N::splat(N::token(simd), TypedRoute::direction(index) * route.pixel_of_c); GROUP];
        }
        Self { simd, route, wholes: offsets.clone(), offsets, tangents, averages: [splat(simd, 0.0); GROUP], live: 0 }
    }

    #[inline(always)]
    fn load(&mut self, lane: usize, pixel: &Pixel) {
        let (v, own) = (lane / N::LANES % GROUP, lane % N::LANES);
        each!(input in 2 => self.offsets[input][v].set_lane(own, pixel.offsets[input]));
        self.offsets[C][v].set_lane(own, pixel.d);
        for (tangents, of_pixel) in self.tangents.iter_mut().zip(&pixel.tangents) {
            each!(input in 2 => tangents[input][v].set_lane(own, of_pixel[input]));
        }
        self.averages[v][own] = pixel.average;
    }

    /// For a pixel that has taken so many steps of the run.
    #[inline(always)]
    fn store(&self, lane: usize, pixel: &mut Pixel, steps: usize) {
        let (v, own) = (lane / N::LANES % GROUP, lane % N::LANES);
        pixel.offsets[Z] = self.offsets[Z][v].lane(own);
        pixel.offsets[P] = if self.route.keeps_p() { self.offsets[P][v].lane(own) } else { ComplexExp::ZERO };
        for (tangents, of_pixel) in self.tangents.iter().zip(&mut pixel.tangents) {
            each!(input in 2 => of_pixel[input] = tangents[input][v].lane(own));
        }
        pixel.average = self.averages[v][own];
        pixel.steps += steps as u64;
    }

    /// Sets `next` to the offsets after a step, and finds their tangents. Returns the lanes that have lost their digits.
    #[inline(always)]
    fn evaluate(
        &mut self,
        (step, values): (&Step, &Values),
        used: usize,
        next: &mut Group<N>,
        departures: &mut Departures,
    ) -> u64 {
        let (program, token) = (&self.route.formula().step, N::token(self.simd));
        let mut by_polynomial = 0;
        if let Some(polynomial) = &step.polynomial {
            each!(v in used => by_polynomial |= self.offsets[Z][v].within(N::splat(token, polynomial.reach)) << (v * N::LANES));
        }
        let (by_algebra, mut lost) = (self.live & !by_polynomial, 0);
        if by_algebra != 0 {
            perturb(token, (program, values), &mut self.offsets, by_algebra, departures);
            each!(v in used => next[v] = self.offsets[program.output][v]);
            if !self.tangents.is_empty() {
                for (node, &value) in values.of_nodes.iter().enumerate() {
                    each!(v in used => self.wholes[node][v] = N::splat(token, value).plus(self.offsets[node][v]));
                }
                for tangents in &mut self.tangents {
                    differentiate(program, &self.wholes, tangents, used);
                }
            }
            if let Some(gain) = step.cancelling_gain {
                let least = N::splat(token, ComplexExp::ONE * (gain * LEAST_UNCANCELLED));
                let kept = |v: usize| self.offsets[Z][v].times(least).within(next[v]) << (v * N::LANES);
                lost = by_algebra & !(0..used).fold(0, |lanes, v| lanes | kept(v));
            }
        }
        if let Some(polynomial) = step.polynomial.as_ref().filter(|_| by_polynomial != 0) {
            debug_assert!(program.output > C, "only terms can cancel");
            for v in 0..used {
                let (lanes, z) = (by_polynomial >> (v * N::LANES), self.offsets[Z][v]);
                next[v] = N::select(lanes, polynomial.offset(token, z, self.offsets[C][v]), next[v]);
                for tangents in &mut self.tangents {
                    let tangent = polynomial.tangent(token, z, [tangents[Z][v], tangents[C][v]]);
                    tangents[program.output][v] = N::select(lanes, tangent, tangents[program.output][v]);
                }
            }
        }
        lost
    }

    /// Whether the run ends before this step, since some pixels might skip, or most lanes are empty.
    #[inline(always)]
    fn ends_before(&self, step: &Step, used: usize) -> bool {
        let (token, all_lanes, mut lanes) = (N::token(self.simd), (1 << N::LANES) - 1, 0);
        each!(v in used => lanes |= (might_skip(token, self.route, step, self.offsets[Z][v]) & all_lanes) << (v * N::LANES));
        lanes & self.live != 0 || 2 * self.live.count_ones() as usize <= used * N::LANES
    }

    /// Takes the pixels with these numbers from `place` through some of `steps`. Returns the steps of all pixels together.
    #[inline(always)]
    pub fn run(
        &mut self,
        (place, steps): (Place, &[Step]),
        (pixels, numbers): (&mut [Pixel], &[u32]),
        outcomes: &mut Outcomes,
        results: &mut Results,
    ) -> usize {
        let (simd, route, token, output) =
            (self.simd, self.route, N::token(self.simd), self.route.formula().step.output);
        for (lane, &number) in numbers.iter().enumerate() {
            self.load(lane, &pixels[number as usize]);
        }
        self.live = u64::MAX >> (u64::BITS as usize - numbers.len());
        let (used, mut work) = (numbers.len().div_ceil(N::LANES).min(GROUP), 0);
        let (mut next, mut departures) = (self.offsets[Z], Departures::NONE);
        let mut length = steps.len();
        for (taken, step) in steps.iter().enumerate() {
            let is_stop = |before: &Step| {
                before.is_dip || step.is_dip || step.link.is_some() || (place.index + taken).is_multiple_of(ALIGNMENT)
            };
            if steps[..taken].last().is_some_and(is_stop) && self.ends_before(step, used) {
                length = taken;
                break;
            }
            work += self.live.count_ones() as usize;
            (departures.crossing, departures.swamped) = (0, if step.values.is_some() { 0 } else { self.live });
            let (mut lost, mut ended, mut large) = (0, 0, 0);
            if let Some(values) = &step.values {
                lost = self.evaluate((step, values), used, &mut next, &mut departures);
                let (from, to) = (N::splat(token, values.of_nodes[Z]), values.of_nodes[output]);
                let handover = N::splat(token, ComplexExp::ONE * (to.max_norm().max(FloatExp::ONE) * HANDOVER));
                for (v, &next) in next.iter().enumerate().take(used) {
                    let (z, shift) = (N::splat(token, to).plus(next), v * N::LANES);
                    let has_ended = route.has_ended(z.rounded(simd), from.plus(self.offsets[Z][v]).rounded(simd));
                    let mut has_ended = has_ended.to_bitmask() & ((1 << N::LANES) - 1);
                    if let Some(threshold) = &step.near_threshold {
                        let offset = if threshold.is_of_convergence { next.minus(self.offsets[Z][v]) } else { next };
                        let is_near = offset.within(N::splat(token, threshold.value * FloatExp::from(HANDOVER)));
                        has_ended = has_ended & !is_near | passing(token, threshold, offset) & is_near;
                    }
                    ended |= has_ended << shift;
                    large |= (next.within(handover) ^ ((1 << N::LANES) - 1)) << shift;
                    departures.swamped |= swamped(token, z, to) << shift & self.live;
                }
            }

            for lane in set_lanes(departures.crossing | departures.swamped | lost) {
                let (number, place) = (numbers[lane], Place { index: place.index + taken, ..place });
                let pixel = &mut pixels[number as usize];
                self.store(lane, pixel, taken);
                self.live &= !(1 << lane);
                if departures.crossing >> lane & 1 == 1 {
                    outcomes.forking.push((number, place, Fork::AcrossCut(departures.nodes[lane].into())));
                } else if departures.swamped >> lane & 1 == 1 && pixel.offsets[Z] != ComplexExp::ZERO {
                    outcomes.forking.push((number, place, Fork::BesidePole(pixel.offsets[Z].exponent)));
                } else {
                    outcomes.lost.push(number);
                }
            }
            let Some(values) = &step.values else { return work };

            if let Some(average) = &route.average {
                let (from, c) = (N::splat(token, values.of_nodes[Z]), Complex::splat(simd, route.c));
                each!(v in used => self.averages[v] = average.averaged(self.averages[v], from.plus(self.offsets[Z][v]).rounded(simd), c));
            }
            for lane in set_lanes((ended | large) & self.live) {
                let (pixel, v, own) = (&pixels[numbers[lane] as usize], lane / N::LANES % GROUP, lane % N::LANES);
                let whole = |node: usize, offset: &N| (values.of_nodes[node] + offset.lane(own)).to_f64();
                let points = [whole(output, &next[v]), whole(Z, &self.offsets[Z][v]), whole(P, &self.offsets[P][v])];
                let (id, steps, average) = (pixel.id, pixel.steps + taken as u64 + 1, self.averages[v][own]);
                let mut tangents = Tangents::default();
                for (rounded, tangents) in tangents.iter_mut().zip(&self.tangents) {
                    *rounded = [tangents[output][v].lane(own).to_f64(), tangents[Z][v].lane(own).to_f64()];
                }
                if ended >> lane & 1 == 1 {
                    results.end(route, &LastStep { id, steps, points }, || (tangents, average));
                } else {
                    let inputs = [points[0], points[1], (values.of_nodes[C] + pixel.d).to_f64()];
                    outcomes.handed_over.push(DirectPixel {
                        id,
                        steps,
                        inputs,
                        tangents,
                        average,
                        ..Default::default()
                    });
                }
            }
            self.live &= !(ended | large);
            if self.live == 0 {
                return work;
            }

            if route.keeps_p() {
                each!(v in used => self.offsets[P][v] = self.offsets[Z][v]);
            }
            each!(v in used => self.offsets[Z][v] = next[v]);
            for tangents in &mut self.tangents {
                each!(v in used => (tangents[Z][v], tangents[P][v]) = (tangents[output][v], tangents[Z][v]));
            }
        }
        for lane in set_lanes(self.live) {
            self.store(lane, &mut pixels[numbers[lane] as usize], length);
            outcomes.through.push((numbers[lane], Place { index: place.index + length, ..place }));
        }
        work
    }
}
