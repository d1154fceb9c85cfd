//! Small pictures of the bookmarks and formulas that are in sight, rendered one after another.

use std::num::NonZero;

use deepbrot_renderer::{Colouring, Size};
use egui::{Color32, Context, Image, Rect, TextureHandle, TextureOptions, Ui};

use crate::library::Bookmark;
use crate::platform::Engine;
use crate::ui::canvas::image::{transparent, upload};

const PIXELS: [u32; 2] = [144, 90];
/// The most pixels to a point in a fine one.
const FINEST: f32 = 3.0;
const MOST_KEPT: usize = 120;

/// A place without its name, and the pixels of its picture.
type Subject = (Bookmark, [u32; 2]);

#[derive(Default)]
pub struct Thumbnails {
    /// Started for the first one.
    engine: Option<Engine>,
    /// The most recently shown last. A place that cannot be rendered has no texture.
    kept: Vec<(Subject, Option<TextureHandle>)>,
    /// In sight in this frame, and not kept.
    wanted: Vec<Subject>,
    rendering: Option<Subject>,
}

impl Thumbnails {
    pub fn paint(&mut self, ui: &Ui, rect: Rect, bookmark: &Bookmark) {
        self.paint_with(ui, rect, bookmark, PIXELS);
    }

    /// With more pixels than the screen has, which smooths it. For a place that is quick to render.
    pub fn paint_finely(&mut self, ui: &Ui, rect: Rect, bookmark: &Bookmark) {
        let pixels = rect.size() * (2.0 * ui.ctx().pixels_per_point()).min(FINEST);
        self.paint_with(ui, rect, bookmark, [pixels.x as u32, pixels.y as u32]);
    }

    pub fn paint_blank(ui: &Ui, rect: Rect) {
        ui.painter().rect_filled(rect, 6, Color32::from_white_alpha(10));
    }

    fn paint_with(&mut self, ui: &Ui, rect: Rect, bookmark: &Bookmark, pixels: [u32; 2]) {
        Self::paint_blank(ui, rect);
        if !ui.is_rect_visible(rect) {
            return;
        }
        let place = (Bookmark { name: String::new(), note: String::new(), ..bookmark.clone() }, pixels);
        let Some(index) = self.kept.iter().position(|(known, _)| *known == place) else {
            return self.wanted.push(place);
        };
        if let Some(texture) = &self.kept[index].1 {
            Image::new(texture).corner_radius(6).paint_at(ui, rect);
        }
        self.kept[index..].rotate_left(1);
    }

    /// Call it after the frame's last [`Self::paint`].
    pub fn advance(&mut self, ctx: &Context) {
        let wanted = std::mem::take(&mut self.wanted);
        if let Some(engine) = &self.engine {
            if self.rendering.take_if(|place| !wanted.contains(place)).is_some() {
                engine.with(|scheduler| scheduler.stop());
            }
            if let Some(place) = self.rendering.take_if(|_| engine.with(|scheduler| scheduler.progress().idle)) {
                let texture = Self::texture(ctx, engine, place.1);
                return self.keep(ctx, place, texture);
            }
        }
        if let Some(place) = wanted.into_iter().next().filter(|_| self.rendering.is_none()) {
            match self.start(ctx, &place) {
                Ok(()) => self.rendering = Some(place),
                Err(_) => self.keep(ctx, place, None),
            }
        }
    }

    fn start(&mut self, ctx: &Context, (place, [width, height]): &Subject) -> anyhow::Result<()> {
        let request = place.place()?.request(Size::new(*width, *height)?);
        let ctx = ctx.clone();
        let engine =
            self.engine.take().map_or_else(|| Engine::new(NonZero::new(1), move || ctx.request_repaint()), Ok)?;
        self.engine.insert(engine).order(|scheduler| {
            scheduler.start(request);
            scheduler.paint(Colouring::new(place.look.clone()));
        });
        Ok(())
    }

    fn texture(ctx: &Context, engine: &Engine, pixels: [u32; 2]) -> Option<TextureHandle> {
        let painted = Some(engine.with(|scheduler| scheduler.take_painted())).filter(|painted| !painted.is_empty())?;
        let mut texture =
            ctx.load_texture("thumbnail", transparent(pixels.map(|side| side as usize)), TextureOptions::LINEAR);
        for painted in painted.into_iter().filter(|painted| painted.patch.stride == 1) {
            upload(&mut texture, painted);
        }
        Some(texture)
    }

    fn keep(&mut self, ctx: &Context, place: Subject, texture: Option<TextureHandle>) {
        self.kept.push((place, texture));
        self.kept.drain(..self.kept.len().saturating_sub(MOST_KEPT));
        ctx.request_repaint();
    }
}
