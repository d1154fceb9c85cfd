//! Tours to play, and the one being built.

use egui::{Align, DragValue, Label, TextEdit, Ui, vec2};

use super::thumbnails::Thumbnails;
use super::{Model, controls};
use crate::library::{Stop, Tour, built_in, limits, link};
use crate::platform::host;
use crate::ui::action::{Action, Command};
use crate::ui::icons::Icon;
use crate::ui::theme;

/// The travel time offered when it is first set by hand.
const USUAL_TRAVEL: f64 = 8.0;

#[derive(Default)]
pub struct ToursPanel {
    /// The last one opened from a file.
    pub opened: Option<Tour>,
    #[cfg(not(target_arch = "wasm32"))]
    video: super::video::VideoChoice,
}

impl ToursPanel {
    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        let opened = self.opened.as_ref().filter(|tour| !built_in::TOURS.contains(tour));
        let mut is_copied = false;
        for tour in built_in::TOURS.iter().chain(opened) {
            is_copied |= ui.push_id(&tour.name, |ui| show_listed(ui, model, thumbnails, tour)).inner;
        }
        ui.horizontal_wrapped(|ui| {
            if ui.button("Dive to this view").on_hover_text("From the whole set down to here").clicked() {
                let dive = Tour::dive(model.explorer.bookmark());
                self.opened = Some(dive.clone());
                model.actions.send(Action::Play(dive));
            }
            model.button(ui, Command::OpenFile);
        });

        let title = theme::section(ui, "Your tour");
        if is_copied {
            title.scroll_to_me(Some(Align::Min));
        }
        let (mut tour, mut is_cut) = (model.settings.tour.clone(), false);
        if !tour.stops.is_empty() {
            let name = ui.add(TextEdit::singleline(&mut tour.name).hint_text("Name").desired_width(f32::INFINITY));
            controls::name(&name, "Name of the tour");
        }
        let mut edits = Vec::new();
        for index in 0..tour.stops.len() {
            let edit = ui.push_id(index, |ui| show_stop(ui, thumbnails, &mut tour.stops[index], index)).inner;
            edits.extend(edit.map(|edit| (index, edit)));
        }
        if let Some((index, edit)) = edits.pop() {
            let (stops, last) = (&mut tour.stops, model.settings.tour.stops.len() - 1);
            match edit {
                Edit::Visit => {
                    model.actions.send(Action::Visit { place: Box::new(stops[index].place.clone()), fly: false })
                }
                Edit::Swap(other) => stops.swap(index, other.min(last)),
                Edit::Remove => {
                    stops.remove(index);
                    is_cut = true;
                }
            }
        }
        ui.horizontal_wrapped(|ui| {
            if ui.add_enabled(tour.stops.len() < limits::STOPS, egui::Button::new("Add this view")).clicked() {
                tour.stops.extend(model.explorer.bookmark().checked().map(Stop::at));
            }
            ui.add_enabled_ui(!tour.stops.is_empty(), |ui| {
                if ui.button("Play").clicked() {
                    model.actions.send(Action::Play(tour.clone()));
                }
                if ui.button("Save…").clicked() {
                    model.actions.send(Command::SaveTour);
                }
                if ui.button("Clear").clicked() {
                    model.actions.send(Action::ReplaceTour { tour: Tour::default(), undoable: true });
                }
            });
        });
        if tour != model.settings.tour {
            model.actions.send(Action::ReplaceTour { tour, undoable: is_cut });
        }
        #[cfg(not(target_arch = "wasm32"))]
        self.video.show(ui, model);
    }
}

/// Returns whether it was copied to be edited.
fn show_listed(ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails, tour: &Tour) -> bool {
    let mut is_copied = false;
    ui.horizontal(|ui| {
        let rect = ui.allocate_space(vec2(64.0, 40.0)).1;
        if let Some(stop) = tour.stops.last() {
            thumbnails.paint(ui, rect, &stop.place);
        }
        let buttons = |ui: &mut Ui| {
            if Icon::Play.small(ui, &format!("Play {}", tour.name)) {
                model.actions.send(Action::Play(tour.clone()));
            }
            if Icon::Pencil.small(ui, "Edit a copy as your tour") {
                model.actions.send(Action::ReplaceTour { tour: tour.clone(), undoable: true });
                is_copied = true;
            }
            if built_in::TOURS.contains(tour) && Icon::Chain.small(ui, "Copy a link that starts it") {
                model.actions.send(Action::Copy { text: host::link(&link::to_tour(&tour.name)), name: "Link" });
            }
        };
        egui::Sides::new().height(40.0).shrink_left().show(ui, |ui| ui.add(Label::new(&tour.name).truncate()), buttons);
    });
    is_copied
}

enum Edit {
    Visit,
    Swap(usize),
    Remove,
}

fn seconds(ui: &mut Ui, name: &str, value: &mut f64) {
    let mut edited = *value;
    let field = ui.add(
        DragValue::new(&mut edited).range(0.0..=limits::SECONDS).speed(0.1).prefix(format!("{name} ")).suffix(" s"),
    );
    controls::name(&field, name);
    *value = if edited.is_finite() { edited } else { *value };
}

fn show_stop(ui: &mut Ui, thumbnails: &mut Thumbnails, stop: &mut Stop, index: usize) -> Option<Edit> {
    let mut edit = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let (rect, picture) = ui.allocate_exact_size(vec2(48.0, 30.0), egui::Sense::click());
        picture.widget_info(|| {
            egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Go to stop {}", index + 1))
        });
        thumbnails.paint(ui, rect, &stop.place);
        edit = picture.clicked().then_some(Edit::Visit);
        let width = (ui.available_width() - 96.0).max(20.0);
        let caption = ui.add(TextEdit::singleline(&mut stop.caption).hint_text("Caption").desired_width(width));
        controls::name(&caption, "Caption");
        for (icon, label, asked) in [
            (Icon::Up, "Move up", Edit::Swap(index.saturating_sub(1))),
            (Icon::Down, "Move down", Edit::Swap(index + 1)),
            (Icon::Bin, "Remove the stop", Edit::Remove),
        ] {
            if icon.small(ui, label) {
                edit = Some(asked);
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        seconds(ui, "Hold", &mut stop.hold);
        if index > 0 {
            let mut is_timed = stop.travel.is_some();
            if ui
                .checkbox(&mut is_timed, "Timed")
                .on_hover_text("Otherwise the distance decides the travel time")
                .changed()
            {
                stop.travel = is_timed.then_some(USUAL_TRAVEL);
            }
            if let Some(travel) = &mut stop.travel {
                seconds(ui, "Travel", travel);
            }
        }
    });
    ui.separator();
    edit
}
