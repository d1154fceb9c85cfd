//! Small pictures of the bookmarks that are in sight, rendered one after another.

use std::num::NonZero;

use deepbrot_renderer::{Fit, Painter, Patch, Size};
use egui::{Color32, Context, Image, Rect, TextureHandle, TextureOptions, Ui};

use crate::library::Bookmark;
use crate::platform::Engine;
use crate::ui::canvas::image_of;

const PIXELS: [u32; 2] = [144, 90];
const MOST_KEPT: usize = 120;

#[derive(Default)]
pub struct Thumbnails {
    /// Started for the first one.
    engine: Option<Engine>,
    /// The most recently shown last. A place that cannot be rendered has no texture.
    kept: Vec<(Bookmark, Option<TextureHandle>)>,
    /// In sight in this frame, and not kept.
    wanted: Vec<Bookmark>,
    rendering: Option<Bookmark>,
}

impl Thumbnails {
    pub fn paint(&mut self, ui: &Ui, rect: Rect, bookmark: &Bookmark) {
        ui.painter().rect_filled(rect, 6, Color32::from_white_alpha(10));
        if !ui.is_rect_visible(rect) {
            return;
        }
        let place = Bookmark { name: String::new(), note: String::new(), ..bookmark.clone() };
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
            if let Some(place) = self.rendering.take_if(|_| engine.with(|scheduler| scheduler.progress().finished)) {
                let texture = Self::texture(ctx, engine, &place);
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

    fn start(&mut self, ctx: &Context, place: &Bookmark) -> anyhow::Result<()> {
        let request = place.place()?.request(Size::new(PIXELS[0], PIXELS[1])?);
        let ctx = ctx.clone();
        let engine =
            self.engine.take().map_or_else(|| Engine::new(NonZero::new(1), move || ctx.request_repaint()), Ok)?;
        self.engine.insert(engine).start(request);
        Ok(())
    }

    fn texture(ctx: &Context, engine: &Engine, place: &Bookmark) -> Option<TextureHandle> {
        let whole = Patch::within(1, 0..PIXELS[0], 0..PIXELS[1]);
        let pixels = engine.with(|scheduler| {
            let frame = scheduler.frame()?;
            Some(Painter::new(&place.look, Fit::of(frame, place.look.shading)).paint(frame, &whole))
        })?;
        Some(ctx.load_texture("thumbnail", image_of(&whole, pixels), TextureOptions::LINEAR))
    }

    fn keep(&mut self, ctx: &Context, place: Bookmark, texture: Option<TextureHandle>) {
        self.kept.push((place, texture));
        self.kept.drain(..self.kept.len().saturating_sub(MOST_KEPT));
        ctx.request_repaint();
    }
}
