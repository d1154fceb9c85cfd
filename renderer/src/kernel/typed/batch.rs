//! Takes a batch of a typed formula's pixels through its kernels, pausing when the fuel ends.

use fearless_simd::dispatch;

use super::direct::{self, DirectPixel};
use super::ending::{Endings, Results};
use super::exact::ExactPixel;
use super::perturbed::Perturbed;
use super::route::TypedRoute;
use crate::channels::Channels;
use crate::fuel::Fuel;
use crate::{Sample, SimdLevel};

#[derive(Default)]
pub(crate) struct TypedBatch {
    /// Present in a deep view. Its reference is kept from one batch of the view to the next.
    perturbed: Option<Perturbed>,
    exact: Option<ExactPixel>,
    direct: Vec<DirectPixel>,
    endings: Endings,
}

impl TypedBatch {
    /// Drops any work in progress. Each pixel has its id, and its offset from the view's centre in pixels.
    pub fn begin(&mut self, simd_level: SimdLevel, route: &TypedRoute, pixels: &[(u32, [f64; 2])]) {
        self.exact = None;
        self.direct.clear();
        self.perturbed.take_if(|perturbed| !perturbed.reference.serves(route));
        if route.is_deep {
            self.perturbed.get_or_insert_with(|| Perturbed::new(route)).begin(route, pixels);
        } else {
            dispatch!(simd_level.0, simd => direct::start(simd, route, pixels, &mut self.direct));
        }
    }

    /// Runs until every pixel has its sample, which returns true, or the fuel ends.
    pub fn advance(
        &mut self,
        simd_level: SimdLevel,
        route: &TypedRoute,
        (samples, channels): (&mut [Sample], &mut Channels),
        fuel: &mut Fuel,
    ) -> bool {
        let mut endings = std::mem::take(&mut self.endings);
        let is_done = self.run(simd_level, route, &mut Results { samples, channels, endings: &mut endings }, fuel);
        dispatch!(simd_level.0, simd => endings.write_counts(simd, samples));
        self.endings = endings;
        is_done
    }

    fn run(&mut self, simd_level: SimdLevel, route: &TypedRoute, results: &mut Results, fuel: &mut Fuel) -> bool {
        if let Some(perturbed) = &mut self.perturbed {
            if !perturbed.advance(simd_level, route, results, fuel) {
                return false;
            }
            self.direct.append(&mut perturbed.outcomes.handed_over);
            while let Some(&number) = perturbed.outcomes.lost.last() {
                let pixel = &perturbed.pixels[number as usize];
                let exact = self.exact.get_or_insert_with(|| ExactPixel::new(route, pixel.id, pixel.position));
                if !dispatch!(simd_level.0, simd => exact.advance(simd, route, results, fuel)) {
                    return false;
                }
                self.exact = None;
                perturbed.outcomes.lost.pop();
            }
        }
        dispatch!(simd_level.0, simd => direct::run(simd, route, &mut self.direct, results, fuel));
        self.direct.is_empty()
    }
}
