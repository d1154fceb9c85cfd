//! A view's series approximation: where it starts, how far it goes, and the offsets that it gives the pixels.

use std::sync::{Arc, Weak};

use fearless_simd::prelude::*;

use super::polynomial::Series;
use super::walk::Walk;
use crate::accelerator::Accelerator;
use crate::fuel::Fuel;
use crate::kernel::direct::program;
use crate::kernel::lanes::{BASE, Lanes, PARAMETER, vectors};
use crate::kernel::perturbed::jet::{Jet, UNITS, with_tangents};
use crate::kernel::perturbed::place::Place;
use crate::kernel::route::{Ellipse, Perturbation};
use crate::number::plain::Matrix;
use crate::number::{FloatExp, MatrixExp};
use crate::reference::finished::Reference;
use crate::simd::{Complex, splat};

/// A Julia set's view that holds 0 is wrapped round c by its first line. Its series is one in what that line gives.
struct Core {
    /// A pixel's z₀ is a multiple of `centre + axes · d`, which is at most 1.
    centre: [f64; 2],
    axes: Matrix,
}

pub(crate) struct SeriesApproximation {
    reference: Weak<Reference>,
    /// All else that the walk depends on: the view's radius, tolerance and ellipse, and whether it has an average.
    key: (FloatExp, f64, Ellipse, bool),
    orbit: usize,
    core: Option<Core>,
    walk: Walk,
}

impl SeriesApproximation {
    pub fn new(perturbation: &Perturbation) -> Self {
        let (reference, ellipse) = (&perturbation.reference, perturbation.ellipse);
        let at_centre = Self::at_centre(perturbation);
        if !reference.formula().is_conformal() || !Accelerator::Series.is_on() {
            return at_centre.ended();
        }
        // The orbit of a centre by 0 has no steps.
        let finest = reference.orbits[at_centre.orbit].whole.table.levels.first();
        let Some([closing]) = finest.map(|level| &level.steps[..]) else { return at_centre };
        let size = closing.z.abs() + ellipse.from_disc.gain();
        let core = Core {
            centre: (closing.z * (FloatExp::ONE / size)).to_f64(),
            axes: (ellipse.from_disc * ellipse.to_disc * (FloatExp::ONE / size)).to_f64(),
        };
        let series = Series::linear(MatrixExp::IDENTITY * size.pow(reference.formula().first_degree()));
        let walk = Walk::new(series, &reference.orbits[0].whole).past_first_line();
        Self { orbit: 0, core: Some(core), walk, ..at_centre }
    }

    /// At the start of the orbit of the view's centre.
    fn at_centre(perturbation: &Perturbation) -> Self {
        let (reference, from_disc) = (&perturbation.reference, perturbation.ellipse.from_disc);
        let series = if perturbation.is_julia() { Series::linear(from_disc) } else { Series::zero(from_disc) };
        let orbit = reference.centre_orbit();
        let walk = Walk::new(series, &reference.orbits[orbit].whole);
        Self { reference: Arc::downgrade(reference), key: Self::key(perturbation), orbit, core: None, walk }
    }

    fn ended(self) -> Self {
        Self { walk: self.walk.ended(), ..self }
    }

    fn key(perturbation: &Perturbation) -> (FloatExp, f64, Ellipse, bool) {
        (perturbation.radius, perturbation.tolerance, perturbation.ellipse, perturbation.average.is_some())
    }

    pub fn is_for(&self, perturbation: &Perturbation) -> bool {
        self.reference.as_ptr() == Arc::as_ptr(&perturbation.reference) && self.key == Self::key(perturbation)
    }

    /// Walks until the series ends, which returns true, or the fuel does.
    pub fn advance(&mut self, perturbation: &Perturbation, fuel: &mut Fuel) -> bool {
        let is_done = self.walk.advance(&perturbation.reference.orbits[self.orbit].whole, perturbation, fuel);
        if is_done && self.core.is_some() && self.walk.index == 0 {
            // Pixels cannot start between a line and its sum with c.
            *self = Self::at_centre(perturbation).ended();
        }
        is_done
    }

    /// Gives pixels their offsets, and returns the level and the place that those are for.
    #[inline(always)]
    pub fn start<S: Simd>(&self, simd: S, perturbation: &Perturbation, pixels: &mut Lanes) -> (usize, Place) {
        // A walk ends where it would enter a chunk.
        let level = self.walk.level + perturbation.reference.orbits[self.orbit].chunk_levels();
        with_tangents!(perturbation.tangents, T in 0 | 1 | 2 => self.evaluate::<S, T>(simd, perturbation, level, pixels));
        (level, Place { orbit: self.orbit, chunk: 0, index: self.walk.index })
    }

    #[inline(always)]
    fn evaluate<S: Simd, const T: usize>(
        &self,
        simd: S,
        perturbation: &Perturbation,
        level: usize,
        pixels: &mut Lanes,
    ) {
        let series = &self.walk.series;
        let terms = series.terms_needed(perturbation.tolerance);
        let to_y = if self.core.is_some() { series.skew } else { series.skew * perturbation.ellipse.to_disc };
        let to_y = Complex::columns(simd, to_y.to_f64());
        for at in vectors::<S>(0..pixels.len) {
            let d = pixels.pair(simd, PARAMETER, at);
            let mut x = [Jet::<_, T>::moving(d, UNITS)];
            if let Some(Core { centre, axes }) = self.core {
                x = [Jet::moving(d.through(Complex::columns(simd, axes)).add(Complex::splat(simd, centre)), axes)];
                program::differentiate(perturbation.reference.formula().line(0), &mut x);
            }
            let mut y = Jet { value: x[0].value.through(to_y), ..x[0] };
            each!(index in T => y.tangents[index] = y.tangents[index].through(to_y));
            series.store(y, terms, level >= perturbation.first_floatexp_level, pixels, at);
            pixels.set::<S>(BASE, at, splat(simd, 0.0));
        }
    }
}
