//! Turns the last points of an orbit into its smooth count and its channels.

use fearless_simd::prelude::*;

use super::route::TypedRoute;
use crate::Sample;
use crate::channels::{Channels, Escape, Slope};
use crate::kernel::channels::finish::{STEEPEST, of_angle, turns};
use crate::kernel::lanes::vectors;
use crate::number::plain::{minus, norm};
use crate::simd::{MOST_LANES, Vector, load, log2, splat};

/// An orbit that has converged so near an axis is taken to be on it.
const ON_AXIS: f64 = 1e-4;

/// For each direction, the tangents of z and of p.
pub(super) type Tangents<T> = [[T; 2]; 2];

pub(super) struct LastStep {
    pub id: u32,
    /// With this one.
    pub steps: u64,
    /// The last point, and the two before it.
    pub points: [[f64; 2]; 3],
}

/// The pixels that have their results. Counts are worked out together, in vectors.
#[derive(Default)]
pub(super) struct Endings {
    /// For each pixel that has a count, its id and its steps.
    counted: Vec<(u32, f64)>,
    /// See `Typed::measures`.
    measures: [Vec<f64>; 3],
}

impl LastStep {
    /// Sets the channels that the route wants.
    pub fn write_channels(
        &self,
        route: &TypedRoute,
        tangents: Tangents<[f64; 2]>,
        average: f64,
        channels: &mut Channels,
    ) {
        let (id, [z, p, _]) = (self.id as usize, self.points);
        let finite = |value: f32| if value.is_finite() { value } else { 0.0 };
        let has_converged = route.formula().has_converged(z, p);
        // Orbits reach a root on the real axis from both sides, where the angle would jump by a whole turn.
        let [re, im] = z.map(|part| if has_converged && part.abs() < ON_AXIS { 0.0 } else { part });
        let (mut slope, angle) = ([0.0; 2], finite(turns(re, im)));
        if route.wanted_channels.slope {
            let measured = |[z, p]: [[f64; 2]; 2]| if has_converged { minus(z, p) } else { z };
            let (value, along_re) = (measured([z, p]), measured(tangents[0]));
            let along_im = if route.tangents == 1 { [-along_re[1], along_re[0]] } else { measured(tangents[1]) };
            let dot = |[a, b]: [f64; 2], [c, d]: [f64; 2]| a * c + b * d;
            let gradient = [along_re, along_im].map(|it| 2.0 * dot(it, value) / (norm(value) * norm(value).ln()));
            let bounded = |part: f64| if part.abs() <= STEEPEST { part as f32 } else { STEEPEST as f32 };
            slope = [route.axes.right, route.axes.up].map(|axis| bounded(dot(gradient, axis)));
            channels.slopes[id] = Slope::new(slope);
        }
        if let Some(averaging) = route.wanted_channels.averaging {
            let averaged = route.average.map(|it| finite((average * it.contrast()) as f32));
            channels.textures[id] = averaged.unwrap_or_else(|| of_angle(averaging, angle));
        }
        if !channels.escapes.is_empty() {
            channels.escapes[id] = Escape { slope, angle };
        }
    }
}

impl Endings {
    #[inline(always)]
    pub fn push(&mut self, route: &TypedRoute, last: &LastStep) {
        let measures = route.formula().measures(last.points);
        self.measures.iter_mut().zip(measures).for_each(|(list, measure)| list.push(measure));
        self.counted.push((last.id, if last.steps <= route.limit { last.steps as f64 } else { f64::INFINITY }));
    }

    #[inline(always)]
    pub fn write_counts<S: Simd>(&mut self, simd: S, samples: &mut [Sample]) {
        self.measures.iter_mut().for_each(|list| list.extend([0.0; MOST_LANES]));
        for at in vectors::<S>(0..self.counted.len()) {
            let mut scaled = [splat(simd, 0.0); 3];
            each!(list in 3 => scaled[list] = log2(simd, log2(simd, load(simd, &self.measures[list], at) + 2.0)));
            let [before, after, threshold] = scaled;
            let share = (threshold - before) / (after - before);
            // Only a first step, or a pole, can start beyond the threshold.
            let share = before.simd_lt(threshold).select(share.min(1.0).max(0.0), splat(simd, 0.0));
            for (lane, &(id, steps)) in self.counted[at..].iter().take(Vector::<S>::LEN).enumerate() {
                samples[id as usize] = Sample::counted(steps - 3.0 + share[lane]);
            }
        }
        self.counted.clear();
        self.measures.iter_mut().for_each(Vec::clear);
    }
}

/// Where the kernels leave what they find.
pub(super) struct Results<'a> {
    pub samples: &'a mut [Sample],
    pub channels: &'a mut Channels,
    pub endings: &'a mut Endings,
}

impl Results<'_> {
    /// `extras` gives the tangents and the texture's average, if any channel is wanted.
    #[inline(always)]
    pub fn end(&mut self, route: &TypedRoute, last: &LastStep, extras: impl FnOnce() -> (Tangents<[f64; 2]>, f64)) {
        self.endings.push(route, last);
        if route.wanted_channels.is_on() && last.steps <= route.limit {
            let (tangents, average) = extras();
            last.write_channels(route, tangents, average, self.channels);
        }
    }
}
