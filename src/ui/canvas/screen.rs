//! Converts between egui's points and the renderer's screen positions.

use deepbrot_renderer::Size;
use egui::{Context, Pos2, Rect, Vec2, vec2};

#[derive(Clone, Copy)]
pub struct Screen {
    pub rect: Rect,
    /// In physical pixels, unless that is more than the GPU allows.
    pub size: Size,
}

impl Screen {
    /// `None` for an empty window.
    pub fn of(ctx: &Context) -> Option<Self> {
        let rect = ctx.viewport_rect();
        let most = ctx.input(|input| input.max_texture_side) as f32;
        let pixels = (rect.size() * ctx.pixels_per_point().min(most / rect.size().max_elem())).round();
        Some(Self { rect, size: Size::new(pixels.x as u32, pixels.y as u32).ok()? })
    }

    pub fn aspect(self) -> f64 {
        self.size.aspect()
    }

    pub fn distance(self, points: Vec2) -> [f64; 2] {
        [points.x, -points.y].map(|part| f64::from(part) / f64::from(self.rect.height()))
    }

    pub fn position(self, point: Pos2) -> [f64; 2] {
        self.distance(point - self.rect.center())
    }

    pub fn point(self, [right, up]: [f64; 2]) -> Pos2 {
        self.rect.center() + vec2((right / self.aspect()) as f32, -up as f32) * self.rect.size()
    }
}
