//! A distance estimate for the inside of a Julia set, where the multiplier is the same everywhere.
//!
//! An orbit that starts near the edge is stretched until its neighbours fill a large part of the set, and from then on it is
//! drawn together. So the largest derivative along it is about the reciprocal of its distance. The root of the sum of their
//! squares stands in for the largest, since that has no creases.
//!
//! Only orbits that turn out to be inside are followed like this, from where the direct kernel took them over. The
//! derivatives before that are too small to count.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::map::Map;
use super::program::Program;
use crate::fuel::Fuel;
use crate::kernel::lanes::{Lanes, Slot, VALUE};
use crate::sample::Inside;
use crate::simd::{Complex, Vector, splat};
use crate::{Formula, Sample, SimdLevel};

/// An orbit is followed until it has settled, but for no longer than this.
const MOST_STEPS: f64 = 4096.0;
/// A squared derivative below this can never count again, and would soon slow the processor as a subnormal number.
const NEGLIGIBLE: f64 = 1e-200;
/// Work for each pixel and step, in units of fuel.
const COST_PER_STEP: usize = 8;

/// A pixel as the direct kernel took it over.
#[derive(Clone, Copy)]
struct Entrant {
    id: usize,
    /// Its z, and its tangents along the two axes.
    columns: [[f64; 2]; 3],
}

#[derive(Default)]
pub(crate) struct Entrants(Vec<Entrant>);

impl Entrants {
    /// For pixels that carry so many tangents.
    pub fn note(&mut self, pixels: &Lanes, tangents: usize) {
        let entrant = |at: usize| {
            let pair = |column: usize| [column, column + 1].map(|column| pixels.column(column)[at]);
            let [re, im] = pair(Slot::tangent(0).pair);
            let second = if tangents == 1 { [-im, re] } else { pair(Slot::tangent(1).pair) };
            Entrant { id: pixels.id(at), columns: [pair(VALUE), [re, im], second] }
        };
        self.0.clear();
        self.0.extend((0..pixels.len).map(entrant));
    }
}

pub(crate) struct InsideDistance {
    program: Program,
    c: [f64; 2],
}

impl InsideDistance {
    pub fn new(formula: &Formula, c: [f64; 2]) -> Self {
        Self { program: Program::new(formula), c }
    }

    /// Gives the entrants that are inside their distances. Returns false if the fuel ends first.
    pub fn run(&self, simd_level: SimdLevel, entrants: &mut Entrants, samples: &mut [Sample], fuel: &mut Fuel) -> bool {
        let entrants = &mut entrants.0;
        entrants.retain(|entrant| samples[entrant.id].is_inside());
        while !entrants.is_empty() && fuel.remains() {
            dispatch!(simd_level.0, simd => self.measure_vector(simd, entrants, samples, fuel));
        }
        entrants.is_empty()
    }

    /// Takes one vector of them off the end.
    #[inline(always)]
    fn measure_vector<S: Simd>(&self, simd: S, entrants: &mut Vec<Entrant>, samples: &mut [Sample], fuel: &mut Fuel) {
        let (first, zero) = (entrants.len().saturating_sub(Vector::<S>::LEN), Complex::splat(simd, [0.0; 2]));
        let (mut columns, mut lengths, mut longest) = ([zero; 3], zero.re, 0);
        for (lane, entrant) in entrants[first..].iter().enumerate() {
            for (column, [re, im]) in columns.iter_mut().zip(entrant.columns) {
                (column.re[lane], column.im[lane]) = (re, im);
            }
            lengths[lane] = samples[entrant.id].settling_time().unwrap_or(1.0).min(MOST_STEPS);
            longest = longest.max(lengths[lane] as usize);
        }
        let (mut z, mut tangents, c) = ([columns[0]], [[columns[1], columns[2]]], [Complex::splat(simd, self.c)]);
        let (mut sum, mut line) = (zero.re, 0);
        for step in 0..longest {
            let squared = (tangents[0][0].norm_squared() + tangents[0][1].norm_squared()) * 0.5;
            let counts = lengths.simd_gt(step as f64) & squared.simd_gt(NEGLIGIBLE);
            if !counts.any_true() {
                break;
            }
            sum = counts.select(sum + squared, sum);
            each!(axis in 2 => tangents[0][axis] = Complex::select(counts, tangents[0][axis], zero));
            self.program.carry(line, (&c, &[()]), z, [zero; 2], &mut tangents);
            self.program.step(line, &c, &mut z);
            line = Map::<S>::line_after(&self.program, line);
        }
        fuel.burn(longest * Vector::<S>::LEN * COST_PER_STEP);
        let distances = splat(simd, 1.0) / (sum + f64::from(f32::MIN_POSITIVE)).sqrt();
        for (lane, Entrant { id, .. }) in entrants.drain(first..).enumerate() {
            samples[id] = samples[id].with_inside(Inside { room: distances[lane] as f32, ..samples[id].inside() });
        }
    }
}
