//! The colours in Kalles Fraktaler's files.

use anyhow::Result;
use deepbrot_renderer::{Blend, Curve, Fit, Look, Palette, Shading};

use super::fields::{self, Fields};

/// Entries in its colour table.
const TABLE: f64 = 1024.0;

pub fn palette(fields: &Fields) -> Result<Option<Palette>> {
    let read = |list: &str| {
        let colors = fields::colors(list)?.into_iter().map(|[blue, green, red]| [red, green, blue]);
        Ok(Palette::new(colors.collect(), Blend::Cosine)?)
    };
    fields.text("colors").map_or(Ok(None), |_| fields.read("colors", read))
}

pub fn look(fields: &Fields, palette: Palette, notices: &mut Vec<String>) -> Result<Look> {
    let mut look = Look::default();
    look.palette = palette;
    look.offset = (fields.float("coloroffset", 0.0)? / TABLE).rem_euclid(1.0);
    look.relief = if fields.flag("slopes")? { look.relief } else { 0.0 };
    look.shading = if fields.flag("flat")? { Shading::Banded } else { Shading::Smooth };
    let cycle = (TABLE * fields.float("iterdiv", 1.0)?.abs()).clamp(1e-6, 1e9);
    match fields.float("colormethod", 0.0)? {
        0.0 => look.fit = Some(Fit::new(0.0, cycle, Curve::Linear)),
        1.0 => look.fit = Some(Fit::new(0.0, cycle.powi(2), Curve::SquareRoot)),
        2.0 => look.fit = Some(Fit::new(0.0, cycle.powi(3), Curve::CubeRoot)),
        11.0 => look.fit = Some(Fit::new(0.0, cycle.powi(4), Curve::FourthRoot)),
        3.0 => {
            (look.fit, look.density) =
                (Some(Fit::new(1.0, 1.0, Curve::Log)), (3.0 * std::f64::consts::LN_2 / cycle).max(1e-9))
        }
        method => {
            look.shading = if (5.0..=8.0).contains(&method) { Shading::Distance } else { look.shading };
            notices.push(format!("The colours are the file's, but its colour method {method} is only approximated."));
        }
    }
    let extras = [("multicolor", "wave colouring"), ("textureenabled", "texture"), ("useopengl", "OpenGL shader")];
    for (key, what) in extras {
        notices.extend(fields.flag(key)?.then(|| format!("The file's {what} is not used.")));
    }
    if fields.text("interiorcolor").is_some_and(|color| color.contains(|digit| ('1'..='9').contains(&digit))) {
        notices.push("The file's interior colour is not used.".to_owned());
    }
    Ok(look)
}

/// `cycle` is the iterations in one turn of the palette.
#[cfg(not(target_arch = "wasm32"))]
pub fn lines(look: &Look, cycle: f64) -> Vec<String> {
    let stops =
        if look.palette.blend() == Blend::Cosine { look.palette.colors().len().min(TABLE as usize) } else { 64 };
    let colors = look.palette.sample(stops, look.hue);
    let colors: String = colors.iter().map(|[red, green, blue]| format!("{blue},{green},{red},")).collect();
    vec![
        "Smooth: 1".to_owned(),
        "ColorMethod: 0".to_owned(),
        format!("IterDiv: {}", cycle / TABLE),
        format!("Colors: {colors}"),
        format!("Slopes: {}", u8::from(look.relief > 0.0)),
    ]
}
