//! Perturbation algebra (Claude Heiland-Allen): what each operation does to an offset from the reference's own value.
//!
//! Evaluating a line's expression in it gives that line's step of perturbation, with its derivatives. [`Jet`] has the
//! formula for each operation.

use fearless_simd::prelude::*;

use crate::formula::{Arithmetic, Part};
use crate::kernel::perturbed::jet::Jet;
use crate::kernel::perturbed::offset::Offset;
use crate::number::ComplexExp;
use crate::simd::{Complex, splat};

/// What the operations need to know of the reference's values, in the order in which they ask.
pub(crate) trait Operands<O> {
    /// Twice W for a square of W. W and then V for their product. −2 |X| for a fold of the part X.
    fn value(&mut self) -> O;
    /// The sign of that X.
    fn sign(&mut self) -> f64;
}

/// Offsets from zero are whole values. So with these operands, the algebra differentiates a line.
pub(crate) struct Zeros<S>(pub S);

impl<S: Simd> Operands<Complex<S>> for Zeros<S> {
    #[inline(always)]
    fn value(&mut self) -> Complex<S> {
        Complex::splat(self.0, [0.0; 2])
    }

    #[inline(always)]
    fn sign(&mut self) -> f64 {
        1.0
    }
}

pub(crate) struct OffsetAlgebra<S, R> {
    pub simd: S,
    pub operands: R,
}

impl<S: Simd, O: Offset<S>, R: Operands<O>, const N: usize, const T: usize> Arithmetic<[Jet<O, T>; N]>
    for OffsetAlgebra<S, R>
{
    #[inline(always)]
    fn square(&mut self, offsets: &mut [Jet<O, T>; N]) {
        let twice = self.operands.value();
        each!(v in N => offsets[v] = offsets[v].squared_about(twice));
    }

    #[inline(always)]
    fn multiply(&mut self, offsets: &mut [Jet<O, T>; N], others: &[Jet<O, T>; N]) {
        let ours = self.operands.value();
        let theirs = self.operands.value();
        each!(v in N => offsets[v] = offsets[v].multiplied_about(ours, others[v], theirs));
    }

    #[inline(always)]
    fn turn(&mut self, offsets: &mut [Jet<O, T>; N], [re, im]: [f64; 2]) {
        let factor = O::splat(self.simd, ComplexExp { re, im, exponent: 0 });
        each!(v in N => offsets[v] = offsets[v].times(factor));
    }

    #[inline(always)]
    fn fold(&mut self, offsets: &mut [Jet<O, T>; N], part: Part) {
        let sign = splat(self.simd, self.operands.sign());
        let mirror = self.operands.value();
        each!(v in N => offsets[v] = offsets[v].fold(part, sign, mirror));
    }

    #[inline(always)]
    fn negate(&mut self, offsets: &mut [Jet<O, T>; N], part: Part) {
        each!(v in N => offsets[v] = offsets[v].negate(part));
    }
}
