//! An offset as a short Taylor series in the offset x that it came from, and in y, the change of c.

use crate::formula::{Arithmetic, Line, Part};
use crate::number::plain::{modulus, plus, times};

/// The highest power of x alone, and that of x in a product with y.
pub(crate) const PURE_DEGREE: usize = 6;
pub(crate) const MIXED_DEGREE: usize = 3;

const ZERO: [f64; 2] = [0.0; 2];

/// Σ pure[j] xʲ + y Σ mixed[j] xʲ, with the first terms that this leaves out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Polynomial {
    pub pure: [[f64; 2]; PURE_DEGREE + 1],
    pub mixed: [[f64; 2]; MIXED_DEGREE + 1],
    /// Bounds on the next term of each series. They never cancel: by a bulb of a higher period than these degrees, the
    /// terms that are kept do, while a later one grows.
    pub beyond_pure: f64,
    pub beyond_mixed: f64,
    /// The term of y².
    pub squared: [f64; 2],
}

/// Term `power` of the product of two series.
#[inline(always)]
fn product_term(left: &[[f64; 2]], right: &[[f64; 2]], power: usize) -> [f64; 2] {
    let mut sum = ZERO;
    for index in (power + 1).saturating_sub(right.len())..left.len().min(power + 1) {
        sum = plus(sum, times(left[index], right[power - index]));
    }
    sum
}

impl Polynomial {
    /// x + `step` y.
    pub fn first_step(step: f64) -> Self {
        let mut first = Self::default();
        first.pure[1] = [1.0, 0.0];
        first.mixed[0] = [step, 0.0];
        first
    }

    /// For an `other` that is 0 at x = y = 0.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(other.pure[0], ZERO);
        let pure = |power| product_term(&self.pure, &other.pure, power);
        let mixed =
            |power| plus(product_term(&self.pure, &other.mixed, power), product_term(&self.mixed, &other.pure, power));
        let constant = modulus(self.pure[0]);
        Self {
            pure: [ZERO, pure(1), pure(2), pure(3), pure(4), pure(5), pure(6)],
            mixed: [mixed(0), mixed(1), mixed(2), mixed(3)],
            beyond_pure: size(pure(PURE_DEGREE + 1)) + constant * other.beyond_pure,
            beyond_mixed: size(mixed(MIXED_DEGREE + 1)) + constant * other.beyond_mixed,
            squared: plus(times(self.mixed[0], other.mixed[0]), times(self.pure[0], other.squared)),
        }
    }

    /// What a line that only takes a power makes of this offset from `z`, short of adding d.
    #[inline]
    pub fn through(&self, line: &Line, z: [f64; 2]) -> Self {
        if line.is_quadratic() {
            return self.squared_about(z);
        }
        let mut value = Offset { from: z, by: *self };
        let mut stored = value;
        line.expression.evaluate(&mut TaylorAlgebra, &mut value, &mut stored);
        value.by
    }

    /// This plus `factor` times another.
    fn plus_multiple(mut self, factor: [f64; 2], other: &Self) -> Self {
        let terms = self.pure.iter_mut().zip(other.pure).chain(self.mixed.iter_mut().zip(other.mixed));
        for (ours, theirs) in terms.chain([(&mut self.squared, other.squared)]) {
            *ours = plus(*ours, times(factor, theirs));
        }
        self.beyond_pure += modulus(factor) * other.beyond_pure;
        self.beyond_mixed += modulus(factor) * other.beyond_mixed;
        self
    }

    /// δ (2z + δ), for this δ.
    #[inline]
    fn squared_about(&self, z: [f64; 2]) -> Self {
        debug_assert_eq!(self.pure[0], ZERO);
        let mut about = self.pure;
        about[0] = z;
        // (z + δ)² − z². Each pair of terms comes twice, and the middle one once.
        let pure = |power: usize| {
            let mut pairs = ZERO;
            for index in power.saturating_sub(PURE_DEGREE)..power.div_ceil(2) {
                pairs = plus(pairs, times(about[index], about[power - index]));
            }
            let middle = if power.is_multiple_of(2) { times(about[power / 2], about[power / 2]) } else { ZERO };
            plus(plus(pairs, pairs), middle)
        };
        let mixed = |power| product_term(&about, &self.mixed, power).map(|part| 2.0 * part);
        let gain = 2.0 * modulus(z);
        Self {
            pure: [ZERO, pure(1), pure(2), pure(3), pure(4), pure(5), pure(6)],
            mixed: [mixed(0), mixed(1), mixed(2), mixed(3)],
            beyond_pure: size(pure(PURE_DEGREE + 1)) + gain * self.beyond_pure,
            beyond_mixed: size(mixed(MIXED_DEGREE + 1)) + gain * self.beyond_mixed,
            squared: plus(times(self.mixed[0], self.mixed[0]), times(plus(z, z), self.squared)),
        }
    }

    /// This with `inner` in the place of x, by Horner's rule.
    pub fn after(&self, inner: &Self) -> Self {
        let mut sum = Self::default();
        for power in (0..=PURE_DEGREE).rev() {
            if power < PURE_DEGREE {
                sum = sum.times(inner);
            }
            sum.pure[0] = self.pure[power];
            sum.mixed[0] = plus(sum.mixed[0], self.mixed.get(power).copied().unwrap_or(ZERO));
        }
        let slope = size(inner.pure[1]);
        sum.beyond_pure += self.beyond_pure * slope.powi(PURE_DEGREE as i32 + 1);
        sum.beyond_mixed += self.beyond_mixed * slope.powi(MIXED_DEGREE as i32 + 1);
        sum.squared = plus(sum.squared, self.squared);
        sum
    }

    /// `factor` times its value at `share` times x.
    pub fn rescaled(mut self, factor: f64, share: f64) -> Self {
        let scale = |terms: &mut [[f64; 2]], beyond: &mut f64| {
            let mut scale = factor;
            for term in terms {
                *term = term.map(|part| part * scale);
                scale *= share;
            }
            *beyond *= scale;
        };
        scale(&mut self.pure, &mut self.beyond_pure);
        scale(&mut self.mixed, &mut self.beyond_mixed);
        Self { squared: self.squared.map(|part| part * factor), ..self }
    }

    /// The |x| at which the first bends are as large as the linear term.
    pub fn straightness(&self) -> f64 {
        let [slope, second, third] = [1, 2, 3].map(|power| size(self.pure[power]));
        (slope / second).min((slope / third).sqrt())
    }
}

/// A value of the reference, and the offset from it.
#[derive(Clone, Copy)]
struct Offset {
    from: [f64; 2],
    by: Polynomial,
}

struct TaylorAlgebra;

impl Arithmetic<Offset> for TaylorAlgebra {
    fn square(&mut self, value: &mut Offset) {
        *value = Offset { from: times(value.from, value.from), by: value.by.squared_about(value.from) };
    }

    /// (W + δ) ω + V δ.
    fn multiply(&mut self, value: &mut Offset, other: &Offset) {
        let mut whole = value.by;
        whole.pure[0] = value.from;
        let by = whole.times(&other.by).plus_multiple(other.from, &value.by);
        *value = Offset { from: times(value.from, other.from), by };
    }

    fn turn(&mut self, _: &mut Offset, _: [f64; 2]) {
        unreachable!("a formula that turns has no higher-order BLA")
    }

    fn fold(&mut self, _: &mut Offset, _: Part) {
        unreachable!("a fold has no Taylor series")
    }

    fn negate(&mut self, _: &mut Offset, _: Part) {
        unreachable!("a mirror image has no Taylor series")
    }
}

/// Within √2 of the modulus and never below it, with no square to underflow.
#[inline(always)]
pub(crate) fn size([re, im]: [f64; 2]) -> f64 {
    re.abs() + im.abs()
}
