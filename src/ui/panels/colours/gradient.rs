//! The editor of a palette.

use deepbrot_renderer::{Blend, Palette};
use egui::{Button, Ui, vec2};

use super::stops::{MOST_EDITED, Stops};
use super::{histogram, picker, swatches};
use crate::library::random_palette;
use crate::ui::action::{Action, Actions};
use crate::ui::panels::controls::menu;
use crate::ui::panels::numbers::slider;

const BLENDS: [(&str, Blend); 3] = [("Smooth", Blend::Smooth), ("Straight", Blend::Linear), ("Eased", Blend::Cosine)];
const BAR_HEIGHT: f32 = 26.0;

/// `shares` says how much of the picture lies in each part of it. Returns a palette that is to replace it as a whole, which
/// is a step of its own to undo.
pub fn edit(ui: &mut Ui, palette: &mut Palette, shares: &[f32], actions: &Actions) -> Option<Palette> {
    let id = ui.scope_id().with("chosen stop");
    let mut stops = Stops::of(palette, ui.data(|data| data.get_temp(id)).unwrap_or(0));
    let (mut blend, mut replacement) = (palette.blend(), None);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let chart = Stops::within_handles(ui.allocate_space(vec2(ui.available_width(), histogram::HEIGHT)).1);
        histogram::paint(ui, chart, shares);
        let bar = Stops::within_handles(ui.allocate_space(vec2(ui.available_width(), BAR_HEIGHT)).1);
        swatches::paint(ui, bar, palette);
        if stops.list.len() <= MOST_EDITED {
            stops.show(ui, bar, palette);
        }
    });
    if stops.list.len() <= MOST_EDITED {
        show_chosen(ui, &mut stops, palette);
    } else if ui.button(format!("Reduce its {} colours to {MOST_EDITED}", stops.list.len())).clicked() {
        replacement = Palette::new(palette.sample(MOST_EDITED, 0.0), blend).ok();
    }
    ui.horizontal_wrapped(|ui| {
        if ui.button("Random").clicked() {
            replacement = Some(random_palette(ui.input(|input| input.time).to_bits()));
        }
        if ui.button("Reverse").clicked() {
            replacement = reversed(palette);
        }
        if ui.button("Copy as text").clicked() {
            actions.send(Action::Copy { text: palette.to_string(), name: "Gradient" });
        }
    });
    menu(ui, "Blend", &mut blend, &BLENDS);
    ui.data_mut(|data| data.insert_temp(id, stops.chosen));
    if let Ok(edited) = Palette::with_stops(stops.list, blend) {
        *palette = edited;
    }
    replacement
}

fn reversed(palette: &Palette) -> Option<Palette> {
    let stops = palette.stops().collect::<Vec<_>>().into_iter().rev();
    match palette.is_even() {
        true => Palette::new(stops.map(|(_, color)| color).collect(), palette.blend()).ok(),
        false => Palette::with_stops(stops.map(|(position, color)| (1.0 - position, color)), palette.blend()).ok(),
    }
}

/// The colour of the chosen stop, and all that the bar does, for a keyboard.
fn show_chosen(ui: &mut Ui, stops: &mut Stops, palette: &Palette) {
    let (mut position, color) = (stops.list[stops.chosen].0, &mut stops.list[stops.chosen].1);
    picker::show(ui, color);
    if ui.add(slider(ui, &mut position, 0.0..=1.0, "Position").show_value(false)).changed() {
        stops.move_chosen(position);
    }
    ui.horizontal(|ui| {
        if ui.add_enabled(stops.list.len() < MOST_EDITED, Button::new("Add")).clicked() {
            let next = stops.list.get(stops.chosen + 1).map_or(stops.list[0].0 + 1.0, |stop| stop.0);
            stops.add(position.midpoint(next).fract(), palette);
        }
        if ui.add_enabled(stops.list.len() > 1, Button::new("Remove")).clicked() {
            stops.remove_chosen();
        }
    });
}
