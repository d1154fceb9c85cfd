//! Saves the view as a picture of any size, or as a location.

use deepbrot_renderer::{Size, limits};
use egui::{DragValue, Ui};

use super::{Model, controls};
use crate::export::file_name;
use crate::library::framing::framed;
use crate::library::{Bookmark, native_format};
use crate::platform::host;
use crate::ui::action::{Action, Command, Export, Panel};
use crate::ui::theme;

/// An EXR's writer needs a thread, and a file to seek in.
const EXTENSIONS: &[&str] = if host::IS_WEB { &["png", "jpg"] } else { &["png", "jpg", "exr"] };

const PRESETS: [(&str, u32); 4] = [("Window", 1), ("Twice", 2), ("Four times", 4), ("Poster", 10)];

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// A multiple of the window, whatever becomes of that.
    Times(u32),
    /// Pixels down, in the window's shape.
    Height(u32),
    Sides([u32; 2]),
}

impl Extent {
    fn sides(self, window: Size) -> [u32; 2] {
        match self {
            Self::Times(factor) => [factor * window.width(), factor * window.height()],
            Self::Height(height) => [scaled(height, window.aspect()), height],
            Self::Sides(sides) => sides,
        }
    }
}

fn scaled(pixels: u32, factor: f64) -> u32 {
    (f64::from(pixels) * factor).round().max(1.0) as u32
}

pub struct ExportPanel {
    extent: Extent,
    samples: u32,
}

impl Default for ExportPanel {
    fn default() -> Self {
        Self { extent: Extent::Times(1), samples: 9 }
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

    /// Returns the width and the height.
    fn choose_size(&mut self, ui: &mut Ui, window: Size) -> [u32; 2] {
        controls::choice(ui, &mut self.extent, PRESETS.map(|(name, factor)| (name, Extent::Times(factor))));
        let [mut width, mut height] = self.extent.sides(window);
        let mut keeps_shape = !matches!(self.extent, Extent::Sides(_));
        let mut is_edited = false;
        ui.horizontal(|ui| {
            let mut side = |name: &str, pixels: &mut u32| {
                let label = ui.label(name);
                let field = DragValue::new(pixels).range(1..=limits::IMAGE_SIDE).speed(8).update_while_editing(false);
                let is_changed = ui.add(field).labelled_by(label.id).changed();
                is_edited |= is_changed;
                is_changed
            };
            if side("Width", &mut width) && keeps_shape {
                height = scaled(width, window.aspect().recip());
            }
            side("Height", &mut height);
        });
        if ui.checkbox(&mut keeps_shape, "Keep the window's shape").changed() || is_edited {
            self.extent = if keeps_shape { Extent::Height(height) } else { Extent::Sides([width, height]) };
        }
        self.extent.sides(window)
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model) {
        let sides = self.choose_size(ui, model.screen.size);
        controls::samples(ui, &mut self.samples);
        ui.horizontal_wrapped(|ui| {
            for &extension in EXTENSIONS {
                if ui.button(format!("Save {}…", extension.to_uppercase())).clicked() {
                    self.save(model, extension, sides);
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
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            model.button(ui, Command::OpenFile);
            if host::IS_WEB {
                ui.label(theme::quiet("Videos need the desktop program."));
            } else if ui.button("Make a video").clicked() {
                model.actions.send(Command::Toggle(Panel::Tours));
            }
        });
    }
}
