//! Chooses the arithmetic for each step of an orbit, and changes it as the width that is needed changes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::digit_orbit::{DigitOrbit, Method};
use super::helper::Helper;
use super::limbs;
use super::limbs::LimbOrbit;
use crate::accelerator::Accelerator;
use crate::formula::Line;
use crate::number::{ComplexExp, FloatExp, Point};
use crate::{Formula, SimdLevel};

/// Limbs need a product of 128 bits, which wasm lacks.
const HAS_LIMBS: bool = cfg!(target_pointer_width = "64");
/// Covers the rounding of each integer operation in a step.
const INTEGER_GUARD_BITS: usize = 4;
/// A change of arithmetic costs a few steps. So a narrower one takes over only after it would have served so many.
const PATIENCE: u32 = 256;
/// A narrow step's work grows with the square of its width over this, on top of that of rounding and storing its point.
const BITS_PER_UNIT_OF_WORK: usize = 40;
const COST_OF_ANY_STEP: usize = 150;
/// That of a wide one is the width times its logarithm, over this.
const BITS_PER_UNIT_OF_TRANSFORM: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Limbs,
    Digits(Method),
    Integers,
}

#[derive(Clone)]
enum Arithmetic {
    Limbs(Box<LimbOrbit>),
    Digits(Box<DigitOrbit>),
    Integers(Point),
}

/// What decides which arithmetic can serve an orbit.
#[derive(Clone, Copy)]
struct Needs {
    is_quadratic: bool,
    degree: u32,
    turns: bool,
    bits: usize,
}

impl Needs {
    fn kind(self, bits: usize) -> Kind {
        if self.is_quadratic && HAS_LIMBS && bits <= limbs::WIDEST && Accelerator::Limbs.is_on() {
            return Kind::Limbs;
        }
        Method::best(bits, self.degree).filter(|_| !self.turns).map_or(Kind::Integers, Kind::Digits)
    }

    /// The widths about `bits` that have its kind.
    fn band(self, bits: usize) -> RangeInclusive<usize> {
        let last_alike = |mut alike: usize, mut other: usize| {
            while alike.abs_diff(other) > 1 {
                let middle = alike.midpoint(other);
                *if self.kind(middle) == self.kind(bits) { &mut alike } else { &mut other } = middle;
            }
            alike
        };
        last_alike(bits, 0)..=last_alike(bits, self.bits + 1)
    }
}

/// An orbit in full precision, for as long as the parts of z are below 4, and those of c below 8.
#[derive(Clone)]
pub(crate) struct Stepper {
    c: Arc<Point>,
    needs: Needs,
    arithmetic: Arithmetic,
    /// The widths that the present arithmetic is the best for.
    band: RangeInclusive<usize>,
    /// Steps in a row that were below those.
    narrower: u32,
    helper: Option<Arc<Helper>>,
    folded: Vec<FloatExp>,
}

impl Stepper {
    /// The orbit of `start`. Steps may ask for up to `bits` bits, and the first chooses the arithmetic.
    pub fn new(formula: &Formula, start: &Point, c: &Point, bits: usize) -> Self {
        Self {
            c: Arc::new(c.clone()),
            needs: Needs {
                is_quadratic: formula.is_quadratic(),
                degree: formula.degree(),
                turns: formula.turns(),
                bits,
            },
            arithmetic: Arithmetic::Integers(start.clone()),
            band: 0..=0,
            narrower: 0,
            helper: None,
            folded: Vec::new(),
        }
    }

    pub fn c(&self) -> &Arc<Point> {
        &self.c
    }

    /// Goes on from another point.
    pub fn jump_to(&mut self, z: Point) {
        self.arithmetic = Arithmetic::Integers(z);
        self.band = 0..=0;
    }

    /// Shares its wide products with whoever helps this helper.
    pub fn share_with(&mut self, helper: Option<Arc<Helper>>) {
        self.helper = helper;
    }

    #[inline]
    fn prepare(&mut self, bits: usize) {
        self.narrower = if bits < *self.band.start() { self.narrower + 1 } else { 0 };
        if bits > *self.band.end() || self.narrower > PATIENCE {
            self.change_for(bits);
        }
    }

    #[cold]
    fn change_for(&mut self, bits: usize) {
        debug_assert!(bits <= self.needs.bits);
        let z = self.point();
        self.band = self.needs.band(bits);
        self.narrower = 0;
        self.arithmetic = match self.needs.kind(bits) {
            Kind::Limbs => Arithmetic::Limbs(Box::new(LimbOrbit::new(&z, &self.c))),
            Kind::Digits(method) => {
                Arithmetic::Digits(Box::new(DigitOrbit::new(method, &z, &self.c, *self.band.end())))
            }
            Kind::Integers => Arithmetic::Integers(z),
        };
    }

    /// One step by a line of its formula, with an error below `2^-bits`. Returns the new z, rounded.
    #[inline(always)]
    pub fn step(&mut self, line: &Line, simd_level: SimdLevel, bits: usize) -> ComplexExp {
        self.prepare(bits);
        match &mut self.arithmetic {
            Arithmetic::Limbs(orbit) if HAS_LIMBS => orbit.step(bits),
            _ => self.step_without_limbs(line, simd_level, bits),
        }
    }

    /// Apart, so that the quickest steps do not pay for its registers.
    #[inline(never)]
    fn step_without_limbs(&mut self, line: &Line, simd_level: SimdLevel, bits: usize) -> ComplexExp {
        self.folded.clear();
        match &mut self.arithmetic {
            Arithmetic::Limbs(_) => unreachable!("there are no limbs here"),
            Arithmetic::Digits(orbit) => orbit.step(line, simd_level, bits, self.helper.as_deref(), &mut self.folded),
            Arithmetic::Integers(z) => {
                *z = z.with_bits(bits + INTEGER_GUARD_BITS);
                line.step_exactly(z, &self.c.with_bits(z.bits()), &mut self.folded);
                z.to_floatexp()
            }
        }
    }

    /// The parts that the last step folded.
    #[inline]
    pub fn folded(&self) -> &[FloatExp] {
        &self.folded
    }

    /// The work in one step by this line.
    #[inline]
    pub fn cost_of(line: &Line, bits: usize) -> usize {
        Self::cost(bits).saturating_mul(line.expression.len())
    }

    /// The work in one product, in the units of [`crate::fuel::Fuel`].
    #[inline]
    pub fn cost(bits: usize) -> usize {
        let by_transform = bits / BITS_PER_UNIT_OF_TRANSFORM * (bits | 1).ilog2() as usize;
        (bits / BITS_PER_UNIT_OF_WORK).saturating_pow(2).min(by_transform) + COST_OF_ANY_STEP
    }

    /// The present z in full. After a step that took it far out, it may have overflowed.
    pub fn point(&self) -> Point {
        match &self.arithmetic {
            Arithmetic::Limbs(orbit) => orbit.point(),
            Arithmetic::Digits(orbit) => orbit.point(),
            Arithmetic::Integers(z) => z.clone(),
        }
    }

    /// The difference from another state of the same orbit.
    pub fn minus(&self, other: &Self) -> ComplexExp {
        match (&self.arithmetic, &other.arithmetic) {
            (Arithmetic::Limbs(ours), Arithmetic::Limbs(theirs)) => ours.minus(theirs),
            (Arithmetic::Digits(ours), Arithmetic::Digits(theirs)) if self.band == other.band => ours.minus(theirs),
            _ => self.point().minus(&other.point()),
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use dashu_int::IBig;
    use num_bigint::BigInt;
    use proptest::prelude::*;

    use super::*;
    use crate::fuel::Fuel;
    use crate::testing::seeded;

    fn point_with_all_digits(re: f64, im: f64, bits: usize) -> Point {
        let mut c = Point::zero(bits).plus([re, im].into());
        c.re.units += (IBig::ONE << (bits - 9)) / 1009;
        c.im.units -= (IBig::ONE << (bits - 9)) / 997;
        c
    }

    fn of_squares(start: &Point, c: &Point, bits: usize) -> Stepper {
        Stepper::new(&Formula::default(), start, c, bits)
    }

    fn of_zero(c: &Point, bits: usize) -> Stepper {
        of_squares(&Point::zero(0), c, bits)
    }

    fn square(stepper: &mut Stepper, simd_level: SimdLevel, bits: usize) -> ComplexExp {
        stepper.step(Formula::default().line(0), simd_level, bits)
    }

    fn integers(point: &Point, bits: usize) -> [BigInt; 2] {
        [&point.re, &point.im].map(|part| BigInt::from_signed_bytes_le(&part.with_bits(bits).units.to_le_bytes()))
    }

    /// Holds one step from the present state against num-bigint.
    fn assert_step_is_within(stepper: &mut Stepper, simd_level: SimdLevel, bits: usize) {
        let scale = stepper.needs.bits + 200;
        let ([x, y], [c_re, c_im]) = (integers(&stepper.point(), scale), integers(&stepper.c, scale));
        let rounded = square(stepper, simd_level, bits);
        let expected = [((&x * &x - &y * &y) >> scale) + c_re, ((2 * x * y) >> scale) + c_im];
        for (part, expected) in integers(&stepper.point(), scale).into_iter().zip(expected) {
            let error: BigInt = part - expected;
            assert!(error.bits() as usize <= scale - bits, "{simd_level}: {bits} of {} bits", stepper.needs.bits);
        }
        assert!((stepper.point().to_floatexp() + rounded * FloatExp::from(-1.0)).exponent < rounded.exponent - 50);
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn steps_of_any_width_match_an_independent_library(
            re in -1.4..0.2f64,
            im in -0.1..0.1f64,
            doublings in 6.0..17.0f64,
            shares in prop::collection::vec(0.2..=1.0f64, 12),
        ) {
            let bits = doublings.exp2() as usize;
            for simd_level in SimdLevel::available() {
                let mut stepper = of_zero(&point_with_all_digits(re, im, bits), bits);
                for share in &shares {
                    assert_step_is_within(&mut stepper, simd_level, (bits as f64 * share) as usize);
                }
            }
        }
    }

    #[test]
    fn the_arithmetic_follows_the_width_down_and_up() {
        let mut stepper = of_zero(&point_with_all_digits(-1.0, 0.01, 30_000), 30_000);
        let mut bands = Vec::new();
        for bits in [30_000, 6000, 2000, 300, 2000, 30_000] {
            for _ in 0..PATIENCE + 2 {
                assert_step_is_within(&mut stepper, SimdLevel::best(), bits);
            }
            assert!(stepper.band.contains(&bits));
            bands.push(stepper.band.clone());
        }
        bands.dedup();
        assert_eq!(bands.len(), 6);
    }

    #[test]
    fn a_point_near_zero_and_one_far_out_are_rounded_truly() {
        for bits in [500, 2000, 9000] {
            let tiny = ComplexExp::new(-1.25, 1.5, -300);
            assert_eq!(square(&mut of_zero(&Point::zero(bits).plus(tiny), bits), SimdLevel::best(), bits), tiny);
            let [z, c] = [[3.5, -3.75], [1.0, -7.0]].map(|point| Point::zero(bits).plus(point.into()));
            assert_eq!(square(&mut of_squares(&z, &c, bits), SimdLevel::best(), bits).to_f64(), [-0.8125, -33.25]);
        }
    }

    #[test]
    fn wide_steps_of_other_formulas_match_integers() {
        for (text, bits) in
            [("sqr mul add", 9000), ("absx absy sqr store sqr mul add", 7000), ("absy sqr mul add", 90_000)]
        {
            let (formula, c): (Formula, _) = (text.parse().unwrap(), point_with_all_digits(-0.3, 0.4, bits));
            let (mut stepper, mut z) = (Stepper::new(&formula, &Point::zero(0), &c, bits), Point::zero(bits));
            for step in 0..8 {
                stepper.step(formula.line(step), SimdLevel::best(), bits);
                formula.line(step).step_exactly(&mut z, &c, &mut Vec::new());
            }
            assert!(stepper.point().minus(&z).exponent < 16 - bits as i64, "{text}");
        }
    }

    #[test]
    fn a_helper_changes_no_bit() {
        let (c, helper) = (point_with_all_digits(-1.0, 0.01, 20_000), Arc::new(Helper::default()));
        let orbit = |helper: Option<Arc<Helper>>| {
            let mut stepper = of_zero(&c, 20_000);
            stepper.share_with(helper);
            for step in 0..3000 {
                square(&mut stepper, SimdLevel::best(), 20_000 - 4 * step);
            }
            stepper.point()
        };
        let is_over = AtomicBool::new(false);
        // It has a helper who never comes back.
        helper.help(SimdLevel::best(), &mut Fuel::slice());
        assert_eq!(orbit(Some(helper.clone())), orbit(None));
        let helped = std::thread::scope(|scope| {
            scope.spawn(|| {
                while !is_over.load(Ordering::Relaxed) {
                    helper.help(SimdLevel::best(), &mut Fuel::slice());
                }
            });
            let helped = orbit(Some(helper.clone()));
            is_over.store(true, Ordering::Relaxed);
            helped
        });
        assert_eq!(helped, orbit(None));
    }
}
