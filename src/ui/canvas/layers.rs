//! The stages of recent frames, each drawn where it belongs, the finest on top.

use std::sync::Arc;

use deepbrot_renderer::{Painted, Request, Size, View};
use egui::{ColorImage, Context, Painter, TextureOptions};

use super::image::{transparent, upload};
use super::layer::{Layer, SLACK};
use crate::library::are_akin;
use crate::ui::screen::Screen;

/// Besides the ground and the present frame, the layers are at most this many, with the pixels of this many screens.
const MOST_LAYERS: usize = 8;
const MOST_SCREENS: f64 = 2.5;

#[derive(Default)]
pub struct Layers {
    /// Oldest first, and all of one set.
    layers: Vec<Layer>,
    /// The last view that they had something to show of. It stays on screen until the next one has.
    shown: View,
    /// A transparent image for each stage of the latest size, from which its textures start.
    blanks: Vec<Arc<ColorImage>>,
}

fn stage_sides(size: Size, stride: u32) -> [usize; 2] {
    [size.width(), size.height()].map(|side| side.div_ceil(stride) as usize)
}

impl Layers {
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    pub fn views(&self) -> impl Iterator<Item = &View> {
        self.layers.iter().map(|layer| &layer.view)
    }

    pub fn show_other_set_than(&self, view: &View) -> bool {
        self.views().any(|shown| !shown.shows_same_set(view))
    }

    /// What is painted from now on belongs to another frame.
    pub fn begin_frame(&mut self) {
        self.layers.retain(|layer| layer.appears < f64::INFINITY);
        for layer in &mut self.layers {
            layer.is_current = false;
        }
    }

    /// Drops earlier frames, if the present one has something to show instead.
    pub fn forget_earlier(&mut self) {
        if self.layers.iter().any(|layer| layer.is_current && layer.is_whole) {
            self.layers.retain(|layer| layer.is_current);
        }
    }

    /// Uploads parts of the present frame, whose finest stage that is now whole has the stride `whole`.
    /// With `fades_in`, a stage after the first stays hidden until it is whole. The layers of another set all go.
    pub fn put(
        &mut self,
        ctx: &Context,
        request: &Request,
        parts: impl Iterator<Item = Painted>,
        whole: Option<u32>,
        fades_in: bool,
    ) {
        if self.show_other_set_than(&request.view) {
            self.layers.clear();
            self.shown = request.view.clone();
        }
        let is_hidden = |stride: u32| whole.is_some_and(|whole| stride > whole);
        // A stage that is hidden already is not worth a texture. Of a frame that fades in, something must show at once.
        let has_ground = self.layers.iter().any(|layer| layer.is_current);
        for part in parts.filter(|part| !is_hidden(part.patch.stride) || (fades_in && !has_ground)) {
            let stride = part.patch.stride;
            let found = self.layers.iter().position(|layer| layer.is_current && layer.stride == stride);
            let index = found.unwrap_or_else(|| self.add(ctx, request, stride, fades_in));
            upload(&mut self.layers[index].texture, part);
        }
        let now = ctx.input(|input| input.time);
        for layer in self.layers.iter_mut().filter(|layer| layer.is_current) {
            layer.is_whole |= whole.is_some_and(|whole| layer.stride >= whole);
            if !fades_in || layer.is_whole {
                layer.appears = layer.appears.min(now);
            }
        }
    }

    /// Returns the new layer's place.
    fn add(&mut self, ctx: &Context, request: &Request, stride: u32, fades_in: bool) -> usize {
        let (size, is_first) = (request.size, !self.layers.iter().any(|layer| layer.is_current));
        let sides = stage_sides(size, stride);
        let kept = self.blanks.extract_if(.., |blank| blank.size == sides).next();
        let blank = kept.unwrap_or_else(|| Arc::new(transparent(sides)));
        self.blanks.retain(|other| (0..u16::BITS).any(|power| other.size == stage_sides(size, 1 << power)));
        self.blanks.push(blank.clone());
        self.layers.push(Layer {
            view: request.view.clone(),
            size,
            stride,
            texture: ctx.load_texture("stage", egui::ImageData::Color(blank), TextureOptions::LINEAR),
            is_current: true,
            is_whole: false,
            appears: if fades_in && !is_first { f64::INFINITY } else { f64::NEG_INFINITY },
        });
        self.layers.len() - 1
    }

    /// Draws them, and returns the screen pixels between the points of the best one that covers the view.
    pub fn draw(&mut self, painter: &Painter, screen: Screen, view: &View) -> f64 {
        let (size, now) = (screen.size, painter.ctx().input(|input| input.time));
        let stands_in = |layer: &Layer| layer.is_whole && are_akin(&layer.view, view);
        if self.layers.iter().any(|layer| stands_in(layer) && layer.is_in_sight(view, size)) {
            self.shown = view.clone();
        }
        self.drop_hidden(size, now);
        let stack = self.stack(size, now);
        if let Some((ground, others)) = stack.split_first() {
            self.layers[*ground].draw_as_ground(painter, screen, &self.shown);
            // Translucent layers would add up where they overlap.
            for &index in others.iter().filter(|_| painter.opacity() >= 1.0) {
                self.layers[index].draw_in_place(painter, screen, &self.shown, now);
            }
        }
        if self.layers.iter().any(|layer| layer.is_fading_in(now)) {
            painter.ctx().request_repaint();
        }
        let covering = self.layers.iter().filter(|layer| stands_in(layer) && layer.covers(view, size));
        covering.map(|layer| layer.blur(view, size)).fold(f64::INFINITY, f64::min)
    }

    /// The places of the layers that show, from the ground up.
    ///
    /// Finer ones lie on coarser ones. The ground is the finest solid layer that covers the screen, and what lies under
    /// it is left out. Where none covers it, the coarsest solid layer is the ground.
    fn stack(&self, size: Size, now: f64) -> Vec<usize> {
        let view = &self.shown;
        let mut stack: Vec<(usize, &Layer)> =
            self.layers.iter().enumerate().filter(|(_, layer)| layer.is_in_sight(view, size)).collect();
        // The sort is stable, so among layers as fine as the screen the newest is on top.
        let coarseness = |layer: &Layer| layer.blur(view, size).max(1.0 + SLACK);
        stack.sort_by(|(_, one), (_, other)| coarseness(other).total_cmp(&coarseness(one)));
        if let Some(ground) = stack.iter().rposition(|(_, layer)| layer.is_solid(now) && layer.covers(view, size)) {
            stack.drain(..ground);
        } else if let Some(ground) = stack.iter().position(|(_, layer)| layer.is_solid(now)) {
            let ground = stack.remove(ground);
            stack.insert(0, ground);
        }
        stack.into_iter().map(|(index, _)| index).collect()
    }

    /// Drops the layers that do not show, and the oldest ones beyond the budget.
    /// The present frame keeps its stages until a finer one has replaced them, since the view may be on its way there.
    fn drop_hidden(&mut self, size: Size, now: f64) {
        let stack = self.stack(size, now);
        let finest_solid =
            self.layers.iter().filter(|layer| layer.is_current && layer.is_solid(now)).map(|layer| layer.stride).min();
        let (mut count, mut screens) = (0, 0.0);
        let is_kept = |(index, layer): &(usize, Layer)| {
            if layer.is_current {
                return finest_solid.is_none_or(|finest| layer.stride <= finest);
            }
            if !stack.contains(index) {
                return false;
            }
            count += 1;
            screens += f64::from(layer.stride).powi(-2);
            let is_ground = stack.first() == Some(index);
            is_ground || (count <= MOST_LAYERS && screens <= MOST_SCREENS)
        };
        let newest_first = std::mem::take(&mut self.layers).into_iter().enumerate().rev();
        self.layers = newest_first.filter(is_kept).map(|(_, layer)| layer).collect();
        self.layers.reverse();
    }
}
