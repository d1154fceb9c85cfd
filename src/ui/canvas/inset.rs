//! The Julia set of the point under the pointer, and on request that point's orbit.

use std::time::Duration;

use deepbrot_renderer::{Fit, Frame, Look, Painter, Patch, PointOrbit, PointTrace, Size, View};
use egui::{
    Align2, Color32, ColorImage, Context, Image, Rect, Shape, Stroke, TextureHandle, TextureOptions, Ui, Vec2, vec2,
};
use web_time::Instant;

use super::image::sides;
use crate::library::number;
use crate::ui::theme;

const POINTS: Vec2 = vec2(220.0, 165.0);
/// It is computed between two frames of the interface, so its pixels are few.
const MOST_SCALE: f32 = 1.5;
const TRACE_BUDGET: Duration = Duration::from_millis(2);

enum Orbit {
    Tracing(Box<PointTrace>),
    Known(PointOrbit),
}

struct Shown {
    view: View,
    at: [f64; 2],
    look: Look,
    /// The part of the plane in the texture.
    plane: View,
    texture: TextureHandle,
    /// With the limit that it is followed to.
    orbit: Option<(u64, Orbit)>,
}

#[derive(Default)]
pub struct Inset {
    wants_orbit: bool,
    shown: Option<Shown>,
}

impl Shown {
    fn new(ctx: &Context, view: &View, at: [f64; 2], look: &Look) -> Option<Self> {
        let pixels = POINTS * ctx.pixels_per_point().min(MOST_SCALE);
        let size = Size::new(pixels.x as u32, pixels.y as u32).ok()?;
        let (frame, whole) = (Frame::julia(view, at, size), Patch::within(1, 0..size.width(), 0..size.height()));
        let mut own_look = look.clone();
        own_look.fit = None;
        own_look.interior = false;
        own_look.density = 1.0;
        let pixels = Painter::new(&own_look, Fit::of(&frame, look.shading)).paint(&frame, &whole);
        let image = ColorImage::from_rgba_premultiplied(sides(&whole), pixels.as_flattened());
        let (plane, texture) = (frame.request().view.clone(), ctx.load_texture("julia", image, TextureOptions::LINEAR));
        Some(Self { view: view.clone(), at, look: look.clone(), plane, texture, orbit: None })
    }

    fn show_orbit(&mut self, ui: &mut Ui, rect: Rect, limit: u64) {
        self.orbit.take_if(|(followed_to, _)| *followed_to != limit);
        let begin = || (limit, Orbit::Tracing(Box::new(PointTrace::new(&self.view, self.at, limit))));
        let (_, orbit) = self.orbit.get_or_insert_with(begin);
        let deadline = Instant::now() + TRACE_BUDGET;
        while let Orbit::Tracing(trace) = orbit {
            if let Some(known) = trace.advance() {
                *orbit = Orbit::Known(known);
            } else if Instant::now() > deadline {
                ui.label(theme::quiet("Following the orbit…"));
                return ui.ctx().request_repaint();
            }
        }
        let Orbit::Known(orbit) = orbit else { return };
        let scale = rect.height() * self.plane.log2_zoom().exp2() as f32 / 4.0;
        let place = |point: &[f64; 2]| {
            rect.center() + vec2(point[0] as f32, -point[1] as f32).clamp(Vec2::splat(-9.0), Vec2::splat(9.0)) * scale
        };
        let (painter, points) = (ui.painter_at(rect), orbit.points.iter().map(place).collect::<Vec<_>>());
        painter.extend(
            points
                .windows(2)
                .take(200)
                .map(|ends| Shape::line_segment([ends[0], ends[1]], Stroke::new(1.0, Color32::from_white_alpha(90)))),
        );
        painter
            .extend(points.into_iter().map(|point| Shape::circle_filled(point, 1.6, Color32::from_rgb(255, 80, 110))));
        let near = number::grouped(orbit.closest_step);
        ui.label(theme::quiet(match (orbit.count, orbit.period) {
            (Some(count), _) => format!("Escapes at {count:.2}, near period {near}"),
            (None, Some(period)) => format!("Inside, period {}", number::grouped(period)),
            (None, None) => format!("Not escaped by {}, near period {near}", number::grouped(limit)),
        }));
    }
}

impl Inset {
    /// Returns whether the orbit is now wanted.
    pub fn toggle_orbit(&mut self, is_open: bool) -> bool {
        self.wants_orbit = !(self.wants_orbit && is_open);
        self.wants_orbit
    }

    #[cfg(target_arch = "wasm32")]
    pub fn forget_texture(&mut self) {
        self.shown = None;
    }

    pub fn show(&mut self, ctx: &Context, view: &View, at: [f64; 2], look: &Look, limit: u64) {
        if !self.shown.as_ref().is_some_and(|shown| (&shown.view, shown.at, &shown.look) == (view, at, look)) {
            self.shown = Shown::new(ctx, view, at, look);
        }
        let Some(shown) = &mut self.shown else { return };
        let bottom = if ctx.content_rect().width() < 860.0 { theme::BAR } else { theme::MARGIN };
        theme::floating("julia", Align2::LEFT_BOTTOM, vec2(theme::MARGIN, bottom)).show(ctx, |ui| {
            theme::glass(6).show(ui, |ui| {
                ui.set_width(POINTS.x);
                let image = Image::new((shown.texture.id(), POINTS))
                    .corner_radius(7)
                    .alt_text("Julia set of the point under the pointer");
                let rect = ui.add(image).rect;
                ui.checkbox(&mut self.wants_orbit, "Orbit, count and period");
                if self.wants_orbit {
                    shown.show_orbit(ui, rect, limit);
                }
            });
        });
    }
}
