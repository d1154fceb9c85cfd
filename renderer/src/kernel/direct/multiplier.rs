//! How strongly an inside point's cycle attracts: 0 at a nucleus, 1 at the edge. It shades the interior.

use fearless_simd::prelude::*;

use super::map::Map;
use crate::simd::{Complex, Mask, Vector, splat};

/// Longer cycles are shaded like the edge; a bound keeps the kernel's pauses short.
const LONGEST_CYCLE: usize = 2000;
/// A settled orbit returns this many times further off than the gap that showed it had settled, at most.
const SLACK: f64 = 8.0;

/// For a `c` in the main cardioid or the period-2 disc: its period and its multiplier.
pub(crate) fn of_cardioid_or_disc([re, im]: [f64; 2]) -> [f64; 2] {
    if re < -0.75 {
        return [2.0, 4.0 * (re + 1.0).hypot(im)];
    }
    // |1 − √(1 − 4c)|, by way of the root's modulus and real part.
    let modulus = (1.0 - 4.0 * re).hypot(4.0 * im);
    [1.0, (1.0 + modulus - (2.0 * (modulus + 1.0 - 4.0 * re)).sqrt()).max(0.0).sqrt()]
}

/// Follows the chosen lanes once round the cycles that they have settled on. Returns their periods and multipliers.
#[inline(always)]
pub(crate) fn of_cycles<S: Simd, M: Map<S>>(
    map: &M,
    start: Complex<S>,
    parameter: Complex<S>,
    chosen: u64,
    closeness: f64,
) -> [Vector<S>; 2] {
    let simd = start.re.token();
    let bound = [map.bind(simd, parameter)];
    let (mut z, mut squared, mut open) = ([start], splat(simd, 1.0), Mask::<S>::from_bitmask(simd, chosen));
    let mut periods = splat(simd, 0.0);
    for line in (0..map.lines()).cycle().take(LONGEST_CYCLE) {
        let mut grown = squared;
        for _ in 1..map.degree(line) {
            grown *= z[0].norm_squared();
        }
        squared = open.select(grown * f64::from(map.degree(line).pow(2)), squared);
        periods = open.select(periods + 1.0, periods);
        map.step(line, &bound, &mut z);
        open &= Complex::<S> { re: z[0].re - start.re, im: z[0].im - start.im }.taxicab().simd_gt(SLACK * closeness);
        if !open.any_true() {
            break;
        }
    }
    [periods, open.select(splat(simd, 1.0), squared.sqrt())]
}
