//! Moves a pixel along the reference by a BLA step or a link, or finds that it must take a step singly.

use std::collections::HashMap;

use fearless_simd::prelude::*;

use super::pixel::Pixel;
use super::reference::{Bla, Link, MOST_GROWTH_BY_LINK, Place, Reference, Step, size};
use super::route::TypedRoute;
use crate::Sample;
use crate::formula::typed::Number;
use crate::kernel::channels::orbit_average::OrbitAverage;
use crate::number::{ComplexExp, FloatExp};
use crate::simd::{Complex, splat};

/// A rebased offset that comes back to within this share of its size belongs to a cycle.
const CYCLE_CLOSENESS: f64 = 1.0 / (1u64 << 44) as f64;
/// A BLA step of fewer iterations takes longer than they do in vectors. It is still taken by an offset below 2 to this
/// power, which might otherwise leave the range of f64.
const SHORTEST_SKIP: usize = 8;
const TINY_EXPONENT: i64 = -200;

pub(super) enum Stop {
    /// It must take the step there singly.
    Single,
    /// The orbit has not been traced so far.
    Untraced,
    Decided(Sample),
}

/// A texture's average at the ends of long BLA steps. It has forgotten all before them, so it is the reference's.
#[derive(Default)]
pub(super) struct InheritedAverages {
    of: Option<OrbitAverage>,
    known: HashMap<Place, f64>,
}

impl InheritedAverages {
    /// The average after some `steps`, which lead to `end`.
    #[inline(always)]
    fn after<S: Simd>(&mut self, simd: S, route: &TypedRoute, steps: &[Step], end: Place, before: f64) -> f64 {
        let Some(average) = route.average else { return before };
        if self.of.replace(average) != Some(average) {
            self.known.clear();
        }
        let forgotten = steps.len().checked_sub(average.span() as usize);
        if let Some(&known) = forgotten.and_then(|_| self.known.get(&end)) {
            return known;
        }
        let mut value = splat(simd, if forgotten.is_some() { 0.0 } else { before });
        for step in &steps[forgotten.unwrap_or(0)..] {
            value = average.averaged(value, Complex::splat(simd, step.z().to_f64()), Complex::splat(simd, route.c));
        }
        self.known.extend(forgotten.map(|_| (end, value[0])));
        value[0]
    }
}

impl Pixel {
    /// Rebases it, unless its offset would lose too many digits by that.
    #[inline(always)]
    fn takes(&mut self, link: &Link, route: &TypedRoute) -> bool {
        let ([z, p], uses_p) = (self.offsets, route.uses_p);
        let rebased = [z + link.gaps[0], if route.keeps_p() { p + link.gaps[1] } else { p }];
        let is_taken = link.is_forced || size(rebased, uses_p) <= size(self.offsets, uses_p) * MOST_GROWTH_BY_LINK;
        if is_taken {
            self.offsets = rebased;
            self.rebases += 1;
        }
        is_taken
    }

    /// Whether it has just been rebased to where it was before, or has fallen onto an orbit that keeps returning.
    #[inline(always)]
    fn has_settled(&mut self, place: Place, reference: &Reference, uses_p: bool) -> bool {
        let (own, [z, p]) = (size(self.offsets, uses_p), self.offsets);
        let mut has_settled = own.exponent.max(self.d.exponent) < -2 * reference.bits();
        if place == self.saved.0 {
            let change = [z.minus(self.saved.1[0]), if uses_p { p.minus(self.saved.1[1]) } else { p }];
            has_settled |= size(change, uses_p) <= own * CYCLE_CLOSENESS;
        }
        if self.rebases.is_power_of_two() {
            self.saved = (place, self.offsets);
        }
        has_settled && self.rebases > 2
    }
}

/// The length of the shortest BLA step that an offset of this size takes.
#[inline(always)]
fn shortest_skip(own: FloatExp) -> usize {
    if own.exponent < TINY_EXPONENT { 1 } else { SHORTEST_SKIP }
}

/// The lanes that might take a link or a BLA step here, or need floatexp. It errs on that side.
#[inline(always)]
pub(super) fn might_skip<N: Number>(token: N::Token, route: &TypedRoute, step: &Step, offset: N) -> u64 {
    let tiny = FloatExp { mantissa: 1.0, exponent: TINY_EXPONENT.max(route.least_plain_exponent) + 1 };
    let radius = step.skips.iter().find(|bla| bla.length >= SHORTEST_SKIP).map_or(tiny, |bla| bla.radius.max(tiny));
    // `within` adds the two parts, where `size` takes the larger.
    let is_small = offset.within(N::splat(token, ComplexExp::ONE * (radius * 2.0)));
    let Some(link) = &step.link else { return is_small };
    if link.is_forced || route.uses_p {
        return u64::MAX;
    }
    let most = offset.times(N::splat(token, [2.0 * MOST_GROWTH_BY_LINK, 0.0].into()));
    is_small | offset.plus(N::splat(token, link.gaps[0])).within(most)
}

/// Takes one link or one BLA step, and moves `place` on, unless the pixel has to stop.
#[inline(always)]
pub(super) fn skip<S: Simd>(
    simd: S,
    (route, reference): (&TypedRoute, &Reference),
    averages: &mut InheritedAverages,
    pixel: &mut Pixel,
    place: &mut Place,
) -> Option<Stop> {
    if pixel.steps >= route.limit {
        return Some(Stop::Decided(Sample::UNRESOLVED));
    }
    let steps = &reference.steps(place.orbit)[place.index..];
    let Some(step) = steps.first() else { return Some(Stop::Untraced) };
    if let Some(link) = &step.link
        && pixel.takes(link, route)
    {
        *place = link.target;
        let has_settled = pixel.has_settled(*place, reference, route.uses_p);
        return has_settled.then(|| Stop::Decided(Sample::settled(pixel.steps.max(1) as f64)));
    }
    let own = size(pixel.offsets, route.uses_p);
    // Both are positive, so this is their order.
    let is_valid = |bla: &&Bla| (own.exponent, own.mantissa) < (bla.radius.exponent, bla.radius.mantissa);
    let Some(bla) = step.skips.iter().rev().take_while(|bla| bla.length >= shortest_skip(own)).find(is_valid) else {
        return Some(Stop::Single);
    };
    pixel.offsets = bla.apply(pixel.offsets, pixel.d, route.uses_p);
    for (index, tangents) in pixel.tangents.iter_mut().enumerate().take(route.tangents) {
        let of_c: ComplexExp = TypedRoute::direction(index) * route.pixel_of_c;
        *tangents = bla.apply(*tangents, of_c, route.uses_p);
    }
    pixel.steps += bla.length as u64;
    place.index += bla.length;
    pixel.average = averages.after(simd, route, &steps[..bla.length], *place, pixel.average);
    None
}
