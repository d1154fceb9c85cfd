//! A playing tour's caption and controls.

use egui::{Align2, Context, Label, RichText, Slider, vec2};

use super::Model;
use crate::ui::action::Action;
use crate::ui::explore::Transport;
use crate::ui::icons::Icon;
use crate::ui::theme;

pub fn clock(seconds: f64) -> String {
    format!("{}:{:02}", seconds as u64 / 60, seconds as u64 % 60)
}

pub fn show(ctx: &Context, model: &Model, with_controls: bool) {
    let Some(player) = model.explorer.player() else { return };
    let (caption, opacity) = player.caption();
    if opacity > 0.0 && !caption.trim().is_empty() {
        let inset = vec2(0.0, if with_controls { 2.0 * theme::BAR - 8.0 } else { theme::BAR });
        theme::floating("caption", Align2::CENTER_BOTTOM, inset).interactable(false).show(ctx, |ui| {
            ui.set_opacity(opacity as f32);
            ui.set_max_width(theme::width_within(ctx, 720.0));
            let text = RichText::new(caption).size(if theme::is_narrow(ctx) { 16.0 } else { 21.0 });
            theme::glass(12).show(ui, |ui| ui.add(Label::new(text).wrap()));
        });
    }
    if !with_controls {
        return;
    }
    theme::floating("playback", Align2::CENTER_BOTTOM, vec2(0.0, theme::BAR)).show(ctx, |ui| {
        theme::glass(4).show(ui, |ui| {
            ui.horizontal(|ui| {
                let control = |is_asked: bool, control: Transport| {
                    is_asked.then(|| model.actions.send(Action::Transport(control)))
                };
                ui.spacing_mut().item_spacing.x = 4.0;
                ui.spacing_mut().slider_width = (theme::width_within(ctx, 560.0) - 170.0).max(20.0);
                let (icon, label) = if player.is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
                control(icon.button(ui, 32.0, label, false).clicked(), Transport::PlayOrPause);
                let mut time = player.time;
                let slider = ui.add(Slider::new(&mut time, 0.0..=player.duration()).show_value(false).smart_aim(false));
                slider.widget_info(|| egui::WidgetInfo::slider(true, time, "Position in the tour"));
                control(slider.changed() || slider.dragged(), Transport::Seek(time));
                ui.label(
                    theme::quiet(format!("{} / {}", clock(player.time), clock(player.duration())))
                        .monospace()
                        .size(10.0),
                );
                control(
                    Icon::Loop.button(ui, 32.0, "Loop", player.is_looping).on_hover_text("Loop").clicked(),
                    Transport::Loop,
                );
                control(
                    Icon::Cross.button(ui, 32.0, "Leave the tour", false).on_hover_text("Leave the tour").clicked(),
                    Transport::Leave,
                );
            });
        });
    });
}
