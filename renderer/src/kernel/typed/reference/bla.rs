//! Bilinear approximation for a typed formula: a run of steps as one linear map of the offsets of z, p and c.

use super::values::Values;
use crate::formula::typed::interpreter::{GROUP, differentiate, registers};
use crate::formula::typed::{C, P, Program, Z};
use crate::number::{ComplexExp, FloatExp, MatrixExp, sum_of_images};

#[derive(Clone, Copy)]
pub(in crate::kernel::typed) struct Bla {
    pub length: usize,
    /// It is valid while the offsets of z and p are below this, for every c of the view.
    pub radius: FloatExp,
    /// A row for the new z and one for the new p, each by z, p and c. A formula without p needs only the first.
    pub rows: [[MatrixExp; 3]; 2],
}

impl Bla {
    /// One step's derivatives. It is valid nowhere as yet.
    pub(super) fn single(program: &Program, values: &Values) -> Self {
        // Each input takes two places in the group, for the directions 1 and i.
        let groups: Vec<[ComplexExp; GROUP]> = values.of_nodes.iter().map(|&value| [value; GROUP]).collect();
        let mut tangents = registers::<ComplexExp>((), program, &[]);
        for input in [Z, P, C] {
            tangents[input][2 * input..][..2].copy_from_slice(&[[1.0, 0.0].into(), [0.0, 1.0].into()]);
        }
        differentiate(program, &groups, &mut tangents, 6);
        let by = |input: usize| {
            let [one, i] = [0, 1].map(|direction| tangents[program.output][2 * input + direction]);
            let column = |value: ComplexExp| [value.re, value.im];
            MatrixExp::new([column(one), [0.0; 2]], one.exponent) + MatrixExp::new([[0.0; 2], column(i)], i.exponent)
        };
        let rows = [[Z, P, C].map(by), [MatrixExp::IDENTITY, MatrixExp::ZERO, MatrixExp::ZERO]];
        Self { length: 1, radius: FloatExp::ZERO, rows }
    }

    /// This and then `next`, for offsets of c up to `largest_d`.
    pub(super) fn then(&self, next: &Self, uses_p: bool, largest_d: FloatExp) -> Self {
        let (mut rows, mut radius) = (self.rows, self.radius);
        for (row, merged) in rows.iter_mut().enumerate().take(1 + usize::from(uses_p)) {
            let [by_z, by_p, by_c] = next.rows[row];
            *merged = [Z, P, C].map(|input| by_z * self.rows[Z][input] + by_p * self.rows[P][input]);
            merged[C] = merged[C] + by_c;
            let [by_z, by_p, by_c] = self.rows[row].map(MatrixExp::norm);
            let room = next.radius + by_c * largest_d * -1.0;
            radius = if room > FloatExp::ZERO { radius.min(room / (by_z + by_p)) } else { FloatExp::ZERO };
        }
        Self { length: self.length + next.length, radius, rows }
    }

    /// Whether it shrinks the offsets of z and p.
    pub(super) fn contracts(&self, uses_p: bool) -> bool {
        self.rows[..1 + usize::from(uses_p)].iter().all(|[by_z, by_p, _]| by_z.gain() + by_p.gain() < FloatExp::ONE)
    }

    /// The offsets, or tangents, of z and p afterwards. Without `uses_p`, that of p is too small to matter.
    #[inline(always)]
    pub fn apply(&self, [z, p]: [ComplexExp; 2], d: ComplexExp, uses_p: bool) -> [ComplexExp; 2] {
        let [of_z, of_p] = &self.rows;
        if uses_p {
            [sum_of_images(of_z, [z, p, d]), sum_of_images(of_p, [z, p, d])]
        } else {
            [sum_of_images(&[of_z[Z], of_z[C]], [z, d]), ComplexExp::ZERO]
        }
    }
}
