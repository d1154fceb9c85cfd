//! The texture, the lighting and the filaments.

use deepbrot_renderer::{Lighting, Look, Pattern};
use egui::accesskit::Role;
use egui::{Color32, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::picker;
use crate::library::look_fields::PATTERNS;
use crate::ui::panels::controls::{choice, optional};
use crate::ui::panels::numbers::slider;
use crate::ui::theme;

const DIAL_RADIUS: f32 = 44.0;

pub fn show_texture(ui: &mut Ui, look: &mut Look) {
    let mut pattern = look.texture.map(|texture| texture.pattern);
    choice(ui, &mut pattern, [("None", None)].into_iter().chain(PATTERNS.map(|(name, it)| (name, Some(it)))));
    look.texture = pattern.map(|_| look.texture.unwrap_or_default());
    if let Some((texture, pattern)) = look.texture.as_mut().zip(pattern) {
        texture.pattern = pattern;
        let detail = slider(ui, &mut texture.detail, 1..=12, "Detail");
        ui.add_enabled(pattern != Pattern::Triangles, detail);
        let memory = slider(ui, &mut texture.memory, 1.0..=64.0, "Orbit steps").logarithmic(true).max_decimals(1);
        ui.add_enabled(pattern.has_memory(), memory).on_hover_text("The steps of each orbit that it looks back over");
        ui.add(slider(ui, &mut texture.shade, -1.0..=1.0, "Shade"));
        ui.add(slider(ui, &mut texture.shift, -1.0..=1.0, "Colour shift"));
    }
    ui.separator();
    if let Some(filaments) = optional(ui, &mut look.filaments, "Draw the filaments") {
        ui.add(slider(ui, &mut filaments.width, 0.1..=20.0, "Line width").logarithmic(true).suffix(" px"));
        ui.add(slider(ui, &mut filaments.tone, 0.0..=1.0, "Black to white"));
    }
}

pub fn show_light(ui: &mut Ui, look: &mut Look) {
    if let Some(lighting) = optional(ui, &mut look.lighting, "Light the true surface") {
        ui.vertical_centered(|ui| show_dial(ui, lighting));
        ui.add(slider(ui, &mut lighting.direction, 0.0..=360.0, "Direction").suffix("°"));
        ui.add(slider(ui, &mut lighting.elevation, 0.0..=90.0, "Elevation").suffix("°"));
        ui.add(slider(ui, &mut lighting.strength, 0.0..=1.0, "Strength"));
        ui.add(slider(ui, &mut lighting.reach, 0.002..=1.0, "Slope width").logarithmic(true))
            .on_hover_text("How far from the set the surface stays steep");
        ui.add(slider(ui, &mut lighting.gloss, 0.0..=1.0, "Highlights"));
        ui.collapsing("Colour of the light", |ui| picker::show(ui, &mut lighting.light));
        ui.collapsing("Colour of the shade", |ui| picker::show(ui, &mut lighting.shadow));
    }
    ui.separator();
    ui.add(slider(ui, &mut look.relief, 0.0..=1.0, "Relief"));
    ui.label(theme::quiet("Relief takes no time, but turns to grain in dense places."));
}

/// The sky from above, in which the light is dragged.
fn show_dial(ui: &mut Ui, lighting: &mut Lighting) {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(2.0 * DIAL_RADIUS + 14.0), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Position of the light"));
    if let Some(pointer) = response.interact_pointer_pos() {
        let way = (pointer - rect.center()) / DIAL_RADIUS;
        lighting.direction = f64::from(-way.angle().to_degrees()).round().rem_euclid(360.0);
        lighting.elevation = f64::from(90.0 * (1.0 - way.length().min(1.0))).round();
    }
    let (north, east) = (lighting.direction as f32).to_radians().sin_cos();
    let light = rect.center() + vec2(east, -north) * DIAL_RADIUS * (1.0 - lighting.elevation as f32 / 90.0);
    ui.painter().circle(rect.center(), DIAL_RADIUS, Color32::from_white_alpha(10), Stroke::new(1.0, theme::QUIET));
    ui.painter().line_segment([rect.center(), light], Stroke::new(1.0, theme::QUIET));
    ui.painter().circle_filled(light, 7.0, theme::ACCENT);
}
