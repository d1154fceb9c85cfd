//! Paints patches of a frame.

use std::sync::Arc;

use super::brush::{Brush, Scratch};
use super::{Canvas, Fit, Look};
use crate::{Frame, Patch, SimdLevel};

/// A look and a fit, ready to colour samples.
#[derive(Clone)]
pub struct Painter {
    look: Look,
    fit: Fit,
    brush: Arc<Brush>,
}

impl Painter {
    /// `fit` is used unless the look has a locked one.
    pub fn new(look: &Look, fit: Fit) -> Self {
        let fit = look.fit.clone().unwrap_or(fit);
        Self { brush: Arc::new(Brush::new(look, &fit, None)), fit, look: look.clone() }
    }

    /// Like [`Self::new`], but keeps the colour tables if it can. Returns whether anything changed.
    pub fn update(&mut self, look: &Look, fit: Fit) -> bool {
        let fit = look.fit.clone().unwrap_or(fit);
        if *look == self.look && fit == self.fit {
            return false;
        }
        *self =
            Self { brush: Arc::new(Brush::new(look, &fit, Some((&self.look, &self.brush)))), fit, look: look.clone() };
        true
    }

    /// The fit in use.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    pub(crate) fn brush(&self) -> &Arc<Brush> {
        &self.brush
    }

    /// The patch's points, row by row, as sRGB with alpha. Points not computed yet are transparent.
    /// A point's shading depends on its four neighbours, so paint it again once they are known.
    ///
    /// # Panics
    /// If the patch is not within the frame, or belongs to no stage of it.
    pub fn paint(&self, frame: &Frame, patch: &Patch) -> Vec<[u8; 4]> {
        let (area, mut scratch) = (frame.checked_area(patch), Scratch::default());
        let (mut canvas, height) = (Canvas::Bytes(vec![0; area.len()]), frame.request().place_height());
        for part in Brush::parts(area) {
            let excerpt = frame.excerpt_to_paint(patch.stride, &[part]);
            self.brush.paint(SimdLevel::best(), &excerpt, (part, height), &mut scratch, (&mut canvas, area));
        }
        canvas.into_bytes().into_iter().map(u32::to_le_bytes).collect()
    }
}
