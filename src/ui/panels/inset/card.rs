//! Lays out the inset: the Julia set of the pointer or, within a Julia set, the plane of its c.

use egui::{Align, Align2, Context, Layout, Rect, Response, Sense, Ui, Vec2, vec2};

use super::julia::Preview;
use super::orbit::Orbit;
use super::plane::Plane;
use crate::ui::action::Command;
use crate::ui::icons::Icon;
use crate::ui::panels::Model;
use crate::ui::theme;

const PICTURE: Vec2 = vec2(224.0, 168.0);
/// On a phone, the controls stand beside the picture, which leaves the middle of the screen free.
const PHONE_PICTURE: Vec2 = vec2(160.0, 120.0);
const PHONE_CONTROLS: f32 = 160.0;
/// In a narrower window it sits above the toolbar.
const LEAST_WIDTH_BESIDE_TOOLBAR: f32 = 900.0;

/// Each picture is dropped, with its thread, once it is out of sight.
#[derive(Default)]
pub struct Inset {
    pub is_plane_hidden: bool,
    wants_orbit: bool,
    plane: Option<Plane>,
    preview: Option<Preview>,
    orbit: Orbit,
}

impl Inset {
    /// Returns whether the Julia set of the pointer must open for it.
    pub fn toggle_orbit(&mut self, is_in_julia: bool, is_preview_open: bool) -> bool {
        let is_open = if is_in_julia { !std::mem::take(&mut self.is_plane_hidden) } else { is_preview_open };
        self.wants_orbit = !(self.wants_orbit && is_open);
        self.wants_orbit && !is_in_julia
    }

    #[cfg(target_arch = "wasm32")]
    pub fn forget_textures(&mut self) {
        self.plane = None;
        self.preview = None;
    }

    /// Returns the room that it takes. While it `gives_room` to something else, it keeps what it has.
    pub fn show(&mut self, ctx: &Context, model: &Model, gives_room: bool) -> Option<Rect> {
        let is_in_julia = model.explorer.view().julia().is_some();
        let is_open = if is_in_julia { !self.is_plane_hidden } else { model.settings.julia };
        self.plane.take_if(|_| !is_open || !is_in_julia);
        self.preview.take_if(|_| !is_open || (is_in_julia && !self.wants_orbit));
        if !is_open || gives_room {
            return None;
        }
        let window = ctx.content_rect();
        let bottom = if window.width() < LEAST_WIDTH_BESIDE_TOOLBAR { theme::BAR } else { theme::MARGIN };
        let (size, width, layout) = match theme::is_small(ctx) {
            true => (PHONE_PICTURE, PHONE_CONTROLS, Layout::left_to_right(Align::Min)),
            false => (PICTURE, PICTURE.x, Layout::top_down(Align::Min)),
        };
        let contents = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing = vec2(6.0, 4.0);
            let pictures = ui.vertical(|ui| {
                let plane = is_in_julia.then(|| ui.allocate_response(size, Sense::click_and_drag()));
                let sense = if is_in_julia { Sense::hover() } else { Sense::click() };
                [plane, (!is_in_julia || self.wants_orbit).then(|| ui.allocate_response(size, sense))]
            });
            ui.vertical(|ui| {
                ui.set_width(width);
                ui.spacing_mut().item_spacing.x = 2.0;
                self.fill(ui, model, pictures.inner);
            });
        };
        let area = theme::floating("inset", Align2::LEFT_BOTTOM, vec2(theme::MARGIN, bottom));
        Some(area.show(ctx, |ui| theme::glass(6).show(ui, |ui| ui.with_layout(layout, contents))).response.rect)
    }

    /// Draws the pictures in the places that they were given, and their controls in `ui`.
    fn fill(&mut self, ui: &mut Ui, model: &Model, [plane, preview]: [Option<Response>; 2]) {
        if let Some(picture) = plane {
            self.plane.get_or_insert_default().show(ui, model, picture);
        }
        let shown = preview.and_then(|picture| self.preview.get_or_insert_default().show(ui, model, picture));
        if let Some((screen, whole)) = shown.filter(|_| self.wants_orbit) {
            self.orbit.show(ui, model, screen, &whole);
        }
        let orbit = |ui: &mut Ui| ui.checkbox(&mut self.wants_orbit, "Orbit and period");
        if egui::Sides::new().height(26.0).show(ui, orbit, |ui| Icon::Cross.small(ui, "Hide the inset")).1 {
            model.actions.send(Command::Julia);
        }
    }
}
