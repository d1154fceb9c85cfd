//! Small pictures with titles, in rows, to choose from.

use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{Align, FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use crate::ui::theme;

const GAP: f32 = 6.0;
const WIDEST: f32 = 110.0;

/// Has each item shown, given the width of a tile.
pub fn rows<T>(ui: &mut Ui, columns: usize, items: &[T], mut show: impl FnMut(&mut Ui, &T, f32)) {
    let width = ((ui.available_width() + GAP) / columns as f32 - GAP).floor().clamp(1.0, WIDEST);
    for row in items.chunks(columns) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            row.iter().for_each(|item| show(ui, item, width));
        });
    }
}

/// Also returns the place for its picture.
pub fn show(ui: &mut Ui, size: Vec2, title: &str, is_chosen: bool) -> (Response, Rect) {
    let colour = if is_chosen { theme::ACCENT } else { theme::TEXT };
    let mut job = LayoutJob::simple(title.to_owned(), FontId::proportional(11.0), colour, size.x + GAP);
    job.halign = Align::Center;
    job.wrap.max_rows = 3;
    let label = ui.fonts_mut(|fonts| fonts.layout_job(job));
    let (rect, response) = ui.allocate_exact_size(size + vec2(0.0, 3.0 + label.size().y), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, title));
    let picture = Rect::from_min_size(rect.min, size);
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(picture, 8, Stroke::new(2.0, colour), StrokeKind::Inside);
    }
    ui.painter().galley(picture.center_bottom() + vec2(0.0, 3.0), label, colour);
    (response, picture.shrink(2.0))
}
