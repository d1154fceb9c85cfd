//! Pictures of palettes.

use deepbrot_renderer::Palette;
use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Mesh, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::ui::theme;

const POINTS_PER_STEP: f32 = 1.5;

pub fn paint(ui: &Ui, rect: Rect, palette: &Palette) {
    let (mut mesh, steps) = (Mesh::default(), (rect.width() / POINTS_PER_STEP).max(2.0) as u32);
    for (step, [red, green, blue]) in (0..).zip(palette.sample(steps as usize, 0.0)) {
        let x = rect.left() + rect.width() * step as f32 / (steps - 1) as f32;
        [rect.top(), rect.bottom()]
            .into_iter()
            .for_each(|y| mesh.colored_vertex(pos2(x, y), Color32::from_rgb(red, green, blue)));
        if step > 0 {
            mesh.indices.extend([0, 1, 2, 1, 2, 3].map(|corner| 2 * (step - 1) + corner));
        }
    }
    ui.painter().add(mesh);
}

fn swatch(ui: &mut Ui, palette: &Palette, name: &str, width: f32, is_chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 38.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, name));
    let strip = rect.shrink(2.0).with_max_y(rect.top() + 22.0);
    paint(ui, strip, palette);
    let color = if is_chosen { theme::ACCENT } else { theme::QUIET };
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(strip, 2, Stroke::new(1.5, color), StrokeKind::Outside);
    }
    ui.painter().text(rect.center_bottom(), Align2::CENTER_BOTTOM, name, FontId::proportional(11.0), color);
    response
}

/// The built-in palettes. Returns the one that was clicked.
pub fn show(ui: &mut Ui, chosen: &Palette) -> Option<Palette> {
    let width = ((ui.available_width() - 3.0 * ui.spacing().item_spacing.x) / 4.0).floor().max(1.0);
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for (name, palette) in Palette::built_in() {
            if swatch(ui, &palette, name, width, palette == *chosen).clicked() {
                clicked = Some(palette);
            }
        }
    });
    clicked
}
