//! One BLA step: how it is made from a run of points, and how two merge into one.

use serde::{Deserialize, Serialize};

use super::cuts::DEEPEST_UNCUT_DIP;
use crate::Formula;
use crate::formula::Line;
use crate::number::plain::{max_norm, times};
use crate::number::{ComplexExp, FloatExp, MatrixExp};
use crate::reference::points::Orbit;

/// The slopes of so many steps of z² + c fit an f64, if they pass no deep dip.
const LONGEST_PLAIN_RUN: usize = 40;
/// The two terms of an offset may each go this share of the way to a fold's axis.
const SHARE_OF_CLEARANCE: f64 = 0.25;

/// A run of steps as `δ ← a·u + b·d`, where `u` is exactly what the first line makes of δ: δ (2z + δ) for z² + c.
///
/// The relative error is about ε while `|u| < ε·validity_u` and `|d| < ε·validity_d`. That holds for any ε, or where
/// the formula folds, for any up to the tolerance that the step was made with.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct BlaStep {
    /// Index of the first point.
    pub start: u32,
    /// The BLA step, or the checkpoint, that starts at the same point one level finer.
    pub child: u32,
    /// The first point.
    pub z: ComplexExp,
    pub a: MatrixExp,
    pub b: MatrixExp,
    pub validity_u: FloatExp,
    pub validity_d: FloatExp,
}

impl BlaStep {
    /// The single step from a point. It also stands for no step, at an orbit's last point.
    pub fn single(start: usize, z: ComplexExp) -> Self {
        let (one, identity) = (FloatExp::ONE, MatrixExp::IDENTITY);
        Self { start: start as u32, child: 0, z, a: identity, b: identity, validity_u: one, validity_d: one }
    }

    /// The steps from point `start` to point `end`.
    pub fn across(orbit: &Orbit, start: usize, end: usize, tolerance: f64) -> Self {
        let mut bla_step = Self::single(start, orbit.point(start));
        if orbit.phase.formula.is_quadratic() {
            return bla_step.through_squares(orbit, end);
        }
        for index in start + 1..end {
            let line = orbit.phase.line(index);
            bla_step = bla_step.through_line(line, orbit.point(index), orbit.folds.at(index), tolerance);
            bla_step.b = bla_step.b + MatrixExp::IDENTITY;
        }
        bla_step
    }

    /// Goes on through a line from `z` as if that were linear, short of adding d. That needs an offset well below the
    /// point, and one that crosses no fold's axis.
    fn through_line(self, line: &Line, z: ComplexExp, folded: &[FloatExp], tolerance: f64) -> Self {
        let mut radius = z.abs() * f64::from(line.degree() - 1).recip();
        if let Some(clearance) = line.clearance(z, folded) {
            radius = radius.min(clearance * (SHARE_OF_CLEARANCE / tolerance));
        }
        let derivative = line.derivative(z, folded);
        Self { a: derivative * self.a, b: derivative * self.b, ..self.ending_within(radius) }
    }

    /// Valid only for offsets that end within ε times this radius.
    fn ending_within(self, radius: FloatExp) -> Self {
        let validity_u = self.validity_u.min(radius / self.a.gain());
        Self { validity_u, validity_d: self.validity_d.min(radius / self.b.gain()), ..self }
    }

    /// This BLA step and then `next`, whose first line becomes linear. That line folded these parts.
    pub fn then(self, next: &Self, line: &Line, folded: &[FloatExp], tolerance: f64) -> Self {
        let first = self.through_line(line, next.z, folded, tolerance).ending_within(next.validity_u);
        Self {
            a: next.a * first.a,
            b: next.a * first.b + next.b,
            validity_d: first.validity_d.min(next.validity_d),
            ..first
        }
    }

    /// The loop of [`Self::across`] for z² + c, in complex numbers.
    ///
    /// Each point Z makes a ← 2Z a and b ← 2Z b + 1, and needs |a u| and |b d| below ε |Z|. Short runs go in plain f64,
    /// on the scales that a and b have at their start. The first point of each later run may be a deep dip, so it goes in
    /// floatexp.
    fn through_squares(mut self, orbit: &Orbit, end: usize) -> Self {
        let deep = FloatExp::power_of_two(DEEPEST_UNCUT_DIP).to_f64();
        let (mut a, mut b) = (ComplexExp::ONE, ComplexExp::ONE);
        let mut index = self.start as usize + 1;
        while index < end {
            let b_exponent = b.exponent.max(0);
            let per_b = FloatExp::power_of_two(-b_exponent);
            let (mut plain_a, mut plain_b, one) = ([a.re, a.im], (b * per_b).to_f64(), per_b.to_f64());
            // The largest |a| / |Z| and |b| / |Z|.
            let (mut strain_u, mut strain_d) = (0f64, 0f64);
            for &z in &orbit.points[index..end.min(index + LONGEST_PLAIN_RUN)] {
                if max_norm(z) < deep {
                    break;
                }
                let inverse = max_norm(z).recip();
                strain_u = strain_u.max(max_norm(plain_a) * inverse);
                strain_d = strain_d.max(max_norm(plain_b) * inverse);
                let twice = z.map(|part| 2.0 * part);
                plain_a = times(twice, plain_a);
                plain_b = times(twice, plain_b);
                plain_b[0] += one;
                index += 1;
            }
            self.validity_u = self.validity_u.min(FloatExp::ONE / FloatExp::new(strain_u, a.exponent));
            self.validity_d = self.validity_d.min(FloatExp::ONE / FloatExp::new(strain_d, b_exponent));
            a = ComplexExp::new(plain_a[0], plain_a[1], a.exponent);
            b = ComplexExp::new(plain_b[0], plain_b[1], b_exponent);
            if index < end {
                let z = orbit.point(index);
                self.validity_u = self.validity_u.min(z.max_norm() / a.max_norm());
                self.validity_d = self.validity_d.min(z.max_norm() / b.max_norm());
                a = z.doubled() * a;
                b = z.doubled() * b + ComplexExp::ONE;
                index += 1;
            }
        }
        Self { a: a.into(), b: b.into(), ..self }
    }

    /// For a minibrot's period, whose first line has the degree p: the λ with |λ|ᵖ⁻¹ = |a|.
    ///
    /// In w = λ δ, the period is that line, and then a matrix that keeps lengths. For zᵖ + c, λ also has the angle that
    /// makes that matrix the identity. Other lines commute only with a real λ.
    pub fn magnification(&self, formula: &Formula) -> Option<ComplexExp> {
        let a = if formula.pure_power().is_some() { self.a.as_complex() } else { ComplexExp::ONE * self.a.gain() };
        if a == ComplexExp::ZERO { None } else { Some(a.root(formula.first_degree() - 1)) }
    }
}
