//! Saves a tour as a video, on the desktop.

use deepbrot_renderer::Size;
use egui::Ui;

use super::Model;
use crate::export::file_name;
use crate::library::Tour;
use crate::ui::action::{Action, Export};
use crate::ui::theme;

pub struct VideoChoice {
    height: u32,
    fps: u32,
}

impl Default for VideoChoice {
    fn default() -> Self {
        Self { height: 1080, fps: 30 }
    }
}

impl VideoChoice {
    pub fn show(&mut self, ui: &mut Ui, model: &Model) {
        theme::section(ui, "Video");
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            [720, 1080, 2160]
                .into_iter()
                .for_each(|height| drop(ui.selectable_value(&mut self.height, height, format!("{height}p"))));
            [30, 60].into_iter().for_each(|fps| drop(ui.selectable_value(&mut self.fps, fps, format!("{fps} fps"))));
        });
        let save = |tour: Tour| {
            let name = file_name(&tour.name, "mp4");
            let export = |size| Action::AskToSave(name, Export::Video { tour, size, fps: self.fps.into() });
            model.actions.send(Size::new(self.height * 16 / 9, self.height).map(export).map_err(anyhow::Error::from));
        };
        ui.horizontal_wrapped(|ui| {
            if ui.button("Save a dive to here…").clicked() {
                save(Tour::dive(model.explorer.bookmark()));
            }
            if ui.add_enabled(!model.settings.tour.stops.is_empty(), egui::Button::new("Save your tour…")).clicked() {
                save(model.settings.tour.clone());
            }
        });
        ui.label(theme::quiet("An .mp4 needs ffmpeg. A name without an ending makes a folder of PNG frames."));
    }
}
