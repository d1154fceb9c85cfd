//! Lays out the Formula panel, and has the choice of a name and a power.

use deepbrot_renderer::{Family, Formula, limits};
use egui::Ui;

use super::hybrid::HybridEditor;
use super::stretch;
use super::tiles::Tiles;
use super::typed::TypedEditor;
use crate::ui::action::{Action, Command, Panel, Setting};
use crate::ui::panels::Model;
use crate::ui::panels::controls::{segments, tabs};
use crate::ui::panels::thumbnails::Thumbnails;
use crate::ui::theme;

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Named,
    Typed,
    Hybrid,
    Julia,
    Stretch,
}

pub struct FormulaPanel {
    page: Page,
    /// Whether the formula was a typed one when the panel was last shown.
    was_typed: bool,
    /// That of the last named formula, unless another was chosen since.
    power: u32,
    tiles: Tiles,
    typed: TypedEditor,
    editor: HybridEditor,
}

impl Default for FormulaPanel {
    fn default() -> Self {
        Self {
            page: Page::Named,
            was_typed: false,
            power: 2,
            tiles: Tiles::default(),
            typed: TypedEditor::default(),
            editor: HybridEditor::default(),
        }
    }
}

impl FormulaPanel {
    /// They stay in place while the page scrolls. Returns its number.
    pub fn show_tabs(&mut self, ui: &mut Ui, model: &Model) -> usize {
        // Whoever opens a typed formula wants to read it, and the named ones cannot show it.
        let is_typed = model.explorer.view().formula().is_typed();
        if is_typed && !self.was_typed && self.page == Page::Named {
            self.page = Page::Typed;
        }
        self.was_typed = is_typed;
        let pages = [
            ("Named", Page::Named),
            ("Typed", Page::Typed),
            ("Hybrids", Page::Hybrid),
            ("Julia", Page::Julia),
            ("Stretch", Page::Stretch),
        ];
        tabs(ui, &mut self.page, &pages)
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        match self.page {
            Page::Named => self.show_named(ui, model, thumbnails),
            Page::Typed => self.typed.show(ui, model, &mut self.tiles, thumbnails),
            Page::Hybrid => self.editor.show(ui, model, &mut self.tiles, thumbnails),
            Page::Julia => show_julia(ui, model),
            Page::Stretch => stretch::show(ui, model),
        }
    }

    fn show_named(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        let named = model.explorer.view().formula().family();
        self.power = named.map_or(self.power, |(_, power)| power);
        ui.label(theme::quiet("Power"));
        let powers: Vec<_> =
            (2..=limits::POWER).map(|power| (power, power.to_string(), format!("Power {power}"))).collect();
        if let Some(power) = segments(ui, self.power, &powers) {
            self.power = power;
            if let Some(formula) = named.and_then(|(family, _)| Formula::of(family, power).ok()) {
                model.actions.send(Action::SetPower(formula));
            }
        }
        let tile = |family: &Family| Some((family.title(), Formula::of(family, self.power).ok()?));
        let tiles: Vec<_> = Family::ALL.iter().filter_map(tile).collect();
        self.tiles.show(ui, model, thumbnails, &tiles);
    }
}

fn show_julia(ui: &mut Ui, model: &Model) {
    ui.label("Each point c of a set has a Julia set of its own. The richest are those of points near the edge.");
    ui.horizontal_wrapped(|ui| {
        if model.explorer.view().julia().is_none() {
            if ui.button("Choose a Julia set").on_hover_text("J").clicked() {
                model.actions.send(Action::Set(Setting::Julia(true)));
                model.actions.send(Command::Toggle(Panel::Formula));
            }
            return;
        }
        if ui.button("Leave this one").on_hover_text("E").clicked() {
            model.actions.send(Command::EnterOrLeaveJulia);
        }
        if ui.button("Drag c").clicked() {
            model.actions.send(Action::ShowPlane);
        }
        if ui.button("Type c").clicked() {
            model.actions.send(Command::TypeC);
        }
    });
}
