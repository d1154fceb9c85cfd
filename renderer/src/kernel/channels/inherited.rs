//! The reference's own averages, which the pixels that are near it inherit.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use fearless_simd::prelude::*;

use super::orbit_average::OrbitAverage;
use crate::kernel::perturbed::place::Place;
use crate::reference::finished::Reference;
use crate::simd::{Complex, splat};

/// They take a few megabytes. Pixels are seldom near the reference at more of its points.
const MOST_KEPT: usize = 1 << 16;

/// Each takes a texture's span of steps to find, and every batch of a view asks for the same ones.
pub(crate) struct InheritedAverages {
    reference: Weak<Reference>,
    pub average: OrbitAverage,
    /// It is all but the same for every pixel.
    c: [f64; 2],
    /// By the index of a point.
    known: HashMap<Place, f64>,
}

impl InheritedAverages {
    /// Those that are `kept`, if they are for the same reference and texture.
    pub fn reusing<'a>(
        kept: &'a mut Option<Self>,
        reference: &Arc<Reference>,
        (average, c): (OrbitAverage, [f64; 2]),
    ) -> &'a mut Self {
        kept.take_if(|it| (it.reference.as_ptr(), it.average, it.c) != (Arc::as_ptr(reference), average, c));
        kept.get_or_insert_with(|| Self { reference: Arc::downgrade(reference), average, c, known: HashMap::new() })
    }

    /// The value before one of a chunk's `points`.
    #[inline(never)]
    pub fn before<S: Simd>(&mut self, simd: S, place: Place, points: &[[f64; 2]]) -> f64 {
        if self.known.len() == MOST_KEPT {
            self.known.clear();
        }
        let earlier = &points[place.index.saturating_sub(self.average.span() as usize)..place.index];
        *self.known.entry(place).or_insert_with(|| {
            simd.vectorize(
                #[inline(always)]
                || {
                    let mut value = splat(simd, 0.0);
                    for &point in earlier {
                        value = self.average.averaged(value, Complex::splat(simd, point), Complex::splat(simd, self.c));
                    }
                    value[0]
                },
            )
        })
    }
}
