//! The elementary functions of a [`BigComplex`], on their principal branches.
//!
//! All come from exp: the logarithm by Newton's method, and the sine and cosine by Euler's formula. `None` stands for an
//! overflow.

use std::f64::consts::LN_2;

use super::{BigComplex, ComplexExp};

/// exp has no value for an argument of more than so many bits before the point, unless that value is zero.
const LARGEST_ARGUMENT_BITS: i64 = 48;
/// A real part below this gives exp a value of zero.
const VANISHING_ARGUMENT: f64 = -1e12;
/// Those of an f64's logarithm or root, which Newton's method starts from.
const FIRST_BITS: usize = 40;
const GUARD_BITS: usize = 8;

/// The widths for the rounds of Newton's method, each about twice the one before.
fn newton_widths(bits: usize) -> impl Iterator<Item = usize> {
    let halved = |&width: &usize| (width > 2 * FIRST_BITS).then_some(width / 2 + 2);
    std::iter::successors(Some(bits), halved).collect::<Vec<_>>().into_iter().rev().map(|width| width + GUARD_BITS)
}

impl BigComplex {
    pub fn pi(bits: usize) -> Self {
        Self::ONE.negated().log(bits).expect("−1 has a logarithm").imaginary_part()
    }

    /// Halves the argument until the series is short, and squares the sum as often.
    pub fn exp(&self, bits: usize) -> Option<Self> {
        if self.parts()[0].to_f64() < VANISHING_ARGUMENT {
            return Some(Self::ZERO);
        }
        if self.magnitude() > LARGEST_ARGUMENT_BITS {
            return None;
        }
        let halvings = (self.magnitude() + bits.isqrt() as i64).max(0);
        let width = bits + halvings as usize + GUARD_BITS;
        let small = self.clone().scaled(-halvings);
        let (mut sum, mut term) = (Self::ONE, Self::ONE);
        for order in 1.. {
            // A term needs only the bits that reach the sum.
            let Ok(needed @ 1..) = usize::try_from(width as i64 + term.magnitude() + small.magnitude()) else { break };
            term = term.times(&small, needed).over_whole(order, needed);
            sum = sum.plus(&term, width);
        }
        Some((0..halvings).fold(sum, |power, _| power.squared(width)).rounded(bits))
    }

    /// The angle in f64, on the side of the cut that the imaginary part is on, however small that is.
    fn angle(&self) -> f64 {
        let ComplexExp { re, im, .. } = self.to_floatexp();
        im.abs().atan2(re) * if self.is_below_zero() { -1.0 } else { 1.0 }
    }

    /// `None` for zero.
    pub fn log(&self, bits: usize) -> Option<Self> {
        if self.is_zero() {
            return None;
        }
        let first = [self.to_floatexp().abs().log2() * LN_2, self.angle()];
        let mut log = Self::from(ComplexExp::from(first));
        let whole_bits = log.magnitude().max(0) as usize;
        // The first guess of a large logarithm has fewer bits behind the point, which one more round makes up for.
        for width in (whole_bits > GUARD_BITS).then_some(2 * FIRST_BITS).into_iter().chain(newton_widths(bits)) {
            let miss = self.times(&log.negated().exp(width)?, width).minus(&Self::ONE, width);
            log = log.plus(&miss, width + whole_bits);
        }
        Some(log)
    }

    pub fn sqrt(&self, bits: usize) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let (sine, cosine) = (self.angle() / 2.0).sin_cos();
        let modulus = self.to_floatexp().abs();
        let modulus = ComplexExp::new(modulus.mantissa, 0.0, modulus.exponent.rem_euclid(2)).to_f64()[0].sqrt();
        let exponent = self.to_floatexp().abs().exponent.div_euclid(2);
        let first = Self::from(ComplexExp::new(modulus * cosine, modulus * sine, exponent));
        newton_widths(bits).fold(first, |root, width| {
            let quotient = self.times(&root.reciprocal(width).expect("the root is not zero"), width);
            root.plus(&quotient, width).scaled(-1)
        })
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self, bits: usize) -> Option<[Self; 2]> {
        // The sine of a tiny argument is the difference of two numbers near 1.
        let width = bits + GUARD_BITS + (-self.magnitude()).clamp(0, bits as i64) as usize;
        if self.magnitude() < -(bits as i64) {
            return Some([self.clone(), Self::ONE]);
        }
        let forth = self.times_i().exp(width)?;
        // That keeps a real argument's values real.
        let back = if self.is_real() { forth.conjugate() } else { forth.reciprocal(width)? };
        Some([back.minus(&forth, width).times_i(), forth.plus(&back, width)].map(|sum| sum.scaled(-1).rounded(bits)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Decimal;

    fn number(re: &str, im: &str, bits: usize) -> BigComplex {
        let [re, im] = [re, im].map(|part| BigComplex::from_decimal(&Decimal::parse(part).unwrap(), bits));
        re.plus(&im.times_i(), bits)
    }

    fn assert_near(found: &BigComplex, expected: &BigComplex, bits: usize) {
        let miss = found.minus(expected, 2 * bits).magnitude();
        assert!(miss < expected.magnitude() - bits as i64 + 12, "{miss} for {:?}", expected.to_floatexp());
    }

    #[test]
    fn known_constants_come_out_to_sixty_places() {
        let real = |text| number(text, "0", 199);
        let [sine, cosine] = BigComplex::ONE.sin_cos(199).unwrap();
        for (found, expected) in [
            (BigComplex::pi(199), "3.141592653589793238462643383279502884197169399375105820974944592"),
            (BigComplex::ONE.exp(199).unwrap(), "2.718281828459045235360287471352662497757247093699959574966967628"),
            (real("2").log(199).unwrap(), "0.693147180559945309417232121458176568075500134360255254120680009"),
            (real("2").sqrt(199), "1.414213562373095048801688724209698078569671875376948073176679738"),
            (sine, "0.841470984807896506652502321630298999622563060798371065672751710"),
            (cosine, "0.540302305868139717400936607442976603732310420617922227670097255"),
        ] {
            assert_near(&found, &real(expected), 199);
        }
    }

    #[test]
    fn functions_undo_each_other_at_any_width_and_size() {
        for bits in [64, 300, 3000] {
            for (re, im) in [("0.3", "-2.7"), ("-4", "1e-9"), ("-7e-200", "-3e-201"), ("5e150", "-1e150"), ("-9", "0")]
            {
                let z = number(re, im, bits);
                let (log, root) = (z.log(bits).unwrap(), z.sqrt(bits));
                assert_near(&log.exp(bits).unwrap(), &z, bits);
                assert_near(&root.squared(bits), &z, bits);
                assert!(log.is_below_zero() == z.is_below_zero() && root.is_below_zero() == z.is_below_zero());
                assert_near(&z.times(&z.reciprocal(bits).unwrap(), bits), &BigComplex::ONE, bits);
                if let Some([sine, cosine]) = z.sin_cos(bits) {
                    assert_near(&sine.times(&cosine, bits).scaled(1), &z.scaled(1).sin_cos(bits).unwrap()[0], bits);
                }
            }
        }
    }
}
