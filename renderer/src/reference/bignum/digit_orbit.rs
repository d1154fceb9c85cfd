//! An orbit in progress, on numbers made of [`Digits`].

use fearless_simd::dispatch;

use super::digits;
use super::digits::{Digits, MARGIN, digit_bits_for, digit_count, evaluate};
use super::helper::Helper;
use super::integers::{joined, split};
use super::transform::{Half, Layout};
use crate::SimdLevel;
use crate::accelerator::Accelerator;
use crate::formula::{Arithmetic, Line, Part};
use crate::number::{ComplexExp, FloatExp, Point};

/// Above this width, transforms are quicker than summing each column.
const WIDEST_BY_COLUMNS: usize = 4200;
/// Sums of columns serve up to here where a transform's digits are too narrow for the formula.
const WIDEST_WITHOUT_TRANSFORM: usize = 80_000;
/// Three rounds of carries would not be enough for narrower digits. They reach beyond the deepest zoom.
const TRANSFORM_DIGIT_BITS: std::ops::RangeInclusive<usize> = 13..=19;
/// The first digit must hold the power of a z that is about to escape, whose modulus has so many bits, and some more.
const LARGEST_MODULUS_BITS: f64 = 2.5;
const SPARE_BITS: f64 = 2.0;

/// How products are found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Method {
    digit_bits: usize,
    transforms: bool,
}

impl Method {
    /// For lines of this degree; `None` if digits cannot serve.
    pub fn best(bits: usize, degree: u32) -> Option<Self> {
        let holds_power =
            |method: &Self| LARGEST_MODULUS_BITS * f64::from(degree) + SPARE_BITS <= method.digit_bits as f64;
        let is_exact = |&digit_bits: &usize| Layout::holding(digit_count(bits, digit_bits)).is_exact_for(digit_bits);
        if bits > WIDEST_BY_COLUMNS && Accelerator::Transform.is_on() {
            let widest = TRANSFORM_DIGIT_BITS.rev().find(is_exact);
            let method = widest.map(|digit_bits| Self { digit_bits, transforms: true }).filter(holds_power);
            if method.is_some() {
                return method;
            }
        }
        if bits > WIDEST_WITHOUT_TRANSFORM || !Accelerator::Columns.is_on() {
            return None;
        }
        Some(Self { digit_bits: digit_bits_for(bits), transforms: false }).filter(holds_power)
    }
}

#[derive(Clone)]
pub(crate) struct DigitOrbit {
    digit_bits: usize,
    c: Digits,
    z: Digits,
    stored: Digits,
    spare: Digits,
    /// Present if products go by transform.
    halves: Option<[Half; 2]>,
}

impl DigitOrbit {
    /// Steps may ask for up to `bits` bits.
    pub fn new(Method { digit_bits, transforms }: Method, z: &Point, c: &Point, bits: usize) -> Self {
        let used = digit_count(bits, digit_bits);
        let room = 2 * MARGIN + if transforms { Layout::holding(used).digits() } else { used };
        let digits = |point: &Point| {
            let [re, im] = [&point.re, &point.im].map(|part| {
                let digits = split(part, (used - 1) * digit_bits, used, digit_bits);
                let padded = [0; MARGIN].into_iter().chain(digits).chain(std::iter::repeat(0));
                padded.take(room).map(|digit| digit as f64).collect()
            });
            Digits { re, im, used }
        };
        let (z, halves) = (digits(z), transforms.then(|| Half::pair(Layout::holding(used))));
        Self { digit_bits, c: digits(c), stored: z.clone(), spare: z.clone(), z, halves }
    }

    /// One step with an error below `2^-bits`, by a line without a turn. The parts that it folds are appended to
    /// `folded`.
    pub fn step(
        &mut self,
        line: &Line,
        simd_level: SimdLevel,
        bits: usize,
        helper: Option<&Helper>,
        folded: &mut Vec<FloatExp>,
    ) -> ComplexExp {
        let Self { digit_bits, c, z, stored, spare, halves } = self;
        let count = digit_count(bits, *digit_bits);
        debug_assert!(count <= c.used);
        let mut arithmetic =
            DigitArithmetic { simd_level, digit_bits: *digit_bits, count, spare, halves, helper, folded };
        if line.is_quadratic() {
            // The sum shares the square's carries.
            arithmetic.square_and_add(z, Some(c));
        } else {
            line.expression.evaluate(&mut arithmetic, z, stored);
            arithmetic.add(z, c);
        }
        ComplexExp::from_parts(arithmetic.rounded(&z.re), arithmetic.rounded(&z.im))
    }

    /// The present z in full.
    pub fn point(&self) -> Point {
        let Digits { re, im, used } = &self.z;
        let integer = |part: &[f64]| joined(part[MARGIN..][..*used].iter().map(|&digit| digit as i64), self.digit_bits);
        Point::from_units([integer(re), integer(im)], (used - 1) * self.digit_bits)
    }

    /// The difference from another state with the same method.
    pub fn minus(&self, other: &Self) -> ComplexExp {
        let difference = |ours: &[f64], theirs: &[f64]| {
            evaluate(ours.iter().zip(theirs).skip(MARGIN).map(|(ours, theirs)| ours - theirs), self.digit_bits)
        };
        ComplexExp::from_parts(difference(&self.z.re, &other.z.re), difference(&self.z.im, &other.z.im))
    }
}

/// Works on the first `count` digits. Each result is written to `spare`, which then changes places with the operand.
struct DigitArithmetic<'a> {
    simd_level: SimdLevel,
    digit_bits: usize,
    count: usize,
    spare: &'a mut Digits,
    halves: &'a mut Option<[Half; 2]>,
    helper: Option<&'a Helper>,
    folded: &'a mut Vec<FloatExp>,
}

impl DigitArithmetic<'_> {
    fn square_and_add(&mut self, z: &mut Digits, addend: Option<&Digits>) {
        if self.halves.is_some() {
            self.transform(z, None, addend);
        } else {
            dispatch!(self.simd_level.0, simd => digits::square(simd, z, addend, self.count, self.digit_bits, self.spare));
        }
        std::mem::swap(z, self.spare);
    }

    fn add(&mut self, z: &mut Digits, addend: &Digits) {
        dispatch!(self.simd_level.0, simd => digits::add(simd, z, addend, self.count, self.digit_bits, self.spare));
        std::mem::swap(z, self.spare);
    }

    /// Leaves z · `other` + `addend` in `spare`. Without another factor, z is squared.
    fn transform(&mut self, z: &Digits, other: Option<&Digits>, addend: Option<&Digits>) {
        let Self { simd_level, digit_bits, count, spare, halves: Some(halves), helper, .. } = self else { return };
        let layout = Layout::holding(*count);
        match helper.filter(|helper| helper.would_help(layout)) {
            Some(helper) => helper.multiply(*simd_level, layout, halves, z, other),
            None => halves.iter_mut().for_each(|half| half.multiply(*simd_level, layout, z, other)),
        }
        let results = [halves[0].result.values(), halves[1].result.values()];
        dispatch!(simd_level.0, simd => digits::round(simd, results, layout.scale(), addend, *count, *digit_bits, spare));
    }

    #[inline]
    fn rounded(&self, part: &[f64]) -> FloatExp {
        evaluate(part[MARGIN..MARGIN + self.count].iter().copied(), self.digit_bits)
    }
}

impl Arithmetic<Digits> for DigitArithmetic<'_> {
    fn square(&mut self, z: &mut Digits) {
        self.square_and_add(z, None);
    }

    fn multiply(&mut self, z: &mut Digits, other: &Digits) {
        if self.halves.is_some() {
            self.transform(z, Some(other), None);
        } else {
            dispatch!(self.simd_level.0, simd => digits::multiply(simd, z, other, self.count, self.digit_bits, self.spare));
        }
        std::mem::swap(z, self.spare);
    }

    fn turn(&mut self, _: &mut Digits, _: [f64; 2]) {
        unreachable!("a formula that turns is stepped in integers")
    }

    fn fold(&mut self, z: &mut Digits, part: Part) {
        let rounded = self.rounded(if part == Part::Re { &z.re } else { &z.im });
        self.folded.push(rounded);
        if rounded.mantissa < 0.0 {
            self.negate(z, part);
        }
    }

    fn negate(&mut self, z: &mut Digits, part: Part) {
        let digits = if part == Part::Re { &mut z.re } else { &mut z.im };
        for digit in &mut digits[MARGIN..MARGIN + z.used] {
            *digit = -*digit;
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    /// All digits at their largest, with the signs that make a transform's values largest and with others.
    #[test]
    fn the_largest_digits_give_exact_products_at_the_top_of_each_method() {
        let widths = || std::iter::successors(Some(100usize), |bits| Some(bits + bits / 200 + 1));
        let tops = widths().zip(widths().skip(1)).take_while(|(bits, _)| *bits < 1 << 20);
        let tops: Vec<_> = tops.filter(|&(bits, next)| Method::best(bits, 2) != Method::best(next, 2)).collect();
        assert!(tops.len() >= 6);
        for (bits, _) in tops {
            for (simd_level, period) in SimdLevel::available()
                .into_iter()
                .flat_map(|simd_level| [(simd_level, 1), (simd_level, 2), (simd_level, 7)])
            {
                let zero = Point::zero(0);
                let mut orbit = DigitOrbit::new(Method::best(bits, 2).unwrap(), &zero, &zero, bits);
                let largest = (1 << (orbit.digit_bits - 1)) as f64;
                for place in 1..orbit.z.used {
                    let sign = if place % period == 0 { 1.0 } else { -1.0 };
                    (orbit.z.re[MARGIN + place], orbit.z.im[MARGIN + place]) =
                        (sign * (largest + 1.0), sign * (largest + 3.0));
                }
                let mut expected = orbit.point();
                expected.square();
                orbit.step(crate::Formula::default().line(0), simd_level, bits, None, &mut Vec::new());
                assert!(orbit.point().minus(&expected).exponent < -(bits as i64), "{simd_level}: {bits} bits");
                assert!(orbit.z.re.iter().chain(&orbit.z.im).all(|digit| digit.abs() <= 1.02 * largest));
            }
        }
    }
}
