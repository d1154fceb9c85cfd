//! What an orbit shows besides its count. It is only worked out for a look that asks for it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::packed::{self, Plain};

/// What a texture follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(alias("orbit trap", "stripe average", "TIA"))]
pub enum Pattern {
    /// The stripe average: a wave in the angle of the orbit's last points.
    #[default]
    Stripes,
    /// The triangle-inequality average.
    Triangles,
    /// An orbit trap on the axes.
    Stalks,
    /// An orbit trap on the unit circle.
    Rings,
    /// Decomposition: the final angle, in light and dark sectors.
    Cells,
    /// The final angle itself, in turns.
    Phase,
}

impl Pattern {
    /// Whether it takes more of an orbit than its last point.
    pub fn has_memory(self) -> bool {
        !matches!(self, Self::Cells | Self::Phase)
    }
}

/// All of a texture that the kernels need.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Averaging {
    pub pattern: Pattern,
    pub detail: u32,
    /// The steps in which a point's weight falls to about 1/e.
    pub memory: f64,
}

/// What the room of an inside sample is made to hold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum InsideMeasure {
    /// Its multiplier, also for the pixels beside a rim that reach the limit.
    Multiplier,
    /// All of a Julia set's inside has one multiplier, so its samples hold their distance to the edge. That needs the slope.
    Distance,
}

/// The channels that a frame is to have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WantedChannels {
    pub slope: bool,
    pub escape: bool,
    pub averaging: Option<Averaging>,
    /// For a look with a layer of the inside.
    pub inside: Option<InsideMeasure>,
}

impl WantedChannels {
    pub fn is_on(self) -> bool {
        self != Self::default()
    }

    /// Whether a frame with these has all of the others.
    pub fn covers(self, others: Self) -> bool {
        (self.slope || !others.slope)
            && (self.escape || !others.escape)
            && others.averaging.is_none_or(|averaging| self.averaging == Some(averaging))
    }

    /// Whether the channels of a mirrored point follow from those of its image.
    pub fn allows_mirroring(self) -> bool {
        !self.escape && self.averaging.is_none()
    }
}

/// The gradient of ln ln |z| as `[right, up]`. It points away from the set, and its length is the reciprocal of the
/// distance to it, in pixels.
///
/// A frame has one for each sample, so it is kept in four bytes: an exponent that both parts share, and for each a sign
/// and 11 bits. That is right to 1/1440 of its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slope(u32);

impl Slope {
    pub const FLAT: Self = Self(0);

    const MAGNITUDE_BITS: u32 = 11;
    const MAGNITUDE: u32 = (1 << Self::MAGNITUDE_BITS) - 1;
    const PART_BITS: u32 = Self::MAGNITUDE_BITS + 1;
    /// As the bits of an f32 hold it. Below it, one in a magnitude would not be a normal f32.
    const LEAST_EXPONENT: u32 = Self::MAGNITUDE_BITS;

    /// What one in a magnitude stands for, at this exponent.
    #[inline(always)]
    fn unit(exponent: u32) -> f32 {
        f32::from_bits((exponent + 1 - Self::MAGNITUDE_BITS) << 23)
    }

    /// It has no branch, so that it becomes part of a vector loop.
    #[inline(always)]
    pub fn new([right, up]: [f32; 2]) -> Self {
        let exponent = (right.abs().to_bits().max(up.abs().to_bits()) >> 23).max(Self::LEAST_EXPONENT);
        let per_unit = Self::unit(exponent).recip();
        let part = |part: f32| {
            // Adding this leaves a small number, rounded, in the lowest bits.
            let rounded = (part.abs() * per_unit + (1 << 23) as f32).to_bits() & 0xffff;
            part.to_bits() >> 31 << Self::MAGNITUDE_BITS | rounded.min(Self::MAGNITUDE)
        };
        Self((exponent - Self::LEAST_EXPONENT) << (2 * Self::PART_BITS) | part(right) << Self::PART_BITS | part(up))
    }

    #[inline(always)]
    pub fn parts(self) -> [f32; 2] {
        let unit = Self::unit((self.0 >> (2 * Self::PART_BITS)) + Self::LEAST_EXPONENT);
        let part = |bits: u32| {
            let size = (bits & Self::MAGNITUDE) as i32 as f32 * unit;
            f32::from_bits(size.to_bits() | bits >> Self::MAGNITUDE_BITS << 31)
        };
        [part(self.0 >> Self::PART_BITS), part(self.0)]
    }

    /// Its length: the reciprocal of the distance to the set, in pixels.
    #[inline(always)]
    pub fn nearness(self) -> f32 {
        let [right, up] = self.parts();
        (right * right + up * up).sqrt()
    }

    /// For the point across the real axis.
    #[inline(always)]
    pub fn mirrored(self) -> Self {
        Self(self.0 ^ 1 << Self::MAGNITUDE_BITS)
    }
}

/// What only a file of channels shows of a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Escape {
    /// The parts of its [`Slope`], in full.
    pub slope: [f32; 2],
    /// Of the last z, in turns from 0 to 1.
    pub angle: f32,
}

/// The channels of some points. Each list has an entry for every point, or is empty if it is not wanted. The entries of
/// points that did not escape are zero.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Channels {
    #[serde(with = "packed")]
    pub slopes: Vec<Slope>,
    /// Mostly between −1 and 1.
    #[serde(with = "packed")]
    pub textures: Vec<f32>,
    #[serde(with = "packed")]
    pub escapes: Vec<Escape>,
}

impl Channels {
    /// Of the three lists, for so many points.
    fn lengths(wanted: WantedChannels, points: usize) -> [usize; 3] {
        [wanted.slope, wanted.averaging.is_some(), wanted.escape].map(|is_wanted| if is_wanted { points } else { 0 })
    }

    pub fn blank(wanted: WantedChannels, points: usize) -> Self {
        let [slopes, textures, escapes] = Self::lengths(wanted, points);
        Self {
            slopes: vec![Slope::FLAT; slopes],
            textures: vec![0.0; textures],
            escapes: vec![Escape::default(); escapes],
        }
    }

    pub fn has_shape(&self, wanted: WantedChannels, points: usize) -> bool {
        [self.slopes.len(), self.textures.len(), self.escapes.len()] == Self::lengths(wanted, points)
    }

    /// Gives its point `to` the channels of another's point `from`, which has all the lists that it has.
    #[inline]
    pub fn copy_point(&mut self, to: usize, source: &Self, from: usize) {
        fn copy<T: Copy>(list: &mut [T], to: usize, source: &[T], from: usize) {
            if !list.is_empty() {
                list[to] = source[from];
            }
        }
        copy(&mut self.slopes, to, &source.slopes, from);
        copy(&mut self.textures, to, &source.textures, from);
        copy(&mut self.escapes, to, &source.escapes, from);
    }

    /// Appends some of another's points, or their images across the real axis.
    #[inline(always)]
    pub fn extend(&mut self, source: &Self, points: Range<usize>, is_mirrored: bool) {
        let slopes = source.slopes.get(points.clone()).unwrap_or_default();
        self.slopes.extend(slopes.iter().map(|&slope| if is_mirrored { slope.mirrored() } else { slope }));
        self.textures.extend_from_slice(source.textures.get(points.clone()).unwrap_or_default());
        self.escapes.extend_from_slice(source.escapes.get(points).unwrap_or_default());
    }

    pub fn clear(&mut self) {
        self.slopes.clear();
        self.textures.clear();
        self.escapes.clear();
    }
}

impl Plain<4> for Slope {
    #[inline]
    fn to_bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    #[inline]
    fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(u32::from_le_bytes(bytes))
    }
}

impl Plain<12> for Escape {
    #[inline]
    fn to_bytes(self) -> [u8; 12] {
        let parts = [self.slope[0], self.slope[1], self.angle].map(f32::to_le_bytes);
        parts.as_flattened().try_into().expect("three times four bytes")
    }

    #[inline]
    fn from_bytes(bytes: [u8; 12]) -> Self {
        let part = |index: usize| f32::from_le_bytes(bytes.as_chunks().0[index]);
        Self { slope: [part(0), part(1)], angle: part(2) }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_slope_keeps_its_direction_and_its_length(doublings in -110.0..60.0f32, angle in 0.0..7.0f32) {
            let exact = [angle.cos(), angle.sin()].map(|part| part * doublings.exp2());
            let slope = Slope::new(exact);
            let [right, up] = slope.parts();
            let miss = (right - exact[0]).hypot(up - exact[1]);
            prop_assert!(miss < doublings.exp2() / 1440.0, "{right}, {up} for {exact:?}");
            prop_assert_eq!(slope.mirrored().parts(), [right, -up]);
        }
    }

    #[test]
    fn a_blank_slope_is_flat() {
        assert_eq!([Slope::FLAT.parts(), Slope::new([0.0; 2]).parts()], [[0.0; 2]; 2]);
    }
}
