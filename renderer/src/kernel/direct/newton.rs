//! Proves pixels of a shallow view inside by Newton's method, where their orbits would take long to settle.
//!
//! Near the edge of a bulb or cardioid, a cycle attracts so weakly that periodicity checking needs millions of steps. But
//! Newton's method finds that cycle in a few rounds. If the formula has one line that keeps angles and does not fold, 0
//! is its only critical point, and any attracting cycle attracts that (Fatou). So the pixel is inside.
//!
//! The periods to try are found once for a view, from a few of its points.

use std::sync::OnceLock;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::map::Map;
use super::program::Program;
use crate::fuel::Fuel;
use crate::kernel::lanes::{DIRECT_COLUMNS, Lanes, PARAMETER, VALUE, set_lanes};
use crate::number::plain::{modulus, plus};
use crate::reference::anchor::Anchor;
use crate::sample::FAR_OUT_RADIUS;
use crate::simd::{Complex, Mask, Vector, splat};
use crate::{Formula, Sample, SimdLevel};

/// The trial points are followed for so many steps.
const TRIAL_STEPS: u32 = 1000;
/// A period is tried only after so many times its length. Newton's method then costs a small share of the steps so far.
const LEAST_PERIODS: f64 = 500.0;
/// Where cycles merge, as at a cusp or a neck, a round of Newton's method gains less than a bit.
const MOST_NEWTON_ROUNDS: usize = 40;
/// The points that the periods come from, in radii of the view.
const TRIAL_POINTS: [[f64; 2]; 7] =
    [[0.02, 0.01], [0.7, 0.1], [-0.7, -0.1], [0.3, -0.35], [-0.3, 0.35], [0.25, 0.4], [-0.25, -0.4]];
const LONGEST_PERIOD: u32 = 256;
/// An orbit is slow if its trial steps leave over this share of its distance from its cycle.
const SLOW_SHARE: f64 = 1e-4;
/// Work per pixel in one step of Newton's method, in units of fuel.
pub(crate) const COST_PER_STEP: usize = 8;

pub(crate) struct NewtonProof {
    formula: Formula,
    program: Program,
    centre: [f64; 2],
    radius: f64,
    /// A point that comes back this near to itself is on a cycle, for a c well within its pixel.
    closeness: f64,
    periods: OnceLock<Vec<u32>>,
}

/// The lanes that have an attracting cycle, a point of each cycle, and the squares of their multipliers' moduli.
pub(crate) struct Attraction<S: Simd> {
    pub lanes: u64,
    pub points: Complex<S>,
    determinants: Vector<S>,
    pub steps: usize,
}

impl NewtonProof {
    /// `None` for a set that the proof does not hold for.
    pub fn new(view: &Anchor, closeness: f64) -> Option<Self> {
        let formula = &view.fractal.formula;
        if view.fractal.julia.is_some()
            || formula.lines().len() > 1
            || formula.most_folds() > 0
            || !formula.is_conformal()
        {
            return None;
        }
        let (centre, radius) = (view.centre.to_floatexp().to_f64(), view.radius.to_f64());
        let (formula, program) = (formula.clone(), Program::new(formula));
        Some(Self { formula, program, centre, radius, closeness, periods: OnceLock::new() })
    }

    /// Tries the first `untried` pixels from the back, which have taken so many steps, until none is left or the fuel ends.
    /// Those that it can prove are taken out.
    pub fn settle(
        &self,
        simd_level: SimdLevel,
        steps_done: f64,
        (pixels, untried): (&mut Lanes, &mut usize),
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) {
        let is_due = |period: &u32| f64::from(*period) * LEAST_PERIODS <= steps_done;
        let periods = if is_due(&1) { &self.periods.get_or_init(|| self.slow_periods(simd_level))[..] } else { &[] };
        let periods = &periods[..periods.partition_point(is_due)];
        if periods.is_empty() {
            *untried = 0;
        }
        while *untried > 0 && fuel.remains() {
            *untried =
                dispatch!(simd_level.0, simd => self.settle_vector(simd, periods, *untried - 1, pixels, samples, fuel));
        }
    }

    /// For the vector that holds this pixel. Returns where that vector starts.
    #[inline(always)]
    fn settle_vector<S: Simd>(
        &self,
        simd: S,
        periods: &[u32],
        pixel: usize,
        pixels: &mut Lanes,
        samples: &mut [Sample],
        fuel: &mut Fuel,
    ) -> usize {
        let at = pixel - pixel % Vector::<S>::LEN;
        let (z, c) = (pixels.pair(simd, VALUE, at), pixels.pair(simd, PARAMETER, at));
        let mut proven = 0;
        for &period in periods {
            let found = attraction(&self.program, [z, c], period, pixels.occupied::<S>(at) & !proven, self.closeness);
            for lane in set_lanes(found.lanes) {
                samples[pixels.id(at + lane)] = Sample::proven(period, found.determinants[lane].sqrt(), self.closeness);
            }
            proven |= found.lanes;
            fuel.burn(found.steps * COST_PER_STEP);
        }
        pixels.remove(simd, DIRECT_COLUMNS, at, proven);
        at
    }

    /// The periods of the trial points' cycles, where those attract slowly. The shortest is first.
    fn slow_periods(&self, simd_level: SimdLevel) -> Vec<u32> {
        let mut periods = Vec::new();
        for offset in TRIAL_POINTS {
            let c = plus(self.centre, offset.map(|part| part * self.radius));
            let Some((z, candidates)) = self.closest_returns(c) else { continue };
            for period in candidates {
                let Some(multiplier) = dispatch!(simd_level.0, simd => self.multiplier(simd, z, c, period)) else {
                    continue;
                };
                if multiplier.powf(f64::from(TRIAL_STEPS / period)) > SLOW_SHARE {
                    periods.push(period);
                }
                break;
            }
        }
        periods.sort_unstable();
        periods.dedup();
        periods
    }

    #[inline(always)]
    fn multiplier<S: Simd>(&self, simd: S, z: [f64; 2], c: [f64; 2], period: u32) -> Option<f64> {
        let found = attraction(&self.program, Complex::columns(simd, [z, c]), period, 1, self.closeness);
        if found.lanes == 0 { None } else { Some(found.determinants[0].sqrt()) }
    }

    /// The point that an orbit has after its trial steps, and the steps at which it came nearer to 0 than ever before. Its
    /// period is one of those. `None` if it escapes.
    fn closest_returns(&self, c: [f64; 2]) -> Option<([f64; 2], Vec<u32>)> {
        let (mut z, mut least, mut returns) = ([0.0; 2], f64::INFINITY, Vec::new());
        for steps in 1..=TRIAL_STEPS {
            z = self.formula.line(0).step(z, c).0;
            if modulus(z) > FAR_OUT_RADIUS {
                return None;
            }
            if modulus(z) < least && steps <= LONGEST_PERIOD {
                least = modulus(z);
                returns.push(steps);
            }
        }
        Some((z, returns))
    }
}

/// Newton's method for Fᵖ(z) = z in the chosen lanes, as two real equations. A lane stops where it has converged, so
/// its result does not depend on the others.
#[inline(always)]
pub(crate) fn attraction<S: Simd>(
    map: &impl Map<S>,
    [mut z, c]: [Complex<S>; 2],
    period: u32,
    chosen: u64,
    closeness: f64,
) -> Attraction<S> {
    let simd = z.re.token();
    let zero = Complex::splat(simd, [0.0; 2]);
    let (bound, drift) = ([map.bind(simd, c)], [map.bind_drift(simd, c)]);
    let mut open = Mask::<S>::from_bitmask(simd, chosen);
    let mut found = Attraction { lanes: 0, points: z, determinants: zero.re, steps: 0 };
    for _ in 0..MOST_NEWTON_ROUNDS {
        let (mut image, mut columns) = ([z], [Complex::columns(simd, [[1.0, 0.0], [0.0, 1.0]])]);
        for _ in 0..period {
            map.carry(0, (&bound, &drift), image, [zero; 2], &mut columns);
            map.step(0, &bound, &mut image);
        }
        found.steps += period as usize * open.to_bitmask().count_ones() as usize;
        let ([one, i], gap) = (columns[0], Complex::<S> { re: image[0].re - z.re, im: image[0].im - z.im });

        // The derivative keeps angles, so its determinant is the multiplier's modulus squared.
        let determinant = one.re.mul_sub(i.im, one.im * i.re).abs();
        let converged = open & gap.taxicab().simd_le(closeness);
        found.lanes |= (converged & determinant.simd_lt(1.0)).to_bitmask();
        found.points = Complex::select(converged, z, found.points);
        found.determinants = converged.select(determinant, found.determinants);
        open &= !converged & image[0].taxicab().simd_le(2.0 * FAR_OUT_RADIUS);
        if !open.any_true() {
            break;
        }
        // z ← z − (J − 1)⁻¹ gap.
        let (a, d) = (one.re - 1.0, i.im - 1.0);
        let scale = splat(simd, -1.0) / a.mul_sub(d, one.im * i.re);
        let step = Complex::<S> { re: d.mul_sub(gap.re, i.re * gap.im), im: a.mul_sub(gap.im, one.im * gap.re) };
        z = step.scale_add(scale, z);
    }
    found
}
