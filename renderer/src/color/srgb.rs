//! From sRGB numbers to light and back, and to bytes. None of it branches, so that it becomes part of vector loops.

/// The number of a full red, green or blue.
pub(crate) const WHITE: f32 = 255.0;

/// Below this, the standard's curve is a straight line of this slope.
const KNEE: f32 = 0.04045;
const SLOPE: f32 = 12.92;
/// Minimax fits to its curved part, from the constant term up. Each is right to half a step of 16 bits. The first is in
/// the number, and the second in the fourth root of the light.
const TO_LINEAR: [f32; 8] =
    [0.000_852_757, 0.035_329_197, 0.485_910_06, 0.851_100_8, -0.794_242_9, 0.737_991_7, -0.420_861_1, 0.103_929_46];
const FROM_LINEAR: [f32; 6] = [-0.061_340_027, 0.162_024_68, 1.255_409_4, -0.577_489_85, 0.289_537_7, -0.068_148_42];

/// The side of the pattern of [`dither`].
pub(super) const DITHER_SIDE: usize = 8;

#[inline(always)]
fn polynomial<const N: usize>(terms: [f32; N], x: f32) -> f32 {
    let mut sum = terms[N - 1];
    each!(term in N - 1 => sum = sum * x + terms[N - 2 - term]);
    sum
}

/// Light from 0 to 1.
#[inline(always)]
pub(crate) fn to_linear(number: f32) -> f32 {
    let x = number * WHITE.recip();
    if x > KNEE { polynomial(TO_LINEAR, x) } else { x * SLOPE.recip() }
}

#[inline(always)]
pub(super) fn from_linear(light: f32) -> f32 {
    WHITE * if light > KNEE / SLOPE { polynomial(FROM_LINEAR, light.sqrt().sqrt()) } else { light * SLOPE }
}

/// What to add to a pixel before it is rounded, so that a slow gradient shows no bands. It is Bayer's pattern, and less
/// than a half, so a colour that is a whole number stays flat.
pub(super) fn dither(column: usize, row: usize) -> f32 {
    let digit = |bit: usize| 2 * ((column ^ row) >> bit & 1) + (row >> bit & 1);
    ((16 * digit(0) + 4 * digit(1) + digit(2)) as f32 - 31.5) / 64.0
}

/// The nearest byte to a number that is less than a half outside their range.
#[inline(always)]
pub(super) fn to_byte(number: f32) -> u32 {
    // Adding this leaves it, rounded, in the lowest bits.
    (number + (3 << 22) as f32).to_bits() & 0xff
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn light_is_that_of_the_standard_and_comes_back_to_within_a_step_of_16_bits() {
        for step in 0..=u16::MAX {
            let x = f64::from(step) / 65535.0;
            let exact = if x > 0.04045 { ((x + 0.055) / 1.055).powf(2.4) } else { x / 12.92 };
            let light = to_linear(x as f32 * WHITE);
            assert!((f64::from(light) - exact).abs() <= 2e-4 * exact, "{x}");
            assert!((f64::from(from_linear(light) / WHITE) - x).abs() < 1.0 / 65535.0, "{x}");
        }
    }

    #[test]
    fn dithered_bytes_have_their_number_as_their_mean() {
        for number in [0.0, 0.25, 17.5, 100.109_375, 255.0] {
            let sum: u32 = (0..64).map(|at| to_byte(number + dither(at % 8, at / 8))).sum();
            assert_eq!(sum as f32 / 64.0, number);
        }
    }
}
