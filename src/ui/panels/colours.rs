//! The palette and the shading.

use std::ops::RangeInclusive;

use deepbrot_renderer::{Palette, Shading};
use egui::{Slider, SliderClamping, Ui};

use super::{Model, gradient};
use crate::ui::action::{Action, Setting};
use crate::ui::theme;

const SHADINGS: [(Shading, &str); 4] = [
    (Shading::Smooth, "Smooth"),
    (Shading::Banded, "Bands"),
    (Shading::Histogram, "Histogram"),
    (Shading::Distance, "Distance"),
];

/// An imported value outside the range stays as it is until it is edited.
fn slider<'a>(value: &'a mut f64, range: RangeInclusive<f64>, label: &str) -> Slider<'a> {
    Slider::new(value, range).text(label).clamping(SliderClamping::Edits)
}

pub fn show(ui: &mut Ui, model: &Model) {
    let look = &mut model.explorer.look.clone();
    let width = ((ui.available_width() - 3.0 * ui.spacing().item_spacing.x) / 4.0).floor().max(1.0);
    ui.horizontal_wrapped(|ui| {
        for (name, palette) in Palette::built_in() {
            if gradient::swatch(ui, &palette, name, width, palette == look.palette).clicked() {
                model.actions.send(Action::use_palette(look, palette));
            }
        }
    });
    ui.collapsing("Edit the gradient", |ui| gradient::edit(ui, &mut look.palette, model.actions));

    theme::section(ui, "Shading");
    let shading = look.shading;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        SHADINGS.into_iter().for_each(|(shading, name)| drop(ui.selectable_value(&mut look.shading, shading, name)));
    });
    if look.shading == Shading::Histogram && shading != look.shading {
        look.fit.take_if(|fit| fit.quantiles.is_empty());
    }
    ui.add(slider(&mut look.density, 0.05..=20.0, "Density").logarithmic(true));
    ui.add(slider(&mut look.offset, 0.0..=1.0, "Offset"));
    ui.add(slider(&mut look.hue, -180.0..=180.0, "Hue").suffix("°"));
    ui.add(slider(&mut look.relief, 0.0..=1.0, "Relief"));
    let radius = slider(&mut look.escape_radius, 2.0..=1000.0, "Escape radius").logarithmic(true);
    ui.add_enabled(look.shading == Shading::Banded, radius).on_disabled_hover_text("It moves the edges of bands");
    ui.checkbox(&mut look.interior, "Shade the inside");
    model.switch(ui, "Cycle the colours", model.settings.cycling, Setting::Cycling);
    let mut is_locked = look.fit.is_some();
    if ui
        .checkbox(&mut is_locked, "Lock the colours")
        .on_hover_text("Unlocked, they fit themselves to each view")
        .changed()
    {
        look.fit = model.picture.fit().filter(|_| is_locked).cloned();
    }
    // A number typed as NaN is no number to clamp.
    if look.check().is_err() {
        let palette = std::mem::take(look).palette;
        look.palette = palette;
    }
    if *look != model.explorer.look {
        model.actions.send(Action::Recolour { look: Box::new(look.clone()), undoable: false });
    }
    if ui.button("Reset the colours").clicked() {
        model.actions.send(Action::Recolour { look: Box::default(), undoable: true });
    }
}
