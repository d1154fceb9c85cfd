//! How strongly an inside point's cycle attracts: 0 at a nucleus, 1 at the edge. It shades the interior.

use fearless_simd::prelude::*;

use super::map::Map;
use crate::simd::{Complex, Mask, Vector, splat};

/// Longer cycles are shaded like the edge; a bound keeps the kernel's pauses short.
const LONGEST_CYCLE: usize = 2000;
/// An orbit that has settled returns within so many times `closeness`. Where λ is near −1, one period leaves a far wider gap
/// than the two that showed it had settled. An eighth of a pixel is still far less than the gaps within a cycle.
const SLACK: f64 = 128.0;

/// For a `c` in the main cardioid or the period-2 disc: its period and its multiplier.
pub(crate) fn of_cardioid_or_disc([re, im]: [f64; 2]) -> [f64; 2] {
    if re < -0.75 {
        return [2.0, 4.0 * (re + 1.0).hypot(im)];
    }
    // |1 − √(1 − 4c)|, by way of the root's modulus and real part.
    let modulus = (1.0 - 4.0 * re).hypot(4.0 * im);
    [1.0, (1.0 + modulus - (2.0 * (modulus + 1.0 - 4.0 * re)).sqrt()).max(0.0).sqrt()]
}

/// The periods and multipliers of the cycles that the chosen lanes have settled on.
///
/// Most of a small minibrot's cycle magnifies rounding errors beyond `closeness`, so an orbit may come back only after several
/// periods. The point after the one nearest to 0 magnifies nothing. So a first turn finds that, and a second starts there.
///
/// It has to be inlined: a call in the kernel's loop made that 40% slower in a browser, even where it was never taken.
#[inline(always)]
pub(crate) fn of_cycles<S: Simd, M: Map<S>>(
    map: &M,
    settled: Complex<S>,
    parameter: Complex<S>,
    chosen: u64,
    closeness: f64,
) -> [Vector<S>; 2] {
    let simd = settled.re.token();
    let (bound, chosen) = ([map.bind(simd, parameter)], Mask::<S>::from_bitmask(simd, chosen));
    let (mut start, mut first_line) = (settled, 0);
    let (mut periods, mut squared, mut open) = (splat(simd, 0.0), splat(simd, 1.0), chosen);
    for _turn in 0..2 {
        let (mut z, mut line, mut least, mut after_nearest) = ([start], first_line, splat(simd, f64::INFINITY), start);
        (periods, squared, open) = (splat(simd, 0.0), splat(simd, 1.0), chosen);
        for _ in 0..LONGEST_CYCLE {
            let (size, mut grown) = (z[0].norm_squared(), squared);
            for _ in 1..map.degree(line) {
                grown *= size;
            }
            squared = open.select(grown * f64::from(map.degree(line).pow(2)), squared);
            periods = open.select(periods + 1.0, periods);
            map.step(line, &bound, &mut z);
            if line == 0 {
                let is_nearest = open & size.simd_lt(least);
                (least, after_nearest) =
                    (is_nearest.select(size, least), Complex::select(is_nearest, z[0], after_nearest));
            }
            line = map.line_after(line);
            open &= z[0].sub(start).taxicab().simd_gt(SLACK * closeness);
            if !open.any_true() {
                break;
            }
        }
        (start, first_line) = (after_nearest, map.line_after(0));
    }
    [periods, open.select(splat(simd, 1.0), squared.sqrt())]
}
