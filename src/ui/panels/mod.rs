//! What floats over the picture: toolbars, readouts, and one panel at a time.

mod bookmarks;
mod colours;
mod export;
mod go_to;
mod gradient;
mod help;
mod playback;
mod readouts;
mod thumbnails;
mod toolbars;
mod tours;
#[cfg(not(target_arch = "wasm32"))]
mod video;
mod view;

use egui::{Align2, Context, ScrollArea, Ui, vec2};

use super::action::{Actions, Command};
use super::canvas::{Picture, Screen};
use super::explore::Explorer;
use super::icons::Icon;
use super::{keys, theme};
use crate::library::{Settings, Store, Tour};
use crate::platform::host;

const WIDTH: f32 = 310.0;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Panel {
    Colours,
    Bookmarks,
    Tours,
    Export,
    View,
    GoTo,
    Help,
}

/// What panels show, and the little that they edit in place.
pub struct Model<'a> {
    pub explorer: &'a mut Explorer,
    pub settings: &'a mut Settings,
    pub picture: &'a Picture,
    pub store: &'a Store,
    pub actions: &'a Actions,
    pub screen: Screen,
    pub is_searching: bool,
}

impl Model<'_> {
    /// A button with a command's name.
    fn button(&self, ui: &mut Ui, command: Command) {
        let (name, key) = keys::describe(command);
        if ui.button(name).on_hover_text(key).clicked() {
            self.actions.send(command);
        }
    }
}

#[derive(Default)]
pub struct Panels {
    open: Option<Panel>,
    readouts: readouts::Readouts,
    thumbnails: thumbnails::Thumbnails,
    bookmarks: bookmarks::BookmarksPanel,
    tours: tours::ToursPanel,
    export: export::ExportPanel,
    go_to: go_to::GoToPanel,
}

impl Panels {
    pub fn toggle(&mut self, panel: Panel, explorer: &Explorer) {
        self.open = (self.open != Some(panel)).then_some(panel);
        if panel == Panel::GoTo {
            self.go_to = go_to::GoToPanel::at(explorer.place().view);
        }
    }

    /// Returns whether one was open.
    pub fn close(&mut self) -> bool {
        self.open.take().is_some()
    }

    /// Lists an opened tour, to play again or to edit.
    pub fn offer_tour(&mut self, tour: Tour) {
        self.tours.opened = Some(tour);
    }

    /// Returns the status as a sentence.
    pub fn show(&mut self, ctx: &Context, mut model: Model) -> String {
        let status = self.readouts.update(&model);
        // In fullscreen, the controls only appear for a pointer that moves.
        let is_bare = host::is_fullscreen(ctx) && self.open.is_none() && toolbars::is_pointer_idle(ctx);
        playback::show(ctx, &model, !is_bare && self.open.is_none());
        if is_bare {
            ctx.set_cursor_icon(egui::CursorIcon::None);
            return status;
        }
        self.readouts.show(ctx, &model);
        toolbars::show(ctx, &model, self.open);
        if self.open != Some(Panel::Bookmarks) {
            self.bookmarks.cancel_renaming();
        }
        match self.open {
            Some(panel) => self.show_panel(ctx, panel, &mut model),
            None if model.settings.hints && model.explorer.player().is_none() => help::show_hints(ctx, &mut model),
            None => {}
        }
        self.thumbnails.advance(ctx);
        status
    }

    fn show_panel(&mut self, ctx: &Context, panel: Panel, model: &mut Model) {
        let room = ctx.content_rect().height() - theme::BAR - 70.0;
        let (anchor, inset, width, height) = match theme::is_narrow(ctx) {
            true => (Align2::CENTER_BOTTOM, vec2(0.0, theme::BAR), f32::INFINITY, 0.62 * room),
            false => (Align2::RIGHT_TOP, vec2(theme::BAR, theme::MARGIN), WIDTH, room),
        };
        let title = keys::describe(Command::Toggle(panel)).0;
        theme::floating(title, anchor, inset).order(egui::Order::Foreground).show(ctx, |ui| {
            theme::glass(12).show(ui, |ui| {
                ui.set_width(theme::width_within(ctx, width));
                ui.set_max_height(height.max(40.0) + 34.0);
                if egui::Sides::new().show(ui, |ui| ui.heading(title), |ui| Icon::Cross.small(ui, "Close")).1 {
                    self.open = None;
                }
                let scrolling = ScrollArea::vertical().auto_shrink([false, true]);
                match panel {
                    // Its list scrolls by itself, below the search field.
                    Panel::Bookmarks => self.bookmarks.show(ui, model, &mut self.thumbnails),
                    Panel::Colours => scrolling.show(ui, |ui| colours::show(ui, model)).inner,
                    Panel::Tours => scrolling.show(ui, |ui| self.tours.show(ui, model, &mut self.thumbnails)).inner,
                    Panel::Export => scrolling.show(ui, |ui| self.export.show(ui, model)).inner,
                    Panel::View => scrolling.show(ui, |ui| self.show_view(ui, model)).inner,
                    Panel::GoTo => scrolling.show(ui, |ui| self.go_to.show(ui, model)).inner,
                    Panel::Help => scrolling.show(ui, |ui| help::show(ui, model)).inner,
                }
            });
        });
    }

    fn show_view(&mut self, ui: &mut Ui, model: &mut Model) {
        view::show(ui, model);
        if theme::is_narrow(ui.ctx()) {
            self.readouts.show_figures(ui, model);
        }
    }
}
