//! The user's bookmarks, and the built-in places below them.

use egui::accesskit::Role;
use egui::{Align, Color32, Label, Layout, Rect, ScrollArea, Sense, Stroke, TextEdit, Ui, UiBuilder, WidgetInfo, vec2};

use super::thumbnails::Thumbnails;
use super::{Model, controls};
use crate::library::{Bookmark, Change, built_in, number};
use crate::ui::action::{Action, Command};
use crate::ui::explore::sets;
use crate::ui::icons::Icon;
use crate::ui::theme;

const ROW_HEIGHT: f32 = 55.0;

#[derive(Default)]
pub struct BookmarksPanel {
    query: String,
    /// The row and the bookmark being renamed, and the name so far.
    renaming: Option<(usize, Bookmark, String)>,
}

/// What is dragged from one row to another.
struct Dragged(Bookmark);

fn set_title(bookmark: &Bookmark) -> Option<String> {
    sets::title(&bookmark.formula, bookmark.julia.is_some())
}

/// Its depth, and its set unless the name has that.
fn details(bookmark: &Bookmark) -> String {
    let depth = number::short_zoom(number::log2(&bookmark.zoom));
    match set_title(bookmark).filter(|title| !bookmark.name.contains(title)) {
        Some(title) => format!("{depth}  ·  {title}"),
        None => depth,
    }
}

impl BookmarksPanel {
    pub fn cancel_renaming(&mut self) {
        self.renaming = None;
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        let own = model.store.bookmarks();
        ui.horizontal_wrapped(|ui| {
            model.button(ui, Command::AddBookmark);
            if ui.button("Import…").clicked() {
                model.actions.send(Command::ImportFile);
            }
            if ui.add_enabled(!own.is_empty(), egui::Button::new("Export…")).clicked() {
                model.actions.send(Command::ExportBookmarks);
            }
        });
        if let Some(problem) = model.store.problem() {
            ui.label(theme::quiet(problem).color(theme::ALARM));
        } else if !own.is_empty() && model.store.storage().may_be_erased() {
            ui.label(theme::quiet("This browser may erase your bookmarks. Export them to keep them."));
        }
        let search = ui.add(
            TextEdit::singleline(&mut self.query)
                .hint_text("Search")
                .desired_width(f32::INFINITY)
                .margin(vec2(6.0, 4.0)),
        );
        controls::name(&search, "Search the bookmarks");

        let query = self.query.trim().to_lowercase();
        let matches = |bookmark: &Bookmark| {
            let has_query = |text: &String| text.to_lowercase().contains(&query);
            query.is_empty() || [&bookmark.name, &bookmark.note].into_iter().chain(&set_title(bookmark)).any(has_query)
        };
        let rows: Vec<(usize, &Bookmark)> =
            own.iter().chain(&*built_in::PLACES).enumerate().filter(|(_, bookmark)| matches(bookmark)).collect();
        if rows.is_empty() {
            ui.label(theme::quiet("No bookmark has that in its name, note or formula."));
        }
        ScrollArea::vertical().auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, in_sight| {
            for &(index, bookmark) in rows.get(in_sight).unwrap_or_default() {
                ui.push_id(index, |ui| {
                    self.show_row(ui, model, thumbnails, bookmark, (index < own.len()).then_some(index))
                });
            }
        });
    }

    /// Only the user's own have an `index`.
    fn show_row(
        &mut self,
        ui: &mut Ui,
        model: &Model,
        thumbnails: &mut Thumbnails,
        bookmark: &Bookmark,
        index: Option<usize>,
    ) {
        // A finger drags the list instead.
        let can_drag = index.is_some() && !ui.input(|input| input.has_touch_screen());
        let (rect, row) = ui.allocate_exact_size(
            vec2(ui.available_width(), ROW_HEIGHT),
            if can_drag { Sense::click_and_drag() } else { Sense::click() },
        );
        row.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Go to {}", bookmark.name)));
        if row.contains_pointer() || row.has_focus() {
            ui.painter().rect_filled(rect, 6, Color32::from_white_alpha(12));
        }
        if row.clicked() {
            model.actions.send(Action::Visit { place: Box::new(bookmark.clone()), fly: false });
        }
        if row.drag_started() {
            row.dnd_set_drag_payload(Dragged(bookmark.clone()));
        }
        if let Some(index) = index.filter(|_| row.dnd_hover_payload::<Dragged>().is_some()) {
            ui.painter().rect_stroke(rect, 6, Stroke::new(1.5, theme::ACCENT), egui::StrokeKind::Inside);
            if let Some(dragged) = row.dnd_release_payload::<Dragged>() {
                model.actions.send(Action::Bookmarks(Change::Move { bookmark: Box::new(dragged.0.clone()), index }));
            }
        }
        if !bookmark.note.is_empty() {
            row.on_hover_text(&bookmark.note);
        }
        let picture = Rect::from_min_size(rect.min, vec2(1.6 * ROW_HEIGHT, ROW_HEIGHT));
        thumbnails.paint(ui, picture, bookmark);

        let ui = &mut ui.new_child(
            UiBuilder::new()
                .max_rect(rect.with_min_x((picture.right() + 10.0).min(rect.right())).shrink2(vec2(0.0, 4.0))),
        );
        ui.spacing_mut().item_spacing = vec2(0.0, 2.0);
        self.show_name(ui, model, bookmark, index);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(index) = index {
                self.show_buttons(ui, model, bookmark, index);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(theme::quiet(details(bookmark))).truncate())
            });
        });
    }

    fn show_name(&mut self, ui: &mut Ui, model: &Model, bookmark: &Bookmark, index: Option<usize>) {
        let renaming = self.renaming.as_mut().filter(|(row, renamed, _)| Some(*row) == index && renamed == bookmark);
        let Some((.., name)) = renaming else {
            ui.add(Label::new(&bookmark.name).truncate());
            return;
        };
        let field = ui.add(TextEdit::singleline(name).hint_text(&bookmark.name));
        controls::name(&field, "New name");
        if !field.lost_focus() {
            return field.request_focus();
        }
        if !name.trim().is_empty() && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            let new = Bookmark { name: name.trim().to_owned(), ..bookmark.clone() };
            model
                .actions
                .send(Action::Bookmarks(Change::Replace { old: Box::new(bookmark.clone()), new: Box::new(new) }));
        }
        self.renaming = None;
    }

    fn show_buttons(&mut self, ui: &mut Ui, model: &Model, bookmark: &Bookmark, index: usize) {
        let change = |change: Change| model.actions.send(Action::Bookmarks(change));
        if Icon::Bin.small(ui, "Delete") {
            change(Change::Remove(Box::new(bookmark.clone())));
        }
        if Icon::Pencil.small(ui, "Rename") {
            self.renaming = Some((index, bookmark.clone(), String::new()));
        }
        for (icon, label, index) in
            [(Icon::Down, "Move down", index + 1), (Icon::Up, "Move up", index.saturating_sub(1))]
        {
            if icon.small(ui, label) {
                change(Change::Move { bookmark: Box::new(bookmark.clone()), index });
            }
        }
    }
}
