//! The panel's controls.

use std::ops::RangeInclusive;

use egui::{Slider, SliderClamping, Ui};

/// An imported value outside the range stays as it is until it is edited.
pub fn slider<'a>(value: &'a mut f64, range: RangeInclusive<f64>, label: &str) -> Slider<'a> {
    Slider::new(value, range).text(label).clamping(SliderClamping::Edits)
}

/// One of several values, by their names.
pub fn choice<'a, T: PartialEq>(ui: &mut Ui, value: &mut T, choices: impl IntoIterator<Item = (&'a str, T)>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (name, choice) in choices {
            ui.selectable_value(value, choice, name);
        }
    });
}
