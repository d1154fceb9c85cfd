//! z² + c on narrow numbers: a few signed 64-bit limbs, in straight code for each count.
//!
//! A limb has bits to spare, so a column of products sums in 128 bits with no carry, and signs need no care.

use super::integers::{joined, split};
use crate::number::{ComplexExp, FloatExp, Point};

/// Limb k is worth `2^(-(k + 1) · WIDTH)`, so the first holds values below 16.
const WIDTH: usize = 59;
const MASK: i64 = (1 << WIDTH) - 1;
const UNIT: f64 = 1.0 / (1u64 << WIDTH) as f64;
/// With more, vectors of digits are quicker.
const MOST_LIMBS: usize = 20;
/// The columns that are dropped spoil this many bits of the last limb.
const TRUNCATION_BITS: usize = 7;
/// With a first limb this large, two limbs hold all that an f64 can.
const LEAST_LEADING_LIMB: u64 = 8;

pub(crate) const WIDEST: usize = MOST_LIMBS * WIDTH - TRUNCATION_BITS;

type Limbs = [i64; MOST_LIMBS];

#[derive(Clone)]
pub(crate) struct LimbOrbit {
    c: [Limbs; 2],
    z: [Limbs; 2],
    /// Limbs of z from here on are zero.
    used: usize,
}

fn limbs(point: &Point) -> [Limbs; 2] {
    let parts = [&point.re, &point.im].map(|part| split(part, MOST_LIMBS * WIDTH, MOST_LIMBS, WIDTH));
    parts.map(|limbs| limbs.try_into().expect("the count is right"))
}

/// The value of some limbs, from the first few that are not zero.
fn evaluate(limbs: impl Iterator<Item = i64>) -> FloatExp {
    let (mut value, mut exponent) = (0i128, 0);
    for limb in limbs {
        value = (value << WIDTH) + i128::from(limb);
        exponent -= WIDTH as i64;
        if value.unsigned_abs() >> 62 > 0 {
            break;
        }
    }
    FloatExp::new(value as f64, exponent)
}

/// One column of a square. Each pair of limbs comes twice, and the middle one once.
#[inline(always)]
fn column_of_square(limbs: &[i64], column: usize) -> i128 {
    let product = |index: usize| i128::from(limbs[index]) * i128::from(limbs[column - index]);
    let mut pairs = 0;
    for index in 0..column.div_ceil(2) {
        pairs += product(index);
    }
    2 * pairs + if column.is_multiple_of(2) { product(column / 2) } else { 0 }
}

/// The parts of z² are x² − y² and (x + y)² − x² − y². Their columns are summed from the lowest up, each with the carry
/// of the one before, and the lowest serves only for its carry. A column is the last to read the limb that the next
/// overwrites. Returns the parts in f64 if their first limbs cannot hold them.
#[inline(never)]
fn square_and_add<const N: usize>([x, y]: &mut [Limbs; 2], c: &[Limbs; 2]) -> Option<[f64; 2]> {
    let sum: [i64; N] = std::array::from_fn(|limb| x[limb] + y[limb]);
    let (mut re, mut im) = (0i128, 0i128);
    // A loop would not be unrolled, since each column has another length.
    macro_rules! columns {
        ($($limb:literal)*) => {$(
            if $limb < N {
                // Read from memory, the limbs need no registers, of which there are too few.
                let (x, y, sum) = std::hint::black_box((&mut *x, &mut *y, &sum));
                let (of_x, of_y) = (column_of_square(x, $limb), column_of_square(y, $limb));
                re += of_x - of_y;
                im += column_of_square(sum, $limb) - of_x - of_y;
                if $limb + 1 < N {
                    x[($limb + 1) % N] = re as i64 & MASK;
                    y[($limb + 1) % N] = im as i64 & MASK;
                }
                re = (re >> WIDTH) + i128::from(c[0][$limb]);
                im = (im >> WIDTH) + i128::from(c[1][$limb]);
            }
        )*};
    }
    columns!(19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0);
    x[0] = re as i64;
    y[0] = im as i64;
    if re == x[0].into() && im == y[0].into() { None } else { Some([re, im].map(|part| part as f64 * UNIT)) }
}

impl LimbOrbit {
    pub fn new(z: &Point, c: &Point) -> Self {
        Self { c: limbs(c), z: limbs(z), used: MOST_LIMBS }
    }

    /// One step with an error below `2^-bits`, from a z whose parts are below 4.
    #[inline(always)]
    pub fn step(&mut self, bits: usize) -> ComplexExp {
        debug_assert!(bits <= WIDEST);
        let count = (bits + TRUNCATION_BITS).div_ceil(WIDTH).max(2);
        macro_rules! by_count {
            ($($count:literal)*) => {
                match count {
                    $($count => square_and_add::<$count>(&mut self.z, &self.c),)*
                    _ => square_and_add::<MOST_LIMBS>(&mut self.z, &self.c),
                }
            };
        }
        let far_out = by_count!(2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
        if self.used > count {
            self.z.iter_mut().for_each(|part| part[count..].fill(0));
        }
        self.used = count;
        let [x, y] = &self.z;
        if let Some(z) = far_out {
            return z.into();
        }
        if x[0].unsigned_abs().max(y[0].unsigned_abs()) < LEAST_LEADING_LIMB {
            return ComplexExp::from_parts(evaluate(x.iter().copied()), evaluate(y.iter().copied()));
        }
        ComplexExp::new(x[0] as f64 + x[1] as f64 * UNIT, y[0] as f64 + y[1] as f64 * UNIT, -(WIDTH as i64))
    }

    /// The present z in full.
    pub fn point(&self) -> Point {
        Point::from_units(self.z.map(|part| joined(part[..self.used].iter().copied(), WIDTH)), self.used * WIDTH)
    }

    /// The difference from another state of the same orbit.
    pub fn minus(&self, other: &Self) -> ComplexExp {
        let part = |part: usize| evaluate(self.z[part].iter().zip(&other.z[part]).map(|(ours, theirs)| ours - theirs));
        ComplexExp::from_parts(part(0), part(1))
    }
}
