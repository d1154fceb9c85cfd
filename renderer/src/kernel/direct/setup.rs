//! The direct kernel, which iterates in plain f64: how pixels enter it, and the counts that they leave with.

use fearless_simd::prelude::*;

use super::map::{Map, Polynomial};
use super::multiplier;
use super::program::Program;
use super::proof::Proof;
use super::round_lengths::RoundLengths;
use crate::approx::period_polynomial::PeriodMap;
use crate::kernel::channels::orbit_average::OrbitAverage;
use crate::kernel::lanes::{BASE, Lanes, PARAMETER, PLAIN_COLUMNS, Slot, VALUE, set_lanes, vectors};
use crate::kernel::perturbed::jet::{Jet, with_tangents};
use crate::number::FloatExp;
use crate::reference::tolerance::PIXEL_TOLERANCE;
use crate::sample::Inside;
use crate::simd::{Complex, Vector, log2, remainders, splat};
use crate::{Formula, Sample};

/// In a view far wider than the set, a pixel's share would take every orbit for a cycle. So no pixel counts as larger.
const LARGEST_PIXEL_FOR_CYCLES: f64 = 0.01;
/// log₂ log₂ of the escape radius squared.
const LOG_LOG_RADIUS: f64 = 4.0;

/// How near an orbit must come back to itself, for pixels of this size. A point of the set is then about that near.
pub(crate) fn closeness(pixel: FloatExp) -> f64 {
    pixel.to_f64().min(LARGEST_PIXEL_FOR_CYCLES) * PIXEL_TOLERANCE
}

pub(crate) enum Step {
    Quadratic,
    Period(Box<PeriodMap>),
    Lines(Program),
}

impl Step {
    /// The formula's own, in the quickest form that it has.
    pub fn of(formula: &Formula) -> Self {
        if formula.is_quadratic() { Self::Quadratic } else { Self::Lines(Program::new(formula)) }
    }
}

/// One use of the direct kernel: on the pixels themselves, or on the periods of a minibrot.
pub(crate) struct Direct {
    /// A pixel's point is `centre + axes · d`.
    pub centre: [f64; 2],
    pub axes: [[f64; 2]; 2],
    /// With this c for all, the point is z₀. Without, it is c.
    pub julia: Option<[f64; 2]>,
    pub step: Step,
    pub escape_radius_squared: f64,
    pub limit: f64,
    /// An orbit that comes back this close has a point of the set well within the pixel.
    pub closeness: f64,
    /// Whether inside samples should carry their cycle's multiplier.
    pub multipliers: bool,
    /// Whether pixels that reach the limit on their way to a cycle should count as inside.
    pub settles_rims: bool,
    /// Those of the formula that each step stands for.
    pub iterations_per_step: f64,
    pub round_lengths: RoundLengths,
    /// Present if pixels that are slow to settle can be proven inside.
    pub proof: Option<Proof>,
    /// How many each pixel carries.
    pub tangents: usize,
    pub average: Option<OrbitAverage>,
}

impl Direct {
    /// Turns each pixel's d into its point.
    #[inline(always)]
    fn place<S: Simd>(&self, simd: S, pixels: &mut Lanes) {
        let (centre, axes) = (Complex::splat(simd, self.centre), Complex::columns(simd, self.axes));
        for at in vectors::<S>(0..pixels.len) {
            pixels.set_pair(PARAMETER, at, pixels.pair(simd, PARAMETER, at).through(axes).add(centre));
        }
    }

    /// The tangents of c.
    #[inline(always)]
    pub fn pushes<S: Simd, const T: usize>(&self, simd: S) -> [Complex<S>; T] {
        let axes = if self.julia.is_some() { [[0.0; 2]; 2] } else { self.axes };
        Jet::moving(Complex::splat(simd, [0.0; 2]), axes).tangents
    }

    /// For pixels whose z is their point, or else 0.
    #[inline(always)]
    fn start_tangents<S: Simd>(&self, simd: S, pixels: &mut Lanes, is_at_point: bool) {
        for (index, axis) in self.axes.into_iter().enumerate().take(self.tangents) {
            let tangent = Complex::splat(simd, if is_at_point { axis } else { [0.0; 2] });
            for at in vectors::<S>(0..pixels.len) {
                pixels.set_pair(Slot::tangent(index).pair, at, tangent);
            }
        }
    }

    /// Starts pixels at z₀, or at z₁ where that costs nothing.
    #[inline(always)]
    pub fn start<S: Simd>(&self, simd: S, pixels: &mut Lanes, samples: &mut [Sample]) {
        self.place(simd, pixels);
        let is_mandelbrot = self.julia.is_none() && matches!(self.step, Step::Quadratic);
        self.start_tangents(simd, pixels, is_mandelbrot || self.julia.is_some());
        if is_mandelbrot {
            return self.start_mandelbrot(simd, pixels, samples);
        }
        for at in vectors::<S>(0..pixels.len) {
            let point = pixels.pair(simd, PARAMETER, at);
            let (z, c, steps) = match (&self.step, self.julia) {
                (_, Some(c)) => (point, Complex::splat(simd, c), 0.0),
                (Step::Period(period), None) if self.tangents == 0 => {
                    let map = Polynomial { period, escape_radius_squared: self.escape_radius_squared };
                    (map.bind(simd, point)[0], point, 1.0)
                }
                _ => (Complex::splat(simd, [0.0; 2]), point, 0.0),
            };
            pixels.set_pair(VALUE, at, z);
            pixels.set_pair(PARAMETER, at, c);
            pixels.set::<S>(BASE, at, splat(simd, steps));
        }
    }

    /// Also settles the pixels in the main cardioid or the period-2 disc.
    #[inline(always)]
    fn start_mandelbrot<S: Simd>(&self, simd: S, pixels: &mut Lanes, samples: &mut [Sample]) {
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
                    let [period, multiplier] = multiplier::of_cardioid_or_disc([c.re[lane], c.im[lane]]);
                    let inside = Inside::of_cycle(period * self.iterations_per_step, multiplier);
                    samples[pixels.id(at + lane)] = Sample::INSIDE.with_inside(inside);
                }
                pixels.remove(simd, PLAIN_COLUMNS, at, inside);
            }
        }
    }

    /// Takes over pixels that have left their reference, and steps each on to the formula's first line.
    #[inline(always)]
    pub fn take_over<S: Simd>(&self, simd: S, pixels: &mut Lanes) {
        match self.julia {
            Some(c) => {
                for at in vectors::<S>(0..pixels.len) {
                    pixels.set_pair(PARAMETER, at, Complex::splat(simd, c));
                }
            }
            None => self.place(simd, pixels),
        }
        if let Step::Lines(program) = &self.step {
            with_tangents!(self.tangents, T in 0 | 1 | 2 => self.step_to_first_line::<S, T>(simd, program, pixels));
        }
    }

    #[inline(always)]
    fn step_to_first_line<S: Simd, const T: usize>(&self, simd: S, program: &Program, pixels: &mut Lanes) {
        let lines = Map::<S>::lines(program);
        for line in 1..lines {
            for at in vectors::<S>(0..pixels.len) {
                let (jet, steps) = (Jet::<Complex<S>, T>::load(simd, pixels, at), pixels.get(simd, BASE, at));
                let is_due = remainders::<S>(steps, lines).simd_eq(line as f64)
                    & jet.value.norm_squared().simd_le(self.escape_radius_squared);
                let (c, mut next, mut tangents) = ([pixels.pair(simd, PARAMETER, at)], [jet.value], [jet.tangents]);
                if T > 0 {
                    program.carry(line, (&c, &[()]), next, self.pushes(simd), &mut tangents);
                }
                program.step(line, &c, &mut next);
                Jet::select(is_due, Jet { value: next[0], tangents: tangents[0] }, jet).store(pixels, at);
                pixels.set::<S>(BASE, at, is_due.select(steps + 1.0, steps));
            }
        }
    }

    /// Writes the smooth counts of escaped pixels, and empties the list.
    #[inline(always)]
    pub fn write_counts<S: Simd>(&self, simd: S, escaped: &mut Lanes, samples: &mut [Sample]) {
        let weights: Vec<f64> = match &self.step {
            Step::Lines(program) => program.degrees().map(|degree| f64::from(degree).log2().recip()).collect(),
            _ => vec![1.0],
        };
        for at in vectors::<S>(0..escaped.len) {
            let count = escaped.get(simd, BASE, at);
            let weight = of_last_line(simd, &weights, count);
            let log_log = log2(simd, log2(simd, escaped.pair(simd, VALUE, at).norm_squared()));
            let smooth = count + (weight * LOG_LOG_RADIUS - 2.0) - weight * log_log;
            escaped.set::<S>(BASE, at, count.simd_le(self.limit).select(smooth, splat(simd, f64::INFINITY)));
        }
        for at in 0..escaped.len {
            samples[escaped.id(at)] = Sample::counted(escaped.column(BASE)[at]);
        }
        escaped.len = 0;
    }
}

/// Picks from a value for each line that of the last of so many steps.
#[inline(always)]
fn of_last_line<S: Simd>(simd: S, values: &[f64], steps: Vector<S>) -> Vector<S> {
    let mut picked = splat(simd, values[values.len() - 1]);
    for next in 1..values.len() {
        picked =
            remainders::<S>(steps, values.len()).simd_eq(next as f64).select(splat(simd, values[next - 1]), picked);
    }
    picked
}
