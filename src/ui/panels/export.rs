//! Saves the view as a picture of any size, or as a location.

use deepbrot_renderer::{Size, limits};
use egui::{DragValue, Ui};

use super::{Model, controls};
use crate::export::file_name;
use crate::library::framing::framed;
use crate::library::{Bookmark, native_format};
use crate::platform::host;
use crate::ui::action::{Action, Command, Export};
use crate::ui::theme;

/// An EXR's writer needs a thread, and a file to seek in.
const EXTENSIONS: &[&str] = if host::IS_WEB { &["png", "jpg"] } else { &["png", "jpg", "exr"] };

pub struct ExportPanel {
    /// Pixels down; the window's own without it.
    height: Option<u32>,
    /// Pixels across; without it, the picture has the window's shape.
    width: Option<u32>,
    samples: u32,
}

impl Default for ExportPanel {
    fn default() -> Self {
        Self { height: None, width: None, samples: 9 }
    }
}

impl ExportPanel {
    fn save(&self, model: &Model, extension: &str, [width, height]: [u32; 2]) {
        // A picture's zoom sets its height, also where the window is upright.
        let zoom = framed(&model.explorer.place().view, model.screen.size).zoom();
        let place = Box::new(Bookmark { zoom, ..model.explorer.bookmark() });
        let name = file_name(&place.name, extension);
        let export = |size| Action::AskToSave(name, Export::Image { place, size, samples: self.samples });
        model.actions.send(Size::new(width, height).map(export).map_err(anyhow::Error::from));
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model) {
        let window = model.screen.size;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (name, factor) in [("Window", 1), ("Twice", 2), ("Four times", 4), ("Poster", 10)] {
                let height = (factor > 1).then_some(factor * window.height());
                if ui.selectable_label((self.width, self.height) == (None, height), name).clicked() {
                    self.width = None;
                    self.height = height;
                }
            }
        });
        let mut height = self.height.unwrap_or(window.height());
        let mut width = self.width.unwrap_or((f64::from(height) * window.aspect()).round().max(1.0) as u32);
        ui.horizontal(|ui| {
            let mut side = |name: &str, pixels: &mut u32| {
                let label = ui.label(name);
                let field = DragValue::new(pixels).range(1..=limits::IMAGE_SIDE).speed(8).update_while_editing(false);
                ui.add(field).labelled_by(label.id).changed()
            };
            if side("Width", &mut width) {
                self.height = Some(if self.width.is_some() {
                    height
                } else {
                    (f64::from(width) / window.aspect()).round().max(1.0) as u32
                });
                self.width = self.width.and(Some(width));
            }
            if side("Height", &mut height) {
                self.height = Some(height);
            }
        });
        let mut keeps_shape = self.width.is_none();
        if ui.checkbox(&mut keeps_shape, "Keep the window's shape").changed() {
            self.width = (!keeps_shape).then_some(width);
        }
        controls::samples(ui, &mut self.samples);
        ui.horizontal_wrapped(|ui| {
            for &extension in EXTENSIONS {
                if ui.button(format!("Save {}…", extension.to_uppercase())).clicked() {
                    self.save(model, extension, [width, height]);
                }
            }
        });
        ui.label(theme::quiet("The picture holds its place and colours: open it here to return."));
        theme::section(ui, "The place alone");
        ui.horizontal_wrapped(|ui| {
            model.button(ui, Command::CopyLink);
            if ui.button("Save location…").clicked() {
                let place: Bookmark = model.explorer.bookmark();
                model.actions.send(Action::AskToSave(
                    file_name(&place.name, "ron"),
                    Export::Text(native_format::write_bookmark(&place)),
                ));
            }
        });
    }
}
