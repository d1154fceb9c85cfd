//! Iterates a typed formula in plain f64. It draws shallow views, and finishes the pixels of the others.
//!
//! Every step is tested, since an orbit that has left the radius may come back. A lane whose pixel has ended is filled
//! again between rounds, and that is also when orbits are checked for periodicity.

use fearless_simd::prelude::*;

use super::ending::{LastStep, Results, Tangents};
use super::route::TypedRoute;
use crate::Sample;
use crate::formula::typed::interpreter::{GROUP, Group, differentiate, evaluate, registers};
use crate::formula::typed::{C, P, Program, Z};
use crate::fuel::Fuel;
use crate::kernel::lanes::set_lanes;
use crate::number::ComplexExp;
use crate::simd::{Complex, MOST_LANES, Vector, splat};

const STEPS_PER_ROUND: u64 = 4;

/// A pixel that waits for a lane.
#[derive(Clone, Copy, Default)]
pub(super) struct DirectPixel {
    pub id: u32,
    pub steps: u64,
    /// z, p and c.
    pub inputs: [[f64; 2]; 3],
    pub tangents: Tangents<[f64; 2]>,
    pub average: f64,
    /// An earlier z and p to find cycles by, and the steps at which they are next replaced (Brent). Zero for none yet.
    pub saved: [[f64; 2]; 2],
    pub next_save: f64,
}

#[inline(always)]
fn get<S: Simd>(group: &Group<Complex<S>>, lane: usize) -> [f64; 2] {
    let (vector, lane) = (&group[lane / Vector::<S>::LEN % GROUP], lane % Vector::<S>::LEN);
    [vector.re[lane], vector.im[lane]]
}

#[inline(always)]
fn set<S: Simd>(group: &mut Group<Complex<S>>, lane: usize, value: [f64; 2]) {
    let (vector, lane) = (&mut group[lane / Vector::<S>::LEN % GROUP], lane % Vector::<S>::LEN);
    [vector.re[lane], vector.im[lane]] = value;
}

/// The values of a program's nodes for a group of pixels, and their tangents.
struct Machine<'a, S: Simd> {
    program: &'a Program,
    values: Vec<Group<Complex<S>>>,
    tangents: Vec<Vec<Group<Complex<S>>>>,
}

impl<'a, S: Simd> Machine<'a, S> {
    #[inline(always)]
    fn new(simd: S, route: &TypedRoute, program: &'a Program, constants: &[ComplexExp]) -> Self {
        let mut tangents = vec![registers(simd, program, &[]); route.tangents];
        for (index, tangents) in tangents.iter_mut().enumerate() {
            tangents[C] = [Complex::splat(simd, (TypedRoute::direction(index) * route.pixel_of_c).to_f64()); GROUP];
        }
        Self { program, values: registers(simd, program, constants), tangents }
    }

    #[inline(always)]
    fn evaluate(&mut self, used: usize) {
        evaluate(self.program, &mut self.values, used);
        for tangents in &mut self.tangents {
            differentiate(self.program, &self.values, tangents, used);
        }
    }

    /// The tangents of two nodes.
    #[inline(always)]
    fn tangents_of(&self, nodes: [usize; 2], lane: usize) -> Tangents<[f64; 2]> {
        let mut found = Tangents::default();
        for (found, tangents) in found.iter_mut().zip(&self.tangents) {
            *found = nodes.map(|node| get(&tangents[node], lane));
        }
        found
    }
}

/// Gives pixels of a shallow view their first points. Each has its id, and its offset from the centre in pixels.
#[inline(always)]
pub(super) fn start<S: Simd>(simd: S, route: &TypedRoute, pixels: &[(u32, [f64; 2])], queue: &mut Vec<DirectPixel>) {
    let (program, pixel) = (&route.formula().start, route.view.pixel.to_f64());
    let mut machine = Machine::new(simd, route, program, &route.start_constants);
    for pixels in pixels.chunks(GROUP * Vector::<S>::LEN) {
        let point = |offset: [f64; 2]| [0, 1].map(|part| route.centre[part] + offset[part] * pixel);
        if route.is_julia() {
            let tangents = [[[pixel, 0.0], [0.0; 2]], [[0.0, pixel], [0.0; 2]]];
            for &(id, offset) in pixels {
                queue.push(DirectPixel {
                    id,
                    inputs: [point(offset), [0.0; 2], route.c],
                    tangents,
                    ..Default::default()
                });
            }
            continue;
        }
        for (lane, &(_, offset)) in pixels.iter().enumerate() {
            set(&mut machine.values[C], lane, point(offset));
        }
        machine.evaluate(GROUP);
        for (lane, &(id, offset)) in pixels.iter().enumerate() {
            let inputs = [get(&machine.values[program.output], lane), [0.0; 2], point(offset)];
            let tangents = machine.tangents_of([program.output, P], lane);
            queue.push(DirectPixel { id, inputs, tangents, ..Default::default() });
        }
    }
}

/// The pixels that have lanes.
struct Running<'a, S: Simd> {
    route: &'a TypedRoute,
    machine: Machine<'a, S>,
    /// A bit for each lane that has a pixel.
    occupied: u64,
    ids: [u32; GROUP * MOST_LANES],
    /// Each pixel's steps before this round, and beside them its `next_save`.
    steps: Group<Complex<S>>,
    saved: [Group<Complex<S>>; 2],
    /// In the real parts.
    averages: Group<Complex<S>>,
}

impl<S: Simd> Running<'_, S> {
    const LANES: usize = Vector::<S>::LEN;

    #[inline(always)]
    fn admit(&mut self, lane: usize, pixel: &DirectPixel) {
        self.occupied |= 1 << lane;
        self.ids[lane] = pixel.id;
        set(&mut self.steps, lane, [pixel.steps as f64, pixel.next_save]);
        each!(input in 3 => set(&mut self.machine.values[input], lane, pixel.inputs[input]));
        if pixel.next_save > 0.0 {
            each!(input in 2 => set(&mut self.saved[input], lane, pixel.saved[input]));
        }
        if self.route.wanted_channels.is_on() {
            set(&mut self.averages, lane, [pixel.average, 0.0]);
            for (tangents, own) in self.machine.tangents.iter_mut().zip(&pixel.tangents) {
                each!(input in 2 => set(&mut tangents[input], lane, own[input]));
            }
        }
    }

    #[inline(always)]
    fn release(&mut self, lane: usize) -> DirectPixel {
        self.occupied &= !(1 << lane);
        let [steps, next_save] = get(&self.steps, lane);
        DirectPixel {
            id: self.ids[lane],
            steps: steps as u64,
            inputs: [Z, P, C].map(|input| get(&self.machine.values[input], lane)),
            tangents: self.machine.tangents_of([Z, P], lane),
            average: get(&self.averages, lane)[0],
            saved: [Z, P].map(|input| get(&self.saved[input], lane)),
            next_save,
        }
    }

    /// The round's step of this number, from 1.
    #[inline(always)]
    fn step(&mut self, number: u64, used: usize, results: &mut Results) {
        let (route, output) = (self.route, self.machine.program.output);
        self.machine.evaluate(used);
        let (values, mut ended) = (&self.machine.values, 0);
        if let Some(average) = &route.average {
            each!(v in used => self.averages[v].re = average.averaged(self.averages[v].re, values[Z][v], values[C][v]));
        }
        each!(v in used => ended |= route.has_ended(values[output][v], values[Z][v]).to_bitmask() << (v * Self::LANES));
        for lane in set_lanes(ended & self.occupied) {
            let (id, steps) = (self.ids[lane], get(&self.steps, lane)[0] as u64 + number);
            let last = LastStep {
                id,
                steps,
                points: [get(&values[output], lane), get(&values[Z], lane), get(&values[P], lane)],
            };
            results.end(route, &last, || (self.machine.tangents_of([output, Z], lane), get(&self.averages, lane)[0]));
        }
        self.occupied &= !ended;
        let keeps_p = route.keeps_p() || number == STEPS_PER_ROUND;
        for registers in std::iter::once(&mut self.machine.values).chain(&mut self.machine.tangents) {
            if keeps_p {
                each!(v in used => (registers[Z][v], registers[P][v]) = (registers[output][v], registers[Z][v]));
            } else {
                each!(v in used => registers[Z][v] = registers[output][v]);
            }
        }
    }

    /// Takes out the pixels that repeat, or have reached the limit.
    #[inline(always)]
    fn end_round(&mut self, simd: S, used: usize, samples: &mut [Sample]) {
        let (route, values) = (self.route, &self.machine.values);
        for (v, (&z, &p)) in values[Z].iter().zip(&values[P]).enumerate().take(used) {
            let (steps, next_save) = (self.steps[v].re + STEPS_PER_ROUND as f64, self.steps[v].im);
            let mut gap = z.sub(self.saved[Z][v]).taxicab();
            if route.uses_p {
                gap += p.sub(self.saved[P][v]).taxicab();
            }
            // A tiny z may be on its way from a fixed point at 0 that repels, so it must repeat in its own digits, or
            // else be shrinking.
            let has_repeated = gap.simd_le(z.taxicab().min(1.0) * route.closeness) & next_save.simd_gt(0.0);
            let is_vanishing = z.taxicab().simd_le(p.taxicab()) & p.taxicab().simd_le(route.closeness);
            let is_inside = has_repeated | is_vanishing;
            let leaving = (is_inside | steps.simd_ge(route.limit as f64)).to_bitmask() << (v * Self::LANES);
            for lane in set_lanes(leaving & self.occupied) {
                let own = lane % Self::LANES;
                let sample = if is_inside.test(own) { Sample::settled(steps[own]) } else { Sample::UNRESOLVED };
                samples[self.ids[lane] as usize] = sample;
            }
            self.occupied &= !leaving;
            let is_due = steps.simd_ge(next_save);
            self.saved[Z][v] = Complex::select(is_due, z, self.saved[Z][v]);
            self.saved[P][v] = Complex::select(is_due, p, self.saved[P][v]);
            let next_save = is_due.select(steps.mul_add(1.5, splat(simd, STEPS_PER_ROUND as f64)), next_save);
            self.steps[v] = Complex { re: steps, im: next_save };
        }
    }
}

/// Runs until the queue is empty or the fuel ends.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    route: &TypedRoute,
    queue: &mut Vec<DirectPixel>,
    results: &mut Results,
    fuel: &mut Fuel,
) {
    let (zeros, lanes) = ([Complex::splat(simd, [0.0; 2]); GROUP], Vector::<S>::LEN);
    let machine = Machine::new(simd, route, &route.formula().step, &route.step_constants);
    let ids = [0; GROUP * MOST_LANES];
    let mut running = Running { route, machine, occupied: 0, ids, steps: zeros, saved: [zeros; 2], averages: zeros };
    let all_lanes = u64::MAX >> (u64::BITS as usize - GROUP * lanes);
    let cost = STEPS_PER_ROUND as usize * route.cost * (1 + route.tangents);
    while fuel.remains() && (running.occupied != 0 || !queue.is_empty()) {
        for lane in set_lanes(all_lanes & !running.occupied) {
            let Some(pixel) = queue.last() else { break };
            running.admit(lane, pixel);
            queue.pop();
        }
        let (count, used) =
            (running.occupied.count_ones() as usize, (running.occupied.ilog2() as usize / lanes + 1).min(GROUP));
        fuel.burn(count * cost);
        fuel.aside(|fuel| fuel.burn((used * lanes - count) * cost));
        for number in 1..=STEPS_PER_ROUND {
            running.step(number, used, results);
        }
        running.end_round(simd, used, results.samples);
        // The last few pixels are moved into fewer vectors.
        if queue.is_empty() && used > 1 && 2 * count <= used * lanes {
            set_lanes(running.occupied).for_each(|lane| queue.push(running.release(lane)));
        }
    }
    set_lanes(running.occupied).for_each(|lane| queue.push(running.release(lane)));
}
