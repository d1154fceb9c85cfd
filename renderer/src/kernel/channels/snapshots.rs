//! Lets a textured pixel run at full speed, and then take only its last steps again.
//!
//! Averaging a point costs several times as much as a step, but a texture has forgotten all but an orbit's last points.
//! Nobody knows which those are until the pixel escapes. So it carries two snapshots of its z in plain f64, at least a
//! texture's span apart, and `direct::averaging` iterates again from one of them.
//!
//! An f64 cannot tell a pixel from the reference while its offset is tiny, but then it has the reference's average too.
//! Such a pixel keeps only its latest snapshot, with that value in its `AVERAGE` column. For any other, that is NaN.

use fearless_simd::prelude::*;

use crate::kernel::lanes::{AVERAGE, BASE, EARLIER, LATEST, Lanes, VALUE, vectors};
use crate::simd::{Complex, Mask, Vector, splat};

/// A pixel with a smaller offset has the reference's average.
pub(crate) const NEAR_REFERENCE: f64 = 4e-6;
/// From one snapshot to the next, such an offset may grow by 2 to this power. So the last of them is still 10⁵ times the
/// rounding of an f64.
pub(crate) const MOST_DOUBLINGS: u32 = 16;

#[derive(Clone, Copy)]
pub(crate) struct Snapshot<S: Simd> {
    pub z: Complex<S>,
    /// The iterations that led to it.
    pub count: Vector<S>,
}

impl<S: Simd> Snapshot<S> {
    #[inline(always)]
    fn load(simd: S, pixels: &Lanes, column: usize, at: usize) -> Self {
        Self { z: pixels.pair(simd, column, at), count: pixels.get(simd, column + 2, at) }
    }

    #[inline(always)]
    fn store(self, pixels: &mut Lanes, column: usize, at: usize) {
        pixels.set_pair(column, at, self.z);
        pixels.set::<S>(column + 2, at, self.count);
    }

    #[inline(always)]
    fn select(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self { z: Complex::select(mask, chosen.z, otherwise.z), count: mask.select(chosen.count, otherwise.count) }
    }

    /// The one that a vector of escaped pixels is averaged from, and the value there. An unknown value fades away.
    #[inline(always)]
    pub fn to_average_from(simd: S, escaped: &Lanes, at: usize, span: f64) -> (Self, Vector<S>) {
        let (latest, value) = (Self::load(simd, escaped, LATEST, at), escaped.get(simd, AVERAGE, at));
        let is_too_late = value.is_nan() & (escaped.get(simd, BASE, at) - latest.count).simd_lt(span);
        let snapshot = Self::select(is_too_late, Self::load(simd, escaped, EARLIER, at), latest);
        (snapshot, value.is_nan().select(splat(simd, 0.0), value))
    }
}

/// The pixels will be taken to be near the reference at their next snapshot.
pub(crate) fn forget(pixels: &mut Lanes, first: usize) {
    let end = pixels.len;
    pixels.column_mut(LATEST + 2)[first..end].fill(f64::NAN);
}

/// Where some pixels are: so many steps after their `BASE`, at their offsets from a point.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    pub steps: f64,
    pub point: [f64; 2],
    /// [`NEAR_REFERENCE`], or a negative number without a reference.
    pub nearness: f64,
}

/// Takes the snapshots that are due. `inherited` gives the reference's average, if a pixel needs that.
#[inline(always)]
pub(crate) fn take<S: Simd>(
    simd: S,
    pixels: &mut Lanes,
    moment: Moment,
    span: f64,
    mut inherited: impl FnMut() -> f64,
) {
    let (point, mut of_reference) = (Complex::splat(simd, moment.point), None);
    for at in vectors::<S>(0..pixels.len) {
        let (offset, latest) = (pixels.pair(simd, VALUE, at), Snapshot::load(simd, pixels, LATEST, at));
        let now = Snapshot { z: offset.add(point), count: pixels.get(simd, BASE, at) + moment.steps };
        let is_near = offset.taxicab().simd_le(moment.nearness) | latest.count.is_nan();
        let is_due = (now.count - latest.count).simd_ge(span) & !is_near;
        let occupied = pixels.occupied::<S>(at);
        if (is_near | is_due).to_bitmask() & occupied == 0 {
            continue;
        }
        let mut value = pixels.get(simd, AVERAGE, at);
        if is_near.to_bitmask() & occupied != 0 {
            value = is_near.select(splat(simd, *of_reference.get_or_insert_with(&mut inherited)), value);
        }
        if is_due.any_true() {
            value = is_due.select(splat(simd, f64::NAN), value);
            Snapshot::select(is_due, latest, Snapshot::load(simd, pixels, EARLIER, at)).store(pixels, EARLIER, at);
        }
        Snapshot::select(is_near | is_due, now, latest).store(pixels, LATEST, at);
        pixels.set::<S>(AVERAGE, at, value);
    }
}
