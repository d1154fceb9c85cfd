//! The higher-order BLA kernel: each pixel crosses the longest run that it is within reach of, and all meet again after
//! it.

use fearless_simd::prelude::*;

use super::inner::loops::PlainLoop;
use super::jet::Jet;
use super::offset::Offset;
use super::plain::{COST_OF_TESTS, SingleSteps};
use super::sweep::{Lists, Stop, Track};
use crate::approx::higher_order::step::{Allowance, HigherOrderStep};
use crate::approx::higher_order::tree::HigherOrderBla;
use crate::kernel::channels::snapshots::{self, MOST_DOUBLINGS, NEAR_REFERENCE};
use crate::kernel::lanes::{Lanes, PARAMETER, PLAIN_COLUMNS, Slot, VALUE, vectors};
use crate::kernel::route::Perturbation;
use crate::number::plain::{modulus, plus, times};
use crate::simd::{Complex, Mask, Vector, slope, splat};

/// Work per pixel, in units of fuel.
const COST_OF_HIGHER_STEP: usize = 16;
const COST_OF_PARTING: usize = 6;
/// The most iterations that a texture may have to take again, for the sake of one step.
const LONGEST_REPEATED: u32 = 1024;

pub(crate) struct HigherOrderKernel<'a, L> {
    steps: SingleSteps<'a, L>,
    tree: &'a HigherOrderBla,
    allowance: Allowance,
    y_per_pixel: f64,
    /// The node that the last step has led to.
    next: usize,
}

impl<'a, L> HigherOrderKernel<'a, L> {
    pub fn new(steps: SingleSteps<'a, L>) -> Self {
        let Perturbation { reference, higher_order_allowance, pixel, .. } = steps.perturbation;
        let tree = reference.orbits[steps.span.orbit].higher_order.as_ref();
        let (tree, allowance) = tree.zip(*higher_order_allowance).expect("the route has a higher-order BLA");
        let y_per_pixel = (*pixel / reference.validity.anchor.radius).to_f64();
        Self { steps, tree, allowance, y_per_pixel, next: 0 }
    }

    /// Takes the first higher-order step from this point that is valid for any pixel, or else single steps. Returns the
    /// work.
    ///
    /// The nodes that start at one point come in a row, each with a shorter step than the one before.
    #[inline(always)]
    fn cross<S: Simd>(&mut self, simd: S, mut index: usize, lists: &mut Lists) -> usize
    where
        L: PlainLoop<S>,
    {
        let (nodes, chunk) = (&self.tree.nodes, self.steps.chunk);
        let start = nodes[index].start as usize;
        let degree = L::DEGREE.unwrap_or_else(|| chunk.phase.line(start).degree());
        let (line, mut sizes) = (FirstLine { z: chunk.points[start], degree }, None);
        while let Some(number) = nodes[index].higher_step {
            let (step, after) = (&self.tree.steps[number as usize], nodes[index].after as usize);
            index += 1;
            let mut reach = step.reach(&self.allowance);
            let is_repeatable = nodes[after].start - start as u32 <= LONGEST_REPEATED
                && step.steepest <= f64::from(1 << MOST_DOUBLINGS);
            let must_end_near = self.steps.inherited.is_some() && !is_repeatable;
            if must_end_near {
                reach = reach.min(step.reach_for_end(NEAR_REFERENCE, &self.allowance));
            }
            let [least, most] = match sizes {
                Some(sizes) => sizes,
                None => *sizes.insert(rebase_and_measure(simd, lists, line)),
            };
            let (count, mut work) = (lists.active.len, COST_OF_TESTS);
            let (crossing, first) = if most <= reach {
                self.next = after;
                (&mut lists.active, 0)
            } else if least <= reach {
                let first = lists.ahead.len;
                send_ahead(simd, lists, line, reach);
                lists.meetings.push((after, first));
                self.next = index;
                work += COST_OF_PARTING;
                (&mut lists.ahead, first)
            } else {
                continue;
            };
            self.higher_step(simd, step, line, crossing, first);
            if must_end_near {
                snapshots::forget(crossing, first);
            }
            return work + COST_OF_HIGHER_STEP * (crossing.len - first) / count.max(1);
        }
        self.next = index + 1;
        let work =
            self.steps.cross(simd, start..nodes[self.next].start as usize, self.steps.perturbation.handover, lists);
        work + if sizes.is_some() { COST_OF_TESTS } else { 0 }
    }

    /// Takes the pixels from `first` on across, by Horner's rule.
    #[inline(always)]
    fn higher_step<S: Simd>(
        &self,
        simd: S,
        higher_step: &HigherOrderStep,
        line: FirstLine,
        pixels: &mut Lanes,
        first: usize,
    ) {
        let per_scale = splat(simd, higher_step.scale.recip());
        let is_mixed = higher_step.is_mixed(&self.allowance);
        for at in vectors::<S>(first..pixels.len) {
            let offset = pixels.pair(simd, VALUE, at);
            let x = offset.scale(per_scale).mul(line.quotient(simd, offset));
            let y = pixels.pair(simd, PARAMETER, at).scale(splat(simd, self.y_per_pixel));
            let of_y =
                if is_mixed { value(simd, &higher_step.mixed, x) } else { Complex::splat(simd, higher_step.mixed[0]) };
            if self.steps.perturbation.tangents > 0 {
                let mut by_x = slope(simd, &higher_step.pure, x);
                if is_mixed {
                    by_x = slope(simd, &higher_step.mixed, x).mul_add(y, by_x);
                }
                let column = Slot::tangent(0).pair;
                let of_x = pixels.pair(simd, column, at).scale(per_scale).mul(line.derivative(simd, offset));
                pixels.set_pair(column, at, of_x.mul_add(by_x, of_y.scale(splat(simd, self.y_per_pixel))));
            }
            pixels.set_pair(VALUE, at, value(simd, &higher_step.pure[1..], x).mul_add(x, of_y.mul(y)));
        }
    }
}

#[inline(always)]
fn value<S: Simd>(simd: S, terms: &[[f64; 2]], x: Complex<S>) -> Complex<S> {
    let mut sum = Complex::splat(simd, terms[terms.len() - 1]);
    for &term in terms[..terms.len() - 1].iter().rev() {
        sum = sum.mul_add(x, Complex::splat(simd, term));
    }
    sum
}

/// The line that a step starts with, which takes the power p of an offset from `z`.
#[derive(Clone, Copy)]
struct FirstLine {
    z: [f64; 2],
    degree: u32,
}

impl FirstLine {
    /// A bound on what it makes of δ: (|Z| + |δ|)ᵖ − |Z|ᵖ, for a `z` of this modulus.
    #[inline(always)]
    fn size<S: Simd>(self, offset: Complex<S>, modulus: f64) -> Vector<S> {
        let size = offset.taxicab();
        let (mut sum, mut power) = (size + 2.0 * modulus, modulus);
        for _ in 2..self.degree {
            power *= modulus;
            sum = sum.mul_add(size + modulus, power);
        }
        size * sum
    }

    /// ((Z + δ)ᵖ − Zᵖ) / δ, as a sum in which nothing cancels.
    #[inline(always)]
    fn quotient<S: Simd>(self, simd: S, offset: Complex<S>) -> Complex<S> {
        let whole = offset.add(Complex::splat(simd, self.z));
        let (mut sum, mut power) = (offset.add(Complex::splat(simd, plus(self.z, self.z))), self.z);
        for _ in 2..self.degree {
            power = times(power, self.z);
            sum = sum.mul_add(whole, Complex::splat(simd, power));
        }
        sum
    }

    /// p (Z + δ)ᵖ⁻¹.
    #[inline(always)]
    fn derivative<S: Simd>(self, simd: S, offset: Complex<S>) -> Complex<S> {
        let whole = offset.add(Complex::splat(simd, self.z));
        let mut product = whole.scale(splat(simd, self.degree.into()));
        for _ in 2..self.degree {
            product = product.mul(whole);
        }
        product
    }
}

/// Takes out the pixels that are nearer 0 than the line's point, and returns the least and the largest size of the others.
#[inline(always)]
fn rebase_and_measure<S: Simd>(simd: S, lists: &mut Lists, line: FirstLine) -> [f64; 2] {
    let (modulus, z) = (modulus(line.z), Complex::splat(simd, line.z));
    let half_z = z.scale(splat(simd, 0.5));
    let (mut least, mut most) = (splat(simd, f64::INFINITY), splat(simd, 0.0));
    for at in vectors::<S>(0..lists.active.len).rev() {
        let offset = lists.active.pair(simd, VALUE, at);
        let rebasing = offset.needs_rebasing(half_z, z);
        let counts = Mask::<S>::from_bitmask(simd, lists.active.occupied::<S>(at)) & !rebasing;
        let size = line.size(offset, modulus);
        least = counts.select(least.min(size), least);
        most = counts.select(most.max(size), most);
        if rebasing.any_true() {
            lists.sort(simd, at, rebasing.to_bitmask(), 0, Jet::bare(offset));
        }
    }
    let mut sizes = [least[0], most[0]];
    for lane in 1..Vector::<S>::LEN {
        sizes = [
            if least[lane] < sizes[0] { least[lane] } else { sizes[0] },
            if most[lane] > sizes[1] { most[lane] } else { sizes[1] },
        ];
    }
    sizes
}

#[inline(always)]
fn send_ahead<S: Simd>(simd: S, Lists { active, ahead, .. }: &mut Lists, line: FirstLine, reach: f64) {
    let modulus = modulus(line.z);
    for at in vectors::<S>(0..active.len).rev() {
        let size = line.size(active.pair(simd, VALUE, at), modulus);
        let within = size.simd_le(reach).to_bitmask() & active.occupied::<S>(at);
        if within != 0 {
            ahead.append(simd, PLAIN_COLUMNS, active, at, within);
            active.remove(simd, PLAIN_COLUMNS, at, within);
        }
    }
}

impl<S: Simd, L: PlainLoop<S>> Track<S> for HigherOrderKernel<'_, L> {
    type Offset = Complex<S>;

    #[inline(always)]
    fn leaves_reference(&self) -> bool {
        true
    }

    #[inline(always)]
    fn stop(&self, index: usize) -> Stop {
        let iterations = self.tree.nodes[index].start;
        Stop { iterations, z: self.steps.chunk.points[iterations as usize].into(), exit: 0 }
    }

    /// Pixels that have gone ahead of the others wait for them. The meetings nest as the tree does, so they are a
    /// stack.
    #[inline(always)]
    fn step(&mut self, simd: S, index: usize, lists: &mut Lists) -> usize {
        self.steps.take_snapshots(simd, self.tree.nodes[index].start as usize, &mut lists.active);
        if index + 1 == self.tree.nodes.len() {
            debug_assert!(lists.meetings.is_empty(), "no step ends beyond the orbit");
            lists.rebased.drain(simd, PLAIN_COLUMNS, &mut lists.active);
            return COST_OF_TESTS;
        }
        let work = self.cross(simd, index, lists);
        let Lists { active, ahead, meetings, .. } = lists;
        if let (0, Some(&(node, _))) = (active.len, meetings.last()) {
            self.next = node;
        }
        while let Some((_, first)) = meetings.pop_if(|(node, _)| *node == self.next) {
            active.extend(simd, PLAIN_COLUMNS, ahead, first..ahead.len);
            ahead.len = first;
        }
        debug_assert!(meetings.last().is_none_or(|&(node, _)| node > self.next), "no meeting is passed by");
        work
    }

    #[inline(always)]
    fn index_after(&self, _: usize) -> usize {
        self.next
    }
}
