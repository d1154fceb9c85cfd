//! Pictures of palettes, and the editor of their colours.

use deepbrot_renderer::Palette;
use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Mesh, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use super::picker;
use crate::ui::action::{Action, Actions, Command};
use crate::ui::theme;

const STEPS: u32 = 48;
/// A longer palette has to be simplified before it can be edited.
const MOST_EDITED: usize = 32;

fn paint(ui: &Ui, rect: Rect, palette: &Palette) {
    let mut mesh = Mesh::default();
    for (step, [red, green, blue]) in (0..).zip(palette.sample(STEPS as usize, 0.0)) {
        let x = rect.left() + rect.width() * step as f32 / (STEPS - 1) as f32;
        [rect.top(), rect.bottom()]
            .into_iter()
            .for_each(|y| mesh.colored_vertex(pos2(x, y), Color32::from_rgb(red, green, blue)));
        if step > 0 {
            mesh.indices.extend([0, 1, 2, 1, 2, 3].map(|corner| 2 * (step - 1) + corner));
        }
    }
    ui.painter().add(mesh);
}

pub fn swatch(ui: &mut Ui, palette: &Palette, name: &str, width: f32, is_chosen: bool) -> Response {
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

pub fn edit(ui: &mut Ui, palette: &mut Palette, actions: &Actions) {
    let rect = ui.allocate_space(vec2(ui.available_width(), 18.0)).1;
    paint(ui, rect, palette);
    let mut colors = palette.colors().to_vec();
    if colors.len() > MOST_EDITED {
        if ui.button(format!("Reduce its {} colours to {MOST_EDITED}", colors.len())).clicked() {
            colors = palette.sample(MOST_EDITED, 0.0);
        }
    } else {
        edit_colors(ui, &mut colors);
    }
    ui.horizontal_wrapped(|ui| {
        if ui.button("Reverse").clicked() {
            colors.reverse();
        }
        if ui.button("Copy as text").clicked() {
            actions.send(Action::Copy { text: palette.to_string(), name: "Gradient" });
        }
        if ui.button("Open…").clicked() {
            actions.send(Command::OpenFile);
        }
    });
    ui.label(theme::quiet("Paste hex colours, or open a .map, .ggr, .ugr or .kfp file."));
    if let Ok(edited) = Palette::new(colors, palette.blend()) {
        *palette = edited;
    }
}

fn edit_colors(ui: &mut Ui, colors: &mut Vec<[u8; 3]>) {
    let id = ui.scope_id().with("chosen colour");
    let mut chosen = ui.data(|data| data.get_temp(id)).unwrap_or(0usize).min(colors.len() - 1);
    ui.horizontal_wrapped(|ui| {
        for (index, &[red, green, blue]) in colors.iter().enumerate() {
            let (rect, well) = ui.allocate_exact_size(vec2(26.0, 26.0), Sense::click());
            well.widget_info(|| {
                WidgetInfo::selected(Role::RadioButton, true, index == chosen, format!("Colour {}", index + 1))
            });
            if well.clicked() {
                chosen = index;
            }
            let edge = if index == chosen || well.has_focus() { theme::ACCENT } else { Color32::from_white_alpha(30) };
            ui.painter().rect(
                rect,
                5,
                Color32::from_rgb(red, green, blue),
                Stroke::new(1.5, edge),
                StrokeKind::Outside,
            );
        }
    });
    picker::show(ui, &mut colors[chosen]);
    ui.horizontal_wrapped(|ui| {
        let next = (chosen + 1) % colors.len();
        if ui.add_enabled(colors.len() < MOST_EDITED, egui::Button::new("Add")).clicked() {
            colors.insert(chosen + 1, [0, 1, 2].map(|part| colors[chosen][part].midpoint(colors[next][part])));
            chosen += 1;
        } else if ui.add_enabled(colors.len() > 2, egui::Button::new("Remove")).clicked() {
            colors.remove(chosen);
        } else if ui.button("Move right").clicked() {
            colors.swap(chosen, next);
            chosen = next;
        }
    });
    ui.data_mut(|data| data.insert_temp(id, chosen));
}
