//! Pictures of palettes.

use deepbrot_renderer::Palette;
use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Mesh, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::ui::theme;

const POINTS_PER_STEP: f32 = 1.5;

/// Through two or more colours, from left to right.
pub fn strip(rect: Rect, colors: &[Color32]) -> Mesh {
    let mut mesh = Mesh::default();
    for (step, &color) in (0..).zip(colors) {
        let x = rect.left() + rect.width() * step as f32 / (colors.len() - 1) as f32;
        [rect.top(), rect.bottom()].into_iter().for_each(|y| mesh.colored_vertex(pos2(x, y), color));
        if step > 0 {
            mesh.indices.extend([0, 1, 2, 1, 2, 3].map(|corner| 2 * (step - 1) + corner));
        }
    }
    mesh
}

pub fn paint(ui: &Ui, rect: Rect, palette: &Palette) {
    let steps = palette.sample((rect.width() / POINTS_PER_STEP).max(2.0) as usize, 0.0);
    let colors: Vec<Color32> =
        steps.into_iter().map(|[red, green, blue]| Color32::from_rgb(red, green, blue)).collect();
    ui.painter().add(strip(rect, &colors));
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
