//! Iterates a pixel in full precision. That is slow, and is for the rare pixel that no reference can serve.

use fearless_simd::prelude::*;

use super::ending::{LastStep, Results, Tangents};
use super::route::{TypedRoute, exact_bits};
use crate::Sample;
use crate::formula::ExactOrbit;
use crate::fuel::Fuel;
use crate::number::{BigComplex, ComplexExp, FloatExp};
use crate::simd::{Complex, splat};

/// Tangents are differences over 2 to this power of a pixel.
const DIFFERENCE_EXPONENT: i64 = -32;

/// A pixel's orbit, and a neighbour's for each tangent.
pub(super) struct ExactPixel {
    id: u32,
    steps: u64,
    orbits: Vec<ExactOrbit>,
    average: f64,
}

impl ExactPixel {
    /// For its offset from the centre, in pixels.
    pub fn new(route: &TypedRoute, id: u32, offset: [f64; 2]) -> Self {
        let (view, bits) = (&route.view, exact_bits(&route.view));
        let point = BigComplex::from(&view.centre).plus(&(ComplexExp::from(offset) * view.pixel).into(), bits);
        let distance = view.pixel * FloatExp::power_of_two(DIFFERENCE_EXPONENT);
        let shifts = (0..route.tangents).map(|tangent| TypedRoute::direction(tangent) * distance);
        let orbit =
            |shift: ComplexExp| ExactOrbit::new(&view.fractal, route.formula(), point.plus(&shift.into(), bits), bits);
        Self {
            id,
            steps: 0,
            orbits: std::iter::once(ComplexExp::ZERO).chain(shifts).map(orbit).collect(),
            average: 0.0,
        }
    }

    /// Runs until the pixel has its result, which returns true, or the fuel ends.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, route: &TypedRoute, results: &mut Results, fuel: &mut Fuel) -> bool {
        let [own, neighbours @ ..] = &mut self.orbits[..] else { unreachable!("it has its own orbit") };
        while self.steps < route.limit {
            if !fuel.remains() {
                return false;
            }
            fuel.burn(own.cost() * (1 + neighbours.len()));
            if let Some(average) = &route.average {
                let (z, c) = (Complex::splat(simd, own.points()[0]), Complex::splat(simd, route.c));
                self.average = average.averaged(splat(simd, self.average), z, c)[0];
            }
            self.steps += 1;
            neighbours.iter_mut().for_each(|neighbour| _ = neighbour.step(route.formula()));
            if own.step(route.formula()) {
                let (mut tangents, per_pixel) = (Tangents::default(), FloatExp::power_of_two(-DIFFERENCE_EXPONENT));
                for (tangents, neighbour) in tangents.iter_mut().zip(neighbours) {
                    *tangents = neighbour.less(own).map(|difference| (difference * per_pixel).to_f64());
                }
                let last = LastStep { id: self.id, steps: self.steps, points: own.points() };
                results.end(route, &last, || (tangents, self.average));
                return true;
            }
        }
        results.samples[self.id as usize] = Sample::UNRESOLVED;
        true
    }
}
