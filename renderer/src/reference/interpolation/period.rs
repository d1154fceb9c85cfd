//! One period of a small minibrot that a long orbit keeps to, as a polynomial in full precision.
//!
//! From a point z near 0, the period leads to F(z²), where F is all but linear. So a few values of F, each from a plain
//! orbit, give it everywhere nearby: Newton's formula on their differences. The points within the period are those of
//! the orbit's first, as far as an f64 needs them.

use std::task::Poll;

use crate::approx::bla::step::BlaStep;
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::bignum::stepper::Stepper;
use crate::reference::chunks::builder::{ChunkBuilder, PeriodChunks};
use crate::reference::tolerance::largest_tolerance;
use crate::reference::tracer::{Tracer, working_bits};
use crate::{Formula, SimdLevel};

/// z² may be this many bits below the reach of the period's BLA step. Then the first period's points stand for its own.
const CLOSENESS_BITS: i64 = 40;
/// It need not be more than so many bits above the minibrot's own scale, which an orbit only passes to leave.
const SPAN_BITS: i64 = 4;
/// The k-th difference has a factor of k!, which takes about so many bits from each term's gain.
const BITS_LOST_PER_TERM: i64 = 6;
/// Bits beyond those of the orbit, and one more for each difference, which can double an error.
const GUARD_BITS: usize = 32;
/// A term costs as much as so many steps.
const STEPS_PER_TERM: usize = 4;

pub(crate) struct Interpolation {
    pub period: u64,
    /// The whole period, and its chunks.
    pub bla_step: BlaStep,
    pub chunks: PeriodChunks,
    /// F is known at the multiples of 2 to this power, and serves up to it.
    spacing: i64,
    /// Its forward differences at 0.
    differences: Vec<Point>,
}

impl Interpolation {
    /// The exponent of the largest z² that an interpolated period with this gain and this reach serves.
    pub fn spacing_for(gain: FloatExp, reach: FloatExp) -> i64 {
        (SPAN_BITS - 2 * gain.exponent).min(reach.exponent - CLOSENESS_BITS)
    }

    /// About how many values of F it takes.
    pub fn terms_for(bits: i64, spacing: i64, reach: FloatExp) -> usize {
        2 + ((bits + spacing).max(0) / (reach.exponent - spacing - BITS_LOST_PER_TERM)) as usize
    }

    /// The work in following one with so many terms, in units of fuel.
    pub fn cost(terms: usize, bits: usize) -> usize {
        (terms * STEPS_PER_TERM).saturating_mul(Stepper::cost(bits))
    }

    /// The exponent of a point that it may serve, at most.
    pub fn depth(&self) -> i64 {
        self.spacing.div_euclid(2)
    }

    pub fn serves(&self, z: ComplexExp) -> bool {
        (z * z).abs().exponent < self.spacing
    }

    /// The point one period after `z`, by Horner's rule on F = Σ Δₖ · t (t − 1) … (t − k + 1) / k!, with t = z² in
    /// spacings.
    pub fn after(&self, z: &Point, fuel: &mut Fuel) -> Point {
        let bits = self.differences[0].bits();
        fuel.burn(Self::cost(self.differences.len(), bits));
        let mut square = z.with_bits(bits + self.spacing.unsigned_abs() as usize);
        square.square();
        let t = Point::from_units([square.re.units, square.im.units], bits);
        let (last, earlier) = self.differences.split_last().expect("there are at least two");
        let mut sum = last.clone();
        for (k, difference) in earlier.iter().enumerate().rev() {
            // The sum is far below 1, so the factor's last bits could not reach its own.
            let needed = (bits as i64 + sum.to_floatexp().exponent).max(0) as usize + GUARD_BITS;
            sum.multiply(&t.with_bits(needed.min(bits)).plus([-(k as f64), 0.0].into()));
            sum.divide(k + 1);
            sum.add(difference);
        }
        sum
    }

    /// F′(z²) over F′(0). It is within 2⁻⁴⁰ of 1, but that would add up over many periods.
    pub fn bend_at(&self, z: ComplexExp) -> ComplexExp {
        let [first, second] =
            [1, 2].map(|order| self.differences.get(order).map_or(ComplexExp::ZERO, Point::to_floatexp));
        ComplexExp::ONE + second * first.inverse() * z * z * FloatExp::power_of_two(-self.spacing)
    }
}

enum Phase {
    /// The orbit's first period, once more.
    Tracing(Box<Tracer>, Box<ChunkBuilder>),
    Sampling(Box<Sampling>),
}

/// The orbit of c + k spacings, for each k in turn.
struct Sampling {
    interpolation: Interpolation,
    c: Point,
    most_terms: usize,
    /// The exponent of a difference that no longer matters.
    negligible: i64,
    /// The last value, and the differences that end with it.
    diagonal: Vec<Point>,
    stepper: Stepper,
    index: u64,
}

pub(crate) struct InterpolationBuilder {
    anchor: Anchor,
    period: u64,
    phase: Phase,
}

impl InterpolationBuilder {
    pub fn new(anchor: &Anchor, period: u64) -> Self {
        let tracer = Tracer::of_zero(anchor, 0, period);
        let chunk_builder = ChunkBuilder::new(&tracer, largest_tolerance(anchor));
        let phase = Phase::Tracing(Box::new(tracer), Box::new(chunk_builder));
        Self { anchor: anchor.clone(), period, phase }
    }

    /// Pending when the fuel ends; then the interpolated period, unless it would serve nothing or need more than so
    /// many terms.
    pub fn advance(
        &mut self,
        most_terms: usize,
        simd_level: SimdLevel,
        fuel: &mut Fuel,
    ) -> Poll<Option<Interpolation>> {
        while let Phase::Tracing(tracer, chunk_builder) = &mut self.phase {
            if !chunk_builder.advance(tracer, fuel) || !fuel.remains() {
                return Poll::Pending;
            }
            if tracer.length() == self.period {
                let (bla_step, chunks) = chunk_builder.take_period(tracer);
                let Some(sampling) = Sampling::new(&self.anchor, self.period, bla_step, chunks, most_terms) else {
                    return Poll::Ready(None);
                };
                self.phase = Phase::Sampling(Box::new(sampling));
            } else if !matches!(tracer.advance(simd_level, fuel), Ok(None | Some(Ending::Limit))) {
                return Poll::Ready(None);
            }
        }
        let Phase::Sampling(sampling) = &mut self.phase else { return Poll::Pending };
        sampling.advance(simd_level, fuel)
    }
}

impl Sampling {
    fn new(anchor: &Anchor, period: u64, bla_step: BlaStep, chunks: PeriodChunks, most_terms: usize) -> Option<Self> {
        let (bits, spacing) =
            (working_bits(anchor.pixel), Interpolation::spacing_for(bla_step.a.gain(), bla_step.validity_u));
        // Far below the minibrot's scale, few points would come near enough.
        let is_useful = spacing > -2 * (bla_step.a.exponent + SPAN_BITS)
            && Interpolation::terms_for(bits, spacing, bla_step.validity_u) <= most_terms;
        let c = anchor.centre.with_bits(bits.max(-spacing) as usize + most_terms + GUARD_BITS);
        is_useful.then(|| Self {
            interpolation: Interpolation { period, bla_step, chunks, spacing, differences: Vec::new() },
            most_terms,
            negligible: bla_step.a.exponent.min(bla_step.b.exponent) - bits,
            diagonal: Vec::new(),
            stepper: Stepper::new(&anchor.fractal.formula, &c, &c, c.bits()),
            index: 1,
            c,
        })
    }

    fn advance(&mut self, simd_level: SimdLevel, fuel: &mut Fuel) -> Poll<Option<Interpolation>> {
        let (formula, bits) = (Formula::default(), self.c.bits());
        while fuel.remains() {
            if self.index < self.interpolation.period {
                if self.stepper.step(formula.line(0), simd_level, bits).is_far_out() {
                    return Poll::Ready(None);
                }
                self.index += 1;
                fuel.burn(Stepper::cost(bits));
                continue;
            }
            let mut difference = self.stepper.point().with_bits(bits);
            for earlier in &mut self.diagonal {
                let next = difference.difference(earlier);
                *earlier = std::mem::replace(&mut difference, next);
            }
            self.diagonal.push(difference.clone());
            let is_last = self.diagonal.len() > 2 && difference.to_floatexp().exponent < self.negligible;
            self.interpolation.differences.push(difference);
            if is_last || self.diagonal.len() > self.most_terms {
                let Interpolation { chunks, differences, .. } = &mut self.interpolation;
                let (chunks, differences) = (std::mem::take(chunks), std::mem::take(differences));
                return Poll::Ready(is_last.then_some(Interpolation { chunks, differences, ..self.interpolation }));
            }
            let square = ComplexExp::new(self.diagonal.len() as f64, 0.0, self.interpolation.spacing);
            self.stepper.jump_to(self.c.clone().plus(square));
            self.index = 1;
        }
        Poll::Pending
    }
}
