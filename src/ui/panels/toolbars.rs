//! The two bars of buttons.

use std::time::Duration;

use egui::{Align2, Context, Ui, Vec2, vec2};

use super::Model;
use crate::ui::action::{Command, Panel};
use crate::ui::explore::Direction;
use crate::ui::icons::Icon;
use crate::ui::theme;

/// Seconds.
const IDLE_AFTER: f32 = 2.0;

pub fn is_pointer_idle(ctx: &Context) -> bool {
    let idle = ctx.input(|input| input.pointer.time_since_last_movement().min(input.pointer.time_since_last_click()));
    if idle < IDLE_AFTER {
        ctx.request_repaint_after(Duration::from_secs_f32(IDLE_AFTER - idle.max(0.0)));
    }
    idle >= IDLE_AFTER
}

fn bar(ctx: &Context, name: &str, anchor: Align2, inset: Vec2, buttons: impl FnOnce(&mut Ui)) {
    theme::floating(name, anchor, inset).show(ctx, |ui| {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        theme::glass(3).show(ui, buttons);
    });
}

pub fn show(ctx: &Context, model: &Model, open: Option<Panel>) {
    let (actions, explorer) = (model.actions, model.explorer);
    bar(ctx, "motion", Align2::RIGHT_TOP, Vec2::splat(theme::MARGIN), |ui| {
        for (icon, command) in
            [(Icon::Plus, Command::ZoomIn), (Icon::Minus, Command::ZoomOut), (Icon::Home, Command::Home)]
        {
            icon.command(ui, command, false, actions);
        }
        for (icon, command, direction) in
            [(Icon::Back, Command::Undo, Direction::Back), (Icon::Forward, Command::Redo, Direction::Forward)]
        {
            ui.add_enabled_ui(explorer.can_retrace(direction), |ui| icon.command(ui, command, false, actions));
        }
        Icon::Corners.command(ui, Command::Fullscreen, false, actions);
    });
    bar(ctx, "tools", Align2::CENTER_BOTTOM, vec2(0.0, theme::MARGIN), |ui| {
        ui.horizontal(|ui| {
            Icon::Target.command(ui, Command::Find, model.is_searching, actions);
            Icon::Dart.command(ui, Command::Autopilot, explorer.is_on_autopilot(), actions);
            for (icon, panel) in [
                (Icon::Function, Panel::Formula),
                (Icon::Drop, Panel::Colours),
                (Icon::Ribbon, Panel::Bookmarks),
                (Icon::Film, Panel::Tours),
                (Icon::Download, Panel::Export),
                (Icon::Sliders, Panel::View),
                (Icon::Question, Panel::Help),
            ] {
                icon.command(ui, Command::Toggle(panel), open == Some(panel), actions);
            }
        });
    });
}
