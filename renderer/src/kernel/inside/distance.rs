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

use super::entrants::Entrants;
use crate::fuel::Fuel;
use crate::kernel::direct::map::Map;
use crate::kernel::direct::program::Program;
use crate::sample::Inside;
use crate::simd::{Complex, Vector, splat};
use crate::{Formula, Sample, SimdLevel};

/// An orbit is followed until it has settled, but for no longer than this.
const MOST_STEPS: f64 = 4096.0;
/// A squared derivative below this can never count again, and would soon slow the processor as a subnormal number.
const NEGLIGIBLE: f64 = 1e-200;
/// Work for each pixel and step, in units of fuel.
const COST_PER_STEP: usize = 8;

pub(crate) struct InsideDistance {
    program: Program,
}

impl InsideDistance {
    pub fn new(formula: &Formula) -> Self {
        Self { program: Program::new(formula) }
    }

    /// Gives the entrants that are inside their distances. Returns false if the fuel ends first.
    pub fn run(&self, simd_level: SimdLevel, entrants: &mut Entrants, samples: &mut [Sample], fuel: &mut Fuel) -> bool {
        entrants.retain(|id| samples[id].is_inside());
        while !entrants.is_empty() && fuel.remains() {
            dispatch!(simd_level.0, simd => self.measure_vector(simd, entrants, samples, fuel));
        }
        entrants.is_empty()
    }

    #[inline(always)]
    fn measure_vector<S: Simd>(&self, simd: S, entrants: &mut Entrants, samples: &mut [Sample], fuel: &mut Fuel) {
        let ((ids, [z, c, along_re, along_im]), zero) = (entrants.take_vector(simd), Complex::splat(simd, [0.0; 2]));
        let (mut lengths, mut longest) = (zero.re, 0);
        for (lane, &id) in ids.iter().enumerate() {
            lengths[lane] = samples[id].settling_time().unwrap_or(1.0).min(MOST_STEPS);
            longest = longest.max(lengths[lane] as usize);
        }
        let (mut z, mut tangents, c) = ([z], [[along_re, along_im]], [c]);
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
        for (lane, id) in ids.into_iter().enumerate() {
            samples[id] = samples[id].with_inside(Inside { room: distances[lane] as f32, ..samples[id].inside() });
        }
    }
}
