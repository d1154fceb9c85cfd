//! A playing tour's caption and controls.

use egui::{Align2, Area, Context, Id, Label, Rect, RichText, Slider, vec2};

use super::Model;
use crate::ui::action::{Action, Transport};
use crate::ui::icons::Icon;
use crate::ui::theme;

fn clock(seconds: f64) -> String {
    format!("{}:{:02}", seconds as u64 / 60, seconds as u64 % 60)
}

/// The caption keeps clear of what is `taken`: above the controls or a phone's panel, and beside a wide window's.
pub fn show_caption(ctx: &Context, model: &Model, taken: Option<Rect>) {
    let Some((caption, opacity)) = model.explorer.player().map(|player| player.caption()) else { return };
    if opacity <= 0.0 || caption.trim().is_empty() {
        return;
    }
    let window = ctx.content_rect();
    let (right, bottom) = match taken {
        Some(taken) if taken.center().x > window.center().x + theme::MARGIN => {
            (window.right() - taken.left(), theme::BAR)
        }
        Some(taken) => (0.0, window.bottom() - taken.top() + theme::MARGIN),
        None => (0.0, theme::BAR),
    };
    let area = Area::new(Id::unique("caption")).anchor(Align2::CENTER_BOTTOM, vec2(-right / 2.0, -bottom));
    area.interactable(false).show(ctx, |ui| {
        ui.set_opacity(opacity as f32);
        ui.set_max_width((theme::width_within(ctx, 720.0 + right) - right).max(40.0));
        let text = RichText::new(caption).size(if theme::is_narrow(ctx) { 16.0 } else { 21.0 });
        theme::glass(12).show(ui, |ui| ui.add(Label::new(text).wrap()));
    });
}

/// Returns the room that they take, if a tour is playing.
pub fn show_controls(ctx: &Context, model: &Model) -> Option<Rect> {
    let player = model.explorer.player()?;
    let area = theme::floating("playback", Align2::CENTER_BOTTOM, vec2(0.0, theme::BAR)).show(ctx, |ui| {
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
    Some(area.response.rect)
}
