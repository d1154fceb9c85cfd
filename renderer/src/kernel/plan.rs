//! Sends a view's pixels along the route for lines of operations, or along that for typed formulas.

use std::sync::Arc;

use super::batch::Batch;
use super::lattice::Lattice;
use super::route::Route;
use super::typed::route::TypedRoute;
use crate::channels::{Channels, WantedChannels};
use crate::fuel::Fuel;
use crate::reference::anchor::Anchor;
use crate::reference::finished::Reference;
use crate::view::Axes;
use crate::{Sample, SimdLevel};

pub(crate) enum Plan {
    Lines(Box<Route>),
    Typed(Box<TypedRoute>),
}

impl Plan {
    /// `axes` are in the pixels of `view`. Only lines can give inside samples their `multipliers`.
    pub fn new(
        view: &Anchor,
        axes: Axes,
        limit: u64,
        (wanted_channels, multipliers): (WantedChannels, bool),
        reference: Option<Arc<Reference>>,
    ) -> Self {
        if view.fractal.formula.is_typed() {
            return Self::Typed(Box::new(TypedRoute::new(view, axes, limit, wanted_channels)));
        }
        Self::Lines(Box::new(Route::new(view, axes, limit, wanted_channels, reference).with_multipliers(multipliers)))
    }

    /// See [`Batch::prepare`].
    pub fn prepare(&self, batch: &mut Batch) -> bool {
        match self {
            Self::Lines(route) => batch.prepare(route),
            Self::Typed(_) => true,
        }
    }

    /// See [`Batch::advance`].
    pub fn advance(
        &self,
        simd_level: SimdLevel,
        batch: &mut Batch,
        lattice: &Lattice,
        results: (&mut [Sample], &mut Channels),
        fuel: &mut Fuel,
    ) -> bool {
        match self {
            Self::Lines(route) => batch.advance(simd_level, route, lattice, results, fuel),
            Self::Typed(route) => batch.advance_typed(simd_level, route, lattice, results, fuel),
        }
    }
}
