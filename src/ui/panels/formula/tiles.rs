//! Formulas as small pictures to choose from.

use deepbrot_renderer::{Formula, Iterations, View};
use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{Align, FontId, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use crate::library::{Bookmark, Place};
use crate::ui::action::Action;
use crate::ui::explore::sets;
use crate::ui::panels::Model;
use crate::ui::panels::thumbnails::Thumbnails;
use crate::ui::theme;

const COLUMNS: usize = 4;
const GAP: f32 = 6.0;
const LARGEST_SIDE: f32 = 110.0;
/// A whole set needs no more, and a folded one can be slow to prove its inside.
const LIMIT: u64 = 200;
/// Doublings. A home is made for a wide screen, and a tile is square.
const MARGIN: f64 = 0.25;
const MOST_HOMES: usize = 160;

#[derive(Default)]
pub struct Tiles {
    /// A home takes a moment to find, so each frame finds one at the most.
    homes: Vec<View>,
    last_found_in: Option<u64>,
}

impl Tiles {
    /// In rows, each under its title.
    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails, tiles: &[(&str, Formula)]) {
        let side = ((ui.available_width() + GAP) / COLUMNS as f32 - GAP).floor().clamp(1.0, LARGEST_SIDE);
        for row in tiles.chunks(COLUMNS) {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for (title, formula) in row {
                    let picture = show_tile(ui, model, side, title, formula);
                    self.paint(ui, model, thumbnails, picture, formula);
                }
            });
        }
    }

    /// The whole set, in the present colours.
    pub fn paint(&mut self, ui: &Ui, model: &Model, thumbnails: &mut Thumbnails, rect: Rect, formula: &Formula) {
        let Some(view) = self.home(ui, formula) else { return Thumbnails::paint_blank(ui, rect) };
        let place =
            Place { view, iterations: Iterations::fixed(LIMIT).unwrap_or_default(), look: model.portable_look() };
        thumbnails.paint_finely(ui, rect, &Bookmark::of(&place));
    }

    fn home(&mut self, ui: &Ui, formula: &Formula) -> Option<View> {
        let frame = ui.ctx().cumulative_frame_nr();
        let known = self.homes.iter().find(|home| home.formula() == formula).cloned();
        if known.is_none() && self.last_found_in.replace(frame) != Some(frame) {
            self.homes.drain(..self.homes.len().saturating_sub(MOST_HOMES));
            self.homes.push(sets::home_of(formula).zoomed(-MARGIN, [0.0; 2]));
            ui.ctx().request_repaint();
        }
        known
    }
}

/// Returns the place for its picture.
fn show_tile(ui: &mut Ui, model: &Model, side: f32, title: &str, formula: &Formula) -> Rect {
    let is_chosen = formula == model.explorer.view().formula();
    let colour = if is_chosen { theme::ACCENT } else { theme::TEXT };
    let mut job = LayoutJob::simple(title.to_owned(), FontId::proportional(11.0), colour, side + GAP);
    job.halign = Align::Center;
    let label = ui.fonts_mut(|fonts| fonts.layout_job(job));
    let (rect, response) = ui.allocate_exact_size(vec2(side, side + 3.0 + label.size().y), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, title));
    if response.clicked() {
        model.actions.send(Action::SetFormula(formula.clone()));
    }
    let picture = Rect::from_min_size(rect.min, Vec2::splat(side));
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(picture, 8, Stroke::new(2.0, colour), StrokeKind::Inside);
    }
    ui.painter().galley(picture.center_bottom() + vec2(0.0, 3.0), label, colour);
    picture.shrink(2.0)
}
