//! The periods of the bulbs and minibrots that an orbit's c lies by: the steps at which it came nearer to 0 than
//! before.

use super::growth::Growth;
use crate::interior::component::CIRCLE_IN_RADII;
use crate::number::FloatExp;

/// At the edge of a component, an orbit follows its cycle for at least so many periods…
const LEAST_PERIODS: u64 = 16;
/// …and for at least this share of the cube root of the component's size in view radii.
const LEAST_SHARE_OF_ROOT: f64 = 0.25;
/// A view touches a component, a few bulbs on it, and perhaps the one that it grows from.
const MOST_NEAR: usize = 4;
/// No orbit goes on from as far out as 2 to this power, so its first point is a record.
const UNREACHED_EXPONENT: i64 = 3;

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) period: u64,
    /// That of its component, roughly.
    pub(crate) size: FloatExp,
    /// The product of the steps' gains over the period, without its first point.
    pub(crate) gain: FloatExp,
}

pub(crate) struct Records {
    degree: u32,
    /// Those that no later one has shown to be passing.
    lasting: Vec<Record>,
    least: FloatExp,
}

impl Records {
    /// For an orbit whose first line has this degree.
    pub fn new(degree: u32) -> Self {
        Self { degree, lasting: Vec::new(), least: FloatExp::power_of_two(UNREACHED_EXPONENT) }
    }

    /// The orbit is at a point of this modulus after so many steps, and has grown so.
    #[inline]
    pub fn note(&mut self, steps: u64, modulus: FloatExp, growth: &Growth) {
        if (modulus.exponent, modulus.mantissa) < (self.least.exponent, self.least.mantissa) {
            self.add(steps, modulus, growth);
        }
    }

    #[cold]
    fn add(&mut self, period: u64, modulus: FloatExp, growth: &Growth) {
        self.least = modulus;
        self.lasting
            .retain(|earlier| period >= LEAST_PERIODS * earlier.period || period.is_multiple_of(earlier.period));
        let gain = growth.expansion();
        if gain != FloatExp::ZERO {
            let magnification = FloatExp::exp2(gain.log2() / f64::from(self.degree - 1));
            self.lasting.push(Record { period, size: FloatExp::ONE / (growth.slope().gain() * magnification), gain });
        }
    }

    /// The least modulus so far.
    pub fn least(&self) -> FloatExp {
        self.least
    }

    pub fn lasting(&self) -> &[Record] {
        &self.lasting
    }

    /// Those whose component may be larger than a view of this radius, and touch it, by an orbit of this length. One
    /// that the limit has cut short rules out none by its length.
    pub fn near(&self, radius: FloatExp, length: u64, is_cut_short: bool) -> Vec<Record> {
        let may_touch = |record: &&Record| {
            let (periods, size) = (length / record.period, (record.size / radius).to_f64());
            let is_long_enough = is_cut_short || (periods as f64 / LEAST_SHARE_OF_ROOT).powi(3) >= size;
            periods >= LEAST_PERIODS && size >= CIRCLE_IN_RADII && is_long_enough
        };
        self.lasting.iter().rev().filter(may_touch).take(MOST_NEAR).copied().collect()
    }
}
