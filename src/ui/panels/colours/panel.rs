//! Switches between the looks and the controls.

use egui::Ui;

use super::looks::Looks;
use super::{base, effects, layers};
use crate::ui::action::Action;
use crate::ui::panels::thumbnails::Thumbnails;
use crate::ui::panels::{Model, controls};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Looks,
    Palette,
    Texture,
    Light,
    Layers,
}

#[derive(Default)]
pub struct ColoursPanel {
    tab: Tab,
    looks: Looks,
}

impl ColoursPanel {
    /// Returns the number of the page.
    pub fn show_tabs(&mut self, ui: &mut Ui) -> usize {
        let tabs = [
            ("Looks", Tab::Looks),
            ("Palette", Tab::Palette),
            ("Texture", Tab::Texture),
            ("Light", Tab::Light),
            ("Layers", Tab::Layers),
        ];
        controls::tabs(ui, &mut self.tab, &tabs)
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        let mut look = model.explorer.look.clone();
        match self.tab {
            Tab::Looks => self.looks.show(ui, model, thumbnails),
            Tab::Palette => base::show(ui, model, &mut look),
            Tab::Texture => effects::show_texture(ui, &mut look),
            Tab::Light => effects::show_light(ui, &mut look),
            Tab::Layers => layers::show(ui, model, &mut look),
        }
        if look != model.explorer.look && look.check().is_ok() {
            model.actions.send(Action::AdjustLook(Box::new(look)));
        }
    }
}
