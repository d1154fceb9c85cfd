//! A list of pixels in progress, stored by column so that any run of them loads as a vector.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::simd::{Complex, MOST_LANES, Mask, Vector, load, store};

/// Pixels iterated together. More keep the lanes full for longer; fewer stay in the cache.
pub(crate) const BATCH: usize = 2048;
/// Vectors iterated side by side, to hide the latency of each one's chain of multiply-adds.
pub(crate) const INTERLEAVE: usize = 4;

/// Two columns: z, or its offset δ from the reference.
pub(crate) const VALUE: usize = 0;
/// Two columns: c, or its offset d from the reference in pixels.
pub(crate) const PARAMETER: usize = 2;
/// Iterations done before the present pass or phase.
pub(crate) const BASE: usize = 4;
/// Index of the pixel's sample.
pub(crate) const ID: usize = 5;
/// What a kernel keeps for itself. Floatexp offsets have their exponent here. The direct kernel has two columns, with
/// an earlier z to find cycles by. No pixel is in both at once.
pub(crate) const EXTRA: usize = 6;

/// How many leading columns each kind of pixel uses.
pub(crate) const PLAIN_COLUMNS: usize = 6;
pub(crate) const FLOATEXP_COLUMNS: usize = 7;
pub(crate) const DIRECT_COLUMNS: usize = 8;

/// The columns from here on are channel columns: they exist, and move with their pixel, only where channels are wanted.
/// First come two for each tangent, and then one for each tangent's exponent.
const TANGENTS: usize = DIRECT_COLUMNS;
const TANGENT_EXPONENTS: usize = TANGENTS + 4;
/// A texture's value at the latest snapshot, and in the end at the escape.
pub(crate) const AVERAGE: usize = TANGENT_EXPONENTS + 2;
/// A texture's snapshots, of three columns each.
pub(crate) const LATEST: usize = AVERAGE + 1;
pub(crate) const EARLIER: usize = LATEST + 3;
const ALL_COLUMNS: usize = EARLIER + 3;

/// The columns of an offset or a tangent.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub pair: usize,
    pub exponent: usize,
}

impl Slot {
    pub const VALUE: Self = Self { pair: VALUE, exponent: EXTRA };

    #[inline(always)]
    pub fn tangent(index: usize) -> Self {
        Self { pair: TANGENTS + 2 * index, exponent: TANGENT_EXPONENTS + index }
    }

    /// The offset's, and those of so many tangents.
    #[inline(always)]
    pub fn all(tangents: usize) -> impl Iterator<Item = Self> {
        std::iter::once(Self::VALUE).chain((0..tangents).map(Self::tangent))
    }
}

/// The channel columns in use, as a bit for each column.
pub(crate) fn channel_columns(tangents: usize, are_floatexp: bool, has_average: bool) -> u64 {
    let run = |first: usize, count: usize| ((1 << count) - 1) << first;
    run(TANGENTS, 2 * tangents)
        | run(TANGENT_EXPONENTS, if are_floatexp { tangents } else { 0 })
        | run(AVERAGE, if has_average { ALL_COLUMNS - AVERAGE } else { 0 })
}

/// Runs a statement for so many leading columns of a list, and for its channel columns.
macro_rules! each_column {
    ($column:ident in $count:expr, $list:expr => $statement:expr) => {
        each!($column in $count => $statement);
        for $column in set_lanes($list.channel_columns) {
            $statement;
        }
    };
}

/// Vectors may run past the last pixel. The odd multiple also keeps columns out of each other's cache sets.
const ROOM: usize = BATCH + (INTERLEAVE + 1) * MOST_LANES;

#[derive(Clone)]
#[repr(align(64))]
struct Column([f64; ROOM]);

pub(crate) struct Lanes {
    columns: Box<[Column; DIRECT_COLUMNS]>,
    used_channel_columns: Vec<Column>,
    channel_columns: u64,
    pub len: usize,
}

impl Default for Lanes {
    fn default() -> Self {
        let columns = vec![Column([0.0; ROOM]); DIRECT_COLUMNS].into_boxed_slice();
        let columns = columns.try_into().unwrap_or_else(|_| unreachable!("the length is right"));
        Self { columns, used_channel_columns: Vec::new(), channel_columns: 0, len: 0 }
    }
}

/// The starts of the vectors that cover `range`.
#[inline(always)]
pub(crate) fn vectors<S: Simd>(range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
    (0..range.len().div_ceil(Vector::<S>::LEN)).map(move |vector| range.start + vector * Vector::<S>::LEN)
}

/// The lanes set in a bit mask.
#[inline(always)]
pub(crate) fn set_lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

impl Lanes {
    /// See [`channel_columns`].
    pub fn carry(&mut self, channel_columns: u64) {
        self.channel_columns = channel_columns;
        if channel_columns != 0 {
            self.used_channel_columns.resize(ALL_COLUMNS - DIRECT_COLUMNS, Column([0.0; ROOM]));
        }
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> &[f64] {
        if column < DIRECT_COLUMNS {
            &self.columns[column].0
        } else {
            &self.used_channel_columns[column - DIRECT_COLUMNS].0
        }
    }

    #[inline(always)]
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        match column.checked_sub(DIRECT_COLUMNS) {
            None => &mut self.columns[column].0,
            Some(channel_column) => &mut self.used_channel_columns[channel_column].0,
        }
    }

    #[inline(always)]
    pub fn id(&self, at: usize) -> usize {
        self.column(ID)[at] as i32 as usize
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, column: usize, at: usize) -> Vector<S> {
        load(simd, self.column(column), at)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, column: usize, at: usize, values: Vector<S>) {
        store::<S>(values, self.column_mut(column), at);
    }

    #[inline(always)]
    pub fn pair<S: Simd>(&self, simd: S, column: usize, at: usize) -> Complex<S> {
        Complex { re: self.get(simd, column, at), im: self.get(simd, column + 1, at) }
    }

    #[inline(always)]
    pub fn set_pair<S: Simd>(&mut self, column: usize, at: usize, values: Complex<S>) {
        self.set::<S>(column, at, values.re);
        self.set::<S>(column + 1, at, values.im);
    }

    /// Bits for the lanes of the vector at `at` that hold a pixel.
    #[inline(always)]
    pub fn occupied<S: Simd>(&self, at: usize) -> u64 {
        (1 << self.len.saturating_sub(at).min(Vector::<S>::LEN)) - 1
    }

    /// Adds to the iterations done by the pixels from `first` on.
    #[inline(always)]
    pub fn add_to_base<S: Simd>(&mut self, simd: S, first: usize, iterations: f64) {
        for at in vectors::<S>(first..self.len) {
            self.set::<S>(BASE, at, self.get(simd, BASE, at) + iterations);
        }
    }

    /// Appends a run of another list's pixels.
    #[inline(always)]
    pub fn extend<S: Simd>(&mut self, simd: S, columns: usize, source: &Self, run: Range<usize>) {
        for at in vectors::<S>(0..run.len()) {
            each_column!(column in columns, self => self.set::<S>(column, self.len + at, source.get(simd, column, run.start + at)));
        }
        self.len += run.len();
    }

    /// Takes over all of another list's pixels.
    #[inline(always)]
    pub fn drain<S: Simd>(&mut self, simd: S, columns: usize, source: &mut Self) {
        if self.len == 0 {
            std::mem::swap(self, source);
        } else {
            self.extend(simd, columns, source, 0..source.len);
            source.len = 0;
        }
    }

    /// Appends the chosen lanes of another list's vector at `at`.
    #[inline(always)]
    pub fn append<S: Simd>(&mut self, simd: S, columns: usize, source: &Self, at: usize, chosen: u64) {
        let mask = Mask::<S>::from_bitmask(simd, chosen);
        let end = self.len;
        each_column!(column in columns, self => self.set::<S>(column, end, source.get(simd, column, at).compress(mask)));
        self.len += chosen.count_ones() as usize;
        debug_assert!(self.len <= BATCH);
    }

    /// Removes one pixel, and puts the list's last in its place.
    pub fn swap_remove(&mut self, columns: usize, at: usize) {
        self.len -= 1;
        let last = self.len;
        each_column!(column in columns, self => self.column_mut(column)[at] = self.column(column)[last]);
    }

    /// Removes the chosen lanes of the vector at `at` and refills them with the list's last pixels.
    /// Loops go from the back, so that those have had their turn. Near the end, where the last pixels are in this
    /// vector or the next, both are closed up instead.
    #[inline(always)]
    pub fn remove<S: Simd>(&mut self, simd: S, columns: usize, at: usize, chosen: u64) {
        debug_assert_eq!(chosen & !self.occupied::<S>(at), 0, "only pixels are removed");
        let mask = Mask::<S>::from_bitmask(simd, chosen);
        let (count, next) = (chosen.count_ones() as usize, at + Vector::<S>::LEN);
        self.len -= count;
        let end = self.len;
        if end >= next {
            each_column!(column in columns, self => {
                let refilled = self.get(simd, column, end).expand_merge(mask, self.get(simd, column, at));
                self.set::<S>(column, at, refilled);
            });
        } else if end > at {
            each_column!(column in columns, self => {
                let following = self.get(simd, column, next);
                self.set::<S>(column, at, self.get(simd, column, at).compress(!mask));
                self.set::<S>(column, next - count, following);
            });
        }
    }
}
