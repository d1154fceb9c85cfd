//! An orbit in progress, on numbers made of [`Digits`].

use dashu_int::IBig;
use fearless_simd::dispatch;

use super::digits::{self, Digits, MARGIN, balanced_digits, digit_bits_for, digit_count, evaluate, square_and_add};
use crate::SimdLevel;
use crate::formula::{Line, Part, Registers};
use crate::number::{Point, Wide, WideComplex};

#[derive(Clone)]
pub(super) struct DigitOrbit {
    digit_bits: usize,
    c: Digits,
    z: Digits,
    stored: Digits,
    spare: Digits,
}

impl DigitOrbit {
    /// Starts at z = 0. Steps may ask for up to `bits` bits.
    pub fn new(c: &Point, bits: usize) -> Self {
        let digit_bits = digit_bits_for(bits);
        let used = digit_count(bits, digit_bits);
        let [re, im] = [&c.re, &c.im].map(|part| balanced_digits(part, used, digit_bits));
        let zero = Digits { re: vec![0.0; re.len()], im: vec![0.0; im.len()], used: 0 };
        Self { digit_bits, c: Digits { re, im, used }, z: zero.clone(), stored: zero.clone(), spare: zero }
    }

    pub fn starting_at(self, z: &Point) -> Self {
        let [re, im] = [&z.re, &z.im].map(|part| balanced_digits(part, self.c.used, self.digit_bits));
        Self { z: Digits { re, im, used: self.c.used }, ..self }
    }

    /// Like [`Self::step`] for any line without a turn. The parts that it folds are appended to `folded`.
    pub fn step_by(&mut self, line: &Line, level: SimdLevel, bits: usize, folded: &mut Vec<Wide>) -> WideComplex {
        let count = digit_count(bits, self.digit_bits).min(self.c.used);
        line.run(&mut Step { orbit: self, level, count }, folded);
        dispatch!(level.0, simd => digits::add(simd, &self.z, &self.c, count, self.digit_bits, &mut self.spare));
        self.take_result(count)
    }

    /// One step of z² + c with an error below `2^-bits`.
    pub fn step(&mut self, level: SimdLevel, bits: usize) -> WideComplex {
        let count = digit_count(bits, self.digit_bits).min(self.c.used);
        dispatch!(level.0, simd => square_and_add(simd, &self.z, &self.c, count, self.digit_bits, &mut self.spare));
        self.take_result(count)
    }

    #[inline]
    fn take_result(&mut self, count: usize) -> WideComplex {
        std::mem::swap(&mut self.z, &mut self.spare);
        let value = |part: &[f64]| evaluate(part[MARGIN..MARGIN + count].iter().copied(), self.digit_bits);
        WideComplex::from_parts(value(&self.z.re), value(&self.z.im))
    }

    /// The present z in full.
    pub fn point(&self) -> Point {
        let integer = |part: &[f64]| {
            let digits = &part[MARGIN..MARGIN + self.c.used];
            digits.iter().fold(IBig::ZERO, |sum, &digit| (sum << self.digit_bits) + digit as i64)
        };
        Point::from_units([integer(&self.z.re), integer(&self.z.im)], (self.c.used - 1) * self.digit_bits)
    }

    /// The difference from another state of the same orbit.
    pub fn minus(&self, other: &Self) -> WideComplex {
        let difference = |ours: &[f64], theirs: &[f64]| {
            evaluate(ours.iter().zip(theirs).skip(MARGIN).map(|(ours, theirs)| ours - theirs), self.digit_bits)
        };
        WideComplex::from_parts(difference(&self.z.re, &other.z.re), difference(&self.z.im, &other.z.im))
    }
}

/// One line's operations, on the first `count` digits.
struct Step<'a> {
    orbit: &'a mut DigitOrbit,
    level: SimdLevel,
    count: usize,
}

impl Registers for Step<'_> {
    fn square(&mut self) {
        let DigitOrbit { z, spare, digit_bits, .. } = self.orbit;
        dispatch!(self.level.0, simd => digits::square(simd, z, self.count, *digit_bits, spare));
        std::mem::swap(z, spare);
    }

    fn store(&mut self) {
        self.orbit.stored.re.clone_from(&self.orbit.z.re);
        self.orbit.stored.im.clone_from(&self.orbit.z.im);
    }

    fn multiply(&mut self) {
        let DigitOrbit { z, stored, spare, digit_bits, .. } = self.orbit;
        dispatch!(self.level.0, simd => digits::multiply(simd, z, stored, self.count, *digit_bits, spare));
        std::mem::swap(z, spare);
    }

    fn turn(&mut self, _: [f32; 2]) {
        unreachable!("a formula that turns is stepped in integers")
    }

    fn negate(&mut self, part: Part) {
        let Digits { re, im, used } = &mut self.orbit.z;
        for digit in &mut if part == Part::Re { re } else { im }[MARGIN..MARGIN + *used] {
            *digit = -*digit;
        }
    }

    fn part(&self, part: Part) -> Wide {
        let digits = if part == Part::Re { &self.orbit.z.re } else { &self.orbit.z.im };
        evaluate(digits[MARGIN..MARGIN + self.count].iter().copied(), self.orbit.digit_bits)
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use num_bigint::BigInt;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn integer(digits: &[f64], digit_bits: usize) -> BigInt {
        digits[MARGIN..].iter().fold(BigInt::ZERO, |sum, &digit| (sum << digit_bits) + digit as i64)
    }

    /// Holds one step from the orbit's present state against num-bigint.
    fn assert_step_is_within(orbit: &mut DigitOrbit, level: SimdLevel, bits: usize) {
        let width = orbit.digit_bits;
        let scale = (orbit.z.re.len() - MARGIN - 1) * width;
        let [x, y, c_re, c_im] = [&orbit.z.re, &orbit.z.im, &orbit.c.re, &orbit.c.im].map(|part| integer(part, width));
        orbit.step(level, bits);
        let expected = [((&x * &x - &y * &y) >> scale) + c_re, ((2 * x * y) >> scale) + c_im];
        for (part, expected) in [&orbit.z.re, &orbit.z.im].into_iter().zip(expected) {
            let error: BigInt = integer(part, width) - expected;
            assert!(error.bits() as usize <= scale - bits, "{level}: {bits} bits");
            assert!(part.iter().all(|digit| digit.abs() <= 1.02 * (1 << (width - 1)) as f64));
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn steps_match_an_independent_library(
            re in -1.4..0.2f64,
            im in -0.1..0.1f64,
            bits in 64..9000usize,
            shares in prop::collection::vec(0.2..=1.0f64, 12),
        ) {
            let mut c = Point::zero(bits).plus([re, im].into());
            c.re.units += (dashu_int::IBig::ONE << (bits - 9)) / 1009;
            c.im.units -= (dashu_int::IBig::ONE << (bits - 9)) / 997;
            for level in SimdLevel::available() {
                let mut orbit = DigitOrbit::new(&c, bits);
                let loaded: BigInt = integer(&orbit.c.re, orbit.digit_bits);
                let scale = (orbit.c.re.len() - MARGIN - 1) * orbit.digit_bits;
                prop_assert_eq!((loaded >> (scale - bits)).to_string(), c.re.units.to_string());
                for share in &shares {
                    assert_step_is_within(&mut orbit, level, (bits as f64 * share) as usize);
                }
            }
        }
    }

    #[test]
    fn the_largest_digits_do_not_overflow_a_column() {
        for digit_bits in 21..=24 {
            let bits = (64..).step_by(8).take_while(|&bits| digit_bits_for(bits) >= digit_bits).last().unwrap();
            for level in SimdLevel::available() {
                let mut orbit = DigitOrbit::new(&Point::zero(bits), bits);
                let fraction = MARGIN + 1..MARGIN + orbit.c.used;
                orbit.z.re[fraction.clone()].fill(((1 << (digit_bits - 1)) + 1) as f64);
                orbit.z.im[fraction].fill(((1 << (digit_bits - 1)) + 3) as f64);
                orbit.z.used = orbit.c.used;
                assert_step_is_within(&mut orbit, level, bits);
            }
        }
    }
}
