//! The controls for one colour. They lie in the panel, since a pop-up has no room on a phone.

use egui::ecolor::HsvaGamma;
use egui::{Align2, Color32, Shape, TextEdit, Ui, vec2};

use super::swatches;
use crate::ui::panels::controls;
use crate::ui::panels::numbers::slider;

const RAIL_HEIGHT: f32 = 12.0;
const RAIL_STEPS: u16 = 24;

type Part = fn(&mut HsvaGamma) -> &mut f32;

/// What the controls show. A grey has no hue and a half-typed code no colour, so they remember more than the colour.
#[derive(Clone)]
struct Picker {
    color: Color32,
    parts: HsvaGamma,
    code: String,
}

fn code_of(color: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", color.r(), color.g(), color.b())
}

/// A slider whose rail has the colours that it leads to. Returns whether it was moved.
fn show_part(ui: &mut Ui, name: &str, parts: &mut HsvaGamma, part: Part) -> bool {
    let rail = ui.painter().add(Shape::Noop);
    let slid = ui.scope(|ui| {
        let widgets = &mut ui.visuals_mut().widgets;
        for state in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active] {
            state.bg_fill = Color32::TRANSPARENT;
        }
        ui.add(slider(ui, part(parts), 0.0..=1.0, name).show_value(false).trailing_fill(false))
    });
    let size = vec2(ui.spacing().slider_width, RAIL_HEIGHT);
    let colour_at = |step: u16| {
        let mut there = *parts;
        *part(&mut there) = f32::from(step) / f32::from(RAIL_STEPS);
        there.into()
    };
    let rect = Align2::LEFT_CENTER.anchor_size(slid.response.rect.left_center(), size);
    ui.painter().set(rail, swatches::strip(rect, &(0..=RAIL_STEPS).map(colour_at).collect::<Vec<_>>()));
    slid.inner.changed()
}

pub fn show(ui: &mut Ui, [red, green, blue]: &mut [u8; 3]) {
    let (id, color) = (ui.scope_id().with("picker"), Color32::from_rgb(*red, *green, *blue));
    let remembered = ui.data(|data| data.get_temp::<Picker>(id)).filter(|picker| picker.color == color);
    let mut picker = remembered.unwrap_or_else(|| Picker { color, parts: color.into(), code: code_of(color) });

    let parts: [(&str, Part); 3] =
        [("Hue", |it| &mut it.h), ("Saturation", |it| &mut it.s), ("Brightness", |it| &mut it.v)];
    if parts.map(|(name, part)| show_part(ui, name, &mut picker.parts, part)).contains(&true) {
        picker.color = picker.parts.into();
        picker.code = code_of(picker.color);
    }
    let field = ui.add(TextEdit::singleline(&mut picker.code).char_limit(7).desired_width(80.0));
    controls::name(&field, "Hex code");
    let digits = picker.code.trim_start_matches('#');
    if let Some(typed) = Color32::from_hex(&format!("#{digits}")).ok().filter(|_| field.changed() && digits.len() == 6)
    {
        picker.color = typed;
        picker.parts = typed.into();
    }
    [*red, *green, *blue, _] = picker.color.to_array();
    ui.data_mut(|data| data.insert_temp(id, picker));
}
