//! The points of an orbit, rounded, with all else that a BLA table is built from.

use std::ops::Range;

use crate::approx::bla::cuts::Depths;
use crate::formula::{Folds, Phase};
use crate::number::plain::max_norm;
use crate::number::{ComplexExp, FloatExp, exponent_of};

/// Points with a smaller exponent are also kept as floatexp.
const LEAST_PLAIN_EXPONENT: i64 = -900;

/// The index of a point at which a fold's axis starts to cross the view, and the exponent of its distance from it.
pub(crate) type Crease = (usize, i64);

/// The points Z₀, Z₁, … of a reference orbit.
pub(crate) struct Orbit {
    pub phase: Phase,
    pub points: Vec<[f64; 2]>,
    /// Points too small for f64, by index.
    tiny: Vec<(usize, ComplexExp)>,
    pub folds: Folds,
    pub creases: Vec<Crease>,
    pub depths: Depths,
}

impl Orbit {
    pub fn starting_at(z: ComplexExp, phase: Phase) -> Self {
        let mut orbit = Self {
            points: Vec::new(),
            tiny: Vec::new(),
            folds: Folds::new(&phase.formula),
            creases: Vec::new(),
            depths: Depths::default(),
            phase,
        };
        orbit.push_point(z);
        orbit
    }

    /// Adds a step that folded these parts and led to `z`.
    #[inline(always)]
    pub fn push(&mut self, folded: &[FloatExp], z: ComplexExp) {
        self.folds.push(folded);
        self.push_point(z);
    }

    #[inline]
    fn push_point(&mut self, z: ComplexExp) {
        if z.exponent < LEAST_PLAIN_EXPONENT {
            self.tiny.push((self.points.len(), z));
        }
        self.points.push(z.to_f64());
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.points.len() - 1
    }

    #[inline]
    pub fn point(&self, index: usize) -> ComplexExp {
        let plain = ComplexExp::from(self.points[index]);
        if plain.exponent >= LEAST_PLAIN_EXPONENT {
            return plain;
        }
        self.tiny.binary_search_by_key(&index, |&(index, _)| index).map_or(plain, |found| self.tiny[found].1)
    }

    /// The exponent of the offsets that cannot pass this point linearly, because of a dip or a crease.
    #[inline(always)]
    pub fn depth(&self, index: usize) -> i64 {
        let mut dip = exponent_of(max_norm(self.points[index]));
        if dip < LEAST_PLAIN_EXPONENT {
            dip = self.point(index).exponent;
        }
        match self.creases.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(found) => dip.min(self.creases[found].1),
            Err(_) => dip,
        }
    }

    /// The index of the point that is nearest to 0.
    pub fn deepest(&self, indices: Range<usize>) -> usize {
        let [from, to] = [indices.start, indices.end].map(|end| self.tiny.partition_point(|(index, _)| *index < end));
        if let Some((index, _)) = self.tiny[from..to].iter().min_by_key(|(_, z)| z.exponent) {
            return *index;
        }
        let points = self.points[indices.clone()].iter().zip(indices.clone());
        points.min_by_key(|(z, _)| max_norm(**z).to_bits()).map_or(indices.start, |(_, index)| index)
    }

    /// The creases among these points, counted from the first.
    pub fn creases_in(&self, indices: Range<usize>) -> Vec<Crease> {
        let [from, to] =
            [indices.start, indices.end].map(|end| self.creases.partition_point(|(index, _)| *index < end));
        self.creases[from..to].iter().map(|&(index, depth)| (index - indices.start, depth)).collect()
    }

    /// Ends it after so many steps.
    pub fn truncate(&mut self, steps: usize) {
        self.points.truncate(steps + 1);
        self.folds.truncate(steps);
    }

    /// Forgets so many points, and counts from the next.
    pub fn drop_first(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        self.creases = self.creases_in(count..self.points.len());
        self.phase = self.phase.after(count);
        self.folds.drop_first(count);
        if count > self.points.len() / 2 {
            self.points = self.points[count..].to_vec();
        } else {
            self.points.drain(..count);
        }
        self.tiny.retain(|(index, _)| *index >= count);
        for (index, _) in &mut self.tiny {
            *index -= count;
        }
    }
}
