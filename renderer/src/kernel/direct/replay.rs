//! Takes the pixels that escaped during a round through its steps again, one at a time.
//!
//! Some vectors go side by side until all their lanes are out. A lane that is out runs on, so that no step waits for a
//! test, but its values are no longer kept. Each pixel was seen to escape within a round from where it starts, and the
//! lanes after the last pixel start out at infinity, so this ends.

use fearless_simd::prelude::*;

use super::map::Map;
use super::setup::Direct;
use super::vector_group::VectorGroup;
use crate::kernel::lanes::{BASE, Lanes, VALUE};
use crate::kernel::perturbed::jet::Jet;
use crate::simd::Vector;

/// Steps every pixel to its first value beyond the escape radius, N vectors at a time.
#[inline(always)]
pub(crate) fn replay<S: Simd, M: Map<S>, const N: usize, const T: usize>(
    simd: S,
    direct: &Direct,
    map: &M,
    escaping: &mut Lanes,
) {
    let (lanes, end) = (Vector::<S>::LEN, escaping.len);
    escaping.column_mut(VALUE)[end..end + N * lanes].fill(f64::INFINITY);
    for first in (0..end).step_by(N * lanes) {
        let mut group = VectorGroup::<S, M, N, T>::load(simd, direct, map, escaping, first);
        let (mut last, mut counts) = ([group.jet(0); N], [escaping.get(simd, BASE, first); N]);
        each!(v in N => (last[v], counts[v]) = (group.jet(v), escaping.get(simd, BASE, first + v * lanes)));
        let mut line = 0;
        while let Some(within) = group.within(direct.escape_radius_squared) {
            group.step(map, line);
            line = map.line_after(line);
            each!(v in N => last[v] = Jet::select(within[v], group.jet(v), last[v]));
            each!(v in N => counts[v] = within[v].select(counts[v] + 1.0, counts[v]));
        }
        each!(v in N => last[v].store(escaping, first + v * lanes));
        each!(v in N => escaping.set::<S>(BASE, first + v * lanes, counts[v]));
    }
}
