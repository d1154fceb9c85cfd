//! Takes escaped pixels through their last steps again from a snapshot, and averages the points for a texture.
//!
//! A snapshot can be at any line of the formula, and long before the steps that matter. So each group of vectors goes:
//!
//! ```text
//! on to the first line, averaging
//! whole turns through the lines, without averaging, until only a texture's span is left
//! to the escape, averaging
//! ```

use fearless_simd::prelude::*;

use super::map::Map;
use super::setup::Direct;
use super::vector_group::VectorGroup;
use crate::kernel::channels::orbit_average::OrbitAverage;
use crate::kernel::channels::snapshots::Snapshot;
use crate::kernel::lanes::{AVERAGE, BASE, Lanes, PARAMETER};
use crate::simd::{Complex, Mask, Vector, remainders, splat};

/// The largest lane of any of them.
#[inline(always)]
fn largest<S: Simd, const N: usize>(vectors: [Vector<S>; N]) -> f64 {
    let mut largest = vectors[0];
    each!(v in N => largest = largest.max(vectors[v]));
    largest.reduce_max()
}

/// For pixels that have their counts, N vectors at a time.
#[inline(always)]
pub(crate) fn average_last_steps<S: Simd, M: Map<S>, const N: usize>(
    simd: S,
    (direct, average): (&Direct, &OrbitAverage),
    map: &M,
    escaped: &mut Lanes,
) {
    let (lanes, zero, span, lines) = (Vector::<S>::LEN, splat(simd, 0.0), f64::from(average.span()), map.lines());
    for first in (0..escaped.len).step_by(N * lanes) {
        let mut group = VectorGroup::<S, M, N, 0>::load(simd, direct, map, escaped, first);
        let (mut c, mut values, mut counts, mut steps_left) = (group.z, [zero; N], [zero; N], [zero; N]);
        for v in 0..N {
            let at = first + v * lanes;
            let (snapshot, value) = Snapshot::to_average_from(simd, escaped, at, span);
            values[v] = value;
            (group.z[v], counts[v], c[v]) = (snapshot.z, snapshot.count, escaped.pair(simd, PARAMETER, at));
            let is_occupied = Mask::<S>::from_bitmask(simd, escaped.occupied::<S>(at));
            steps_left[v] = is_occupied.select(escaped.get(simd, BASE, at) - snapshot.count, zero);
        }

        for line in 1..lines {
            let before = group.z;
            group.step(map, line);
            for v in 0..N {
                let is_due = remainders::<S>(counts[v], lines).simd_eq(line as f64) & steps_left[v].simd_gt(0.0);
                values[v] = is_due.select(average.averaged(values[v], before[v], c[v]), values[v]);
                group.z[v] = Complex::select(is_due, group.z[v], before[v]);
                let taken = is_due.select(splat(simd, 1.0), zero);
                (counts[v], steps_left[v]) = (counts[v] + taken, steps_left[v] - taken);
            }
        }

        let (mut skipped, mut landed) = ([zero; N], group.z);
        each!(v in N => skipped[v] = (steps_left[v] - span).max(0.0));
        each!(v in N => skipped[v] -= remainders::<S>(skipped[v], lines));
        each!(v in N => steps_left[v] -= skipped[v]);
        let (mut line, mut steps) = (0, zero);
        for _ in 0..largest::<S, N>(skipped) as u32 {
            group.step(map, line);
            each!(v in N => landed[v] = Complex::select(steps.simd_lt(skipped[v]), group.z[v], landed[v]));
            (line, steps) = (map.line_after(line), steps + 1.0);
        }

        (group.z, steps) = (landed, zero);
        debug_assert_eq!(line, 0, "only whole turns are skipped");
        for _ in 0..largest::<S, N>(steps_left) as u32 {
            for v in 0..N {
                // Rounding can make an orbit escape sooner this time.
                let is_within = group.z[v].norm_squared().simd_le(direct.escape_radius_squared);
                let is_due = is_within & steps.simd_lt(steps_left[v]);
                values[v] = is_due.select(average.averaged(values[v], group.z[v], c[v]), values[v]);
            }
            group.step(map, line);
            (line, steps) = (map.line_after(line), steps + 1.0);
        }
        each!(v in N => escaped.set::<S>(AVERAGE, first + v * lanes, values[v]));
    }
}
