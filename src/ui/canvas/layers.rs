//! The stages of recent frames as textures, each drawn where it belongs, the finest on top.

use std::collections::HashSet;

use deepbrot_renderer::{Patch, Request, Size, View};
use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Context, Mesh, Painter, Pos2, TextureHandle, TextureOptions, pos2};

use crate::ui::screen::Screen;

const MOST_LAYERS: usize = 10;
/// A layer says nothing about a view that is this many doublings deeper, or wider.
const MOST_MAGNIFIED: f64 = 9.0;
const MOST_REDUCED: f64 = 5.0;
/// Seconds.
const FADE: f64 = 0.15;
/// The share of a side that may be missing from a layer that counts as covering the screen.
const SLACK: f64 = 0.002;
const CORNERS: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];

struct Layer {
    view: View,
    size: Size,
    stride: u32,
    texture: TextureHandle,
    /// What has been painted, kept while the layer belongs to the frame in progress.
    patches: Option<HashSet<Patch>>,
    /// Whether its stage has ended, though a last few tiles may be missing.
    has_ended: bool,
    is_opaque: bool,
    /// When it begins to show.
    appears: f64,
}

fn corner_pixels(size: Size) -> [[f64; 2]; 4] {
    CORNERS.map(|[x, y]| [x * f64::from(size.width()), y * f64::from(size.height())])
}

impl Layer {
    /// Screen pixels between its points.
    fn blur(&self, view: &View, size: Size) -> f64 {
        let scale = f64::from(size.height()) / f64::from(self.size.height());
        f64::from(self.stride) * scale * (view.log2_zoom() - self.view.log2_zoom()).exp2()
    }

    /// Its own pixels under the screen's corners.
    fn under_corners(&self, view: &View, size: Size) -> [[f64; 2]; 4] {
        corner_pixels(size).map(|corner| self.size.pixel(self.view.locate(view, size.position(corner))))
    }

    fn covers(&self, view: &View, size: Size) -> bool {
        let sides = corner_pixels(self.size)[3];
        let is_within =
            |pixel: &[f64; 2]| (0..2).all(|axis| (-SLACK..=1.0 + SLACK).contains(&(pixel[axis] / sides[axis])));
        self.under_corners(view, size).iter().all(is_within)
    }

    fn is_in_sight(&self, view: &View, size: Size) -> bool {
        let doublings = view.log2_zoom() - self.view.log2_zoom();
        let [right, up] = view.locate(&self.view, [0.0; 2]);
        let radius = |size: Size| size.aspect().hypot(1.0) / 2.0;
        (-MOST_REDUCED..MOST_MAGNIFIED).contains(&doublings)
            && right.hypot(up) < radius(size) + radius(self.size) * doublings.exp2()
    }

    fn opacity(&self, now: f64) -> f32 {
        ((now - self.appears) / FADE).clamp(0.0, 1.0) as f32
    }

    fn draw(&self, painter: &Painter, points: [Pos2; 4], pixels: [[f64; 2]; 4], opacity: f32) {
        // A stage's point sits on the centre of the first pixel of its block.
        let (stride, sides) = (f64::from(self.stride), self.texture.size());
        let along = |pixel: [f64; 2], axis: usize| (((pixel[axis] - 0.5) / stride + 0.5) / sides[axis] as f64) as f32;
        let color = Color32::WHITE.gamma_multiply(opacity);
        let mut mesh = Mesh::with_texture(self.texture.id());
        mesh.vertices.extend(points.into_iter().zip(pixels).map(|(pos, pixel)| Vertex {
            pos,
            uv: pos2(along(pixel, 0), along(pixel, 1)),
            color,
        }));
        mesh.indices = vec![0, 1, 2, 2, 1, 3];
        painter.add(mesh);
    }
}

#[derive(Default)]
pub struct Layers {
    /// Oldest first.
    layers: Vec<Layer>,
    /// The last view that they had something to show of. It stays on screen until the next one has.
    shown: View,
}

impl Layers {
    fn current(&mut self) -> impl Iterator<Item = &mut Layer> {
        self.layers.iter_mut().filter(|layer| layer.patches.is_some())
    }

    /// Later patches belong to another frame.
    pub fn begin_frame(&mut self) {
        self.layers.retain(|layer| layer.appears < f64::INFINITY);
        self.current().for_each(|layer| layer.patches = None);
    }

    /// Drops earlier frames, if the present one has something to show instead.
    pub fn forget_earlier(&mut self) {
        if self.current().next().is_some() {
            self.layers.retain(|layer| layer.patches.is_some());
        }
    }

    /// Makes room for a patch of the present frame. Its first must be its whole first stage.
    /// With `fades_in`, a later stage stays hidden until it ends.
    pub fn put(
        &mut self,
        ctx: &Context,
        request: &Request,
        patch: Patch,
        (corner, image): ([usize; 2], ColorImage),
        fades_in: bool,
    ) {
        let (stride, size) = (patch.stride, request.size);
        if !self.current().any(|layer| layer.stride == stride) {
            self.reveal(ctx.input(|input| input.time));
            let is_first = self.current().map(|layer| layer.has_ended = true).count() == 0;
            let sides = [size.width(), size.height()].map(|side| side.div_ceil(stride) as usize);
            self.layers.push(Layer {
                view: request.view.clone(),
                size,
                stride,
                texture: ctx.load_texture(
                    "stage",
                    ColorImage::filled(sides, Color32::TRANSPARENT),
                    TextureOptions::LINEAR,
                ),
                patches: Some(HashSet::new()),
                has_ended: is_first,
                is_opaque: is_first,
                appears: if fades_in && !is_first { f64::INFINITY } else { f64::NEG_INFINITY },
            });
        }
        if let Some(layer) = self.current().find(|layer| layer.stride == stride) {
            layer.patches.get_or_insert_default().insert(patch);
            layer.texture.set_partial(corner, image, TextureOptions::LINEAR);
        }
    }

    /// Fades in the stages that are still hidden.
    pub fn reveal(&mut self, now: f64) {
        self.current().for_each(|layer| layer.appears = layer.appears.min(now));
    }

    /// Every pixel of the present frame has been painted.
    pub fn complete(&mut self, now: f64) {
        self.reveal(now);
        for layer in self.current().filter(|layer| layer.stride == 1) {
            (layer.has_ended, layer.is_opaque) = (true, true);
        }
    }

    /// All that has been painted of the present frame.
    pub fn painted(&self) -> impl Iterator<Item = Patch> {
        self.layers.iter().flat_map(|layer| layer.patches.iter().flatten().cloned())
    }

    /// Draws them, and returns the screen pixels between the points of the best one that covers the view.
    pub fn draw(&mut self, painter: &Painter, screen: Screen, view: &View) -> f64 {
        let (size, now) = (screen.size, painter.ctx().input(|input| input.time));
        if self.layers.iter().any(|layer| layer.is_opaque && layer.is_in_sight(view, size)) {
            self.shown = view.clone();
        }
        let order = self.arrange(size, now);
        let window = corner_pixels(size).map(|corner| screen.point(size.position(corner)));
        for (rank, layer) in order.into_iter().map(|index| &self.layers[index]).enumerate() {
            if rank == 0 {
                // Its edges are smeared out to the window's, so nothing is ever blank.
                layer.draw(painter, window, layer.under_corners(&self.shown, size), 1.0);
            } else {
                let pixels = corner_pixels(layer.size);
                let points =
                    pixels.map(|corner| screen.point(self.shown.locate(&layer.view, layer.size.position(corner))));
                layer.draw(painter, points, pixels, layer.opacity(now));
            }
            if layer.appears.is_finite() && layer.opacity(now) < 1.0 {
                painter.ctx().request_repaint();
            }
        }
        let covering = self.layers.iter().filter(|layer| layer.has_ended && layer.covers(view, size));
        covering.map(|layer| layer.blur(view, size)).fold(f64::INFINITY, f64::min)
    }

    /// The layers that show, from the bottom up. Those that never will again are dropped.
    fn arrange(&mut self, size: Size, now: f64) -> Vec<usize> {
        let (layers, view) = (&self.layers, &self.shown);
        let mut order: Vec<usize> = (0..layers.len()).filter(|&index| layers[index].is_in_sight(view, size)).collect();
        // Among layers as fine as the screen, the newest wins.
        let coarseness = |index: &usize| layers[*index].blur(view, size).max(1.0 + SLACK);
        order.sort_by(|one, other| coarseness(other).total_cmp(&coarseness(one)));
        let is_solid = |index: &usize| layers[*index].is_opaque && layers[*index].opacity(now) >= 1.0;
        let hides_the_rest = order.iter().rposition(|index| is_solid(index) && layers[*index].covers(view, size));
        if let Some(rank) = hides_the_rest {
            order.drain(..rank);
        } else if let Some(rank) = order.iter().position(is_solid) {
            order[..=rank].rotate_right(1);
        }
        while order.len() > MOST_LAYERS {
            let oldest = (1..order.len()).min_by_key(|&rank| order[rank]).unwrap_or(1);
            order.remove(oldest);
        }
        // A frame in progress keeps its stages, since patches still arrive for them.
        let is_final = layers.iter().any(|layer| layer.patches.is_some() && layer.is_opaque && layer.stride == 1);
        let is_kept = |index: usize| {
            order.contains(&index) || (layers[index].patches.is_some() && (!is_final || layers[index].stride == 1))
        };
        let kept: Vec<usize> = (0..layers.len()).filter(|&index| is_kept(index)).collect();
        let mut indices = 0..;
        self.layers.retain(|_| indices.next().is_some_and(|index| kept.contains(&index)));
        order.iter().filter_map(|index| kept.binary_search(index).ok()).collect()
    }
}
