//! An offset with its derivatives by the pixel's position, which are its tangents.
//!
//! Without tangents it compiles to the offset alone. An analytic formula needs one, along +Re, and any other needs a
//! second along +Im. Z does not depend on the pixel, so rebasing and the handover leave them as they are.

use fearless_simd::prelude::*;

use super::offset::Offset;
use crate::formula::Part;
use crate::kernel::lanes::{Lanes, Slot};
use crate::simd::{Complex, Mask, Vector};

/// Runs an expression with a number of tangents as a constant.
macro_rules! with_tangents {
    ($count:expr, $name:ident in $first:literal $(| $other:literal)* => $body:expr) => {
        match $count {
            $($other => {
                const $name: usize = $other;
                $body
            })*
            count => {
                debug_assert_eq!(count, $first);
                const $name: usize = $first;
                $body
            }
        }
    };
}

pub(crate) use with_tangents;

/// The directions of the plane that tangents go along.
pub(crate) const UNITS: [[f64; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

#[derive(Clone, Copy)]
pub(crate) struct Jet<O, const T: usize> {
    pub value: O,
    pub tangents: [O; T],
}

impl<O> Jet<O, 0> {
    /// Storing it leaves a pixel's tangents alone.
    #[inline(always)]
    pub fn bare(value: O) -> Self {
        Self { value, tangents: [] }
    }
}

impl<S: Simd, const T: usize> Jet<Complex<S>, T> {
    /// A point that moves along these axes from one pixel to the next.
    #[inline(always)]
    pub fn moving(value: Complex<S>, axes: [[f64; 2]; 2]) -> Self {
        let mut tangents = [value; T];
        each!(index in T => tangents[index] = Complex::splat(value.re.token(), axes[index]));
        Self { value, tangents }
    }

    #[inline(always)]
    pub fn select(mask: Mask<S>, chosen: Self, mut otherwise: Self) -> Self {
        each!(i in T => otherwise.tangents[i] = Complex::select(mask, chosen.tangents[i], otherwise.tangents[i]));
        Self { value: Complex::select(mask, chosen.value, otherwise.value), ..otherwise }
    }

    /// The change of c for a pixel's d, in pixels of this size.
    #[inline(always)]
    pub fn of_parameter(d: Complex<S>, pixel: f64) -> Self {
        Self::moving(Complex { re: d.re * pixel, im: d.im * pixel }, [[pixel, 0.0], [0.0, pixel]])
    }
}

impl<O: Copy, const T: usize> Jet<O, T> {
    #[inline(always)]
    pub fn filled(value: O) -> Self {
        Self { value, tangents: [value; T] }
    }

    #[inline(always)]
    pub fn load<S: Simd>(simd: S, pixels: &Lanes, at: usize) -> Self
    where
        O: Offset<S>,
    {
        let mut jet = Self::filled(O::load(simd, pixels, Slot::VALUE, at));
        each!(index in T => jet.tangents[index] = O::load(simd, pixels, Slot::tangent(index), at));
        jet
    }

    #[inline(always)]
    pub fn store<S: Simd>(self, pixels: &mut Lanes, at: usize)
    where
        O: Offset<S>,
    {
        self.value.store(pixels, Slot::VALUE, at);
        each!(index in T => self.tangents[index].store(pixels, Slot::tangent(index), at));
    }

    #[inline(always)]
    pub fn add<S: Simd>(mut self, other: Self) -> Self
    where
        O: Offset<S>,
    {
        each!(index in T => self.tangents[index] = self.tangents[index].add(other.tangents[index]));
        Self { value: self.value.add(other.value), ..self }
    }

    /// By a factor that is the same for all pixels.
    #[inline(always)]
    pub fn times<S: Simd>(mut self, factor: O) -> Self
    where
        O: Offset<S>,
    {
        each!(index in T => self.tangents[index] = self.tangents[index].mul(factor));
        Self { value: self.value.mul(factor), ..self }
    }

    /// (2Z + δ) δ.
    #[inline(always)]
    pub fn squared_about<S: Simd>(mut self, twice_z: O) -> Self
    where
        O: Offset<S>,
    {
        let sum = self.value.add(twice_z);
        each!(index in T => self.tangents[index] = self.tangents[index].mul(sum.add(self.value)));
        Self { value: sum.mul(self.value), ..self }
    }

    /// (2Z + δ) δ + d.
    #[inline(always)]
    pub fn stepped_about<S: Simd>(mut self, twice_z: O, d: Self) -> Self
    where
        O: Offset<S>,
    {
        let sum = self.value.add(twice_z);
        each!(index in T => self.tangents[index] = self.tangents[index].mul_add(sum.add(self.value), d.tangents[index]));
        Self { value: sum.mul_add(self.value, d.value), ..self }
    }

    /// (W + δ) ω + V δ, for this offset δ from W and another, ω, from V.
    #[inline(always)]
    pub fn multiplied_about<S: Simd>(mut self, ours: O, other: Self, theirs: O) -> Self
    where
        O: Offset<S>,
    {
        let (whole, other_whole) = (self.value.add(ours), other.value.add(theirs));
        each!(i in T => self.tangents[i] = self.tangents[i].mul_add(other_whole, other.tangents[i].mul(whole)));
        Self { value: whole.mul_add(other.value, self.value.mul(theirs)), ..self }
    }

    /// See [`Offset::fold`].
    #[inline(always)]
    pub fn fold<S: Simd>(mut self, part: Part, sign: Vector<S>, mirror: O) -> Self
    where
        O: Offset<S>,
    {
        if T > 0 {
            let side = self.value.side(part, sign, mirror);
            each!(index in T => self.tangents[index] = self.tangents[index].with_sign(part, side));
        }
        Self { value: self.value.fold(part, sign, mirror), ..self }
    }

    #[inline(always)]
    pub fn negate<S: Simd>(mut self, part: Part) -> Self
    where
        O: Offset<S>,
    {
        each!(index in T => self.tangents[index] = self.tangents[index].negate(part));
        Self { value: self.value.negate(part), ..self }
    }
}
