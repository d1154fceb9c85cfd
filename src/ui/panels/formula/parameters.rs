//! Sliders for the values after a typed formula's `where`.

use deepbrot_renderer::Formula;
use egui::Ui;

use crate::ui::panels::numbers::slider;

/// A slider reaches at least so far from 0.
const LEAST_REACH: f64 = 2.0;

#[derive(Default)]
pub struct ParameterSliders {
    /// For each parameter, how far its sliders reach. That stays while they are dragged, or a drag would run away.
    reaches: Vec<f64>,
}

impl ParameterSliders {
    pub fn for_formula(formula: &Formula) -> Self {
        let reach = |(_, [re, im]): &(String, [f64; 2])| (2.0 * re.abs().max(im.abs())).ceil().max(LEAST_REACH);
        Self { reaches: formula.parameters().iter().map(reach).collect() }
    }

    /// Returns the formula with a value that was changed. A value that it cannot take, such as a divisor of 0, is passed over.
    pub fn show(&self, ui: &mut Ui, formula: &Formula) -> Option<Formula> {
        ui.spacing_mut().slider_width = (ui.available_width() - 140.0).max(20.0);
        let mut changed = None;
        for ((name, old), &reach) in formula.parameters().into_iter().zip(&self.reaches) {
            let mut new = old;
            for (part, title) in new.iter_mut().zip(["Re", "Im"]) {
                ui.add(slider(ui, part, -reach..=reach, &format!("{title} {name}")).smart_aim(false).max_decimals(4));
            }
            if new != old {
                changed = formula.with_parameter(&name, new).ok();
            }
        }
        changed
    }
}
