//! A look as the fields of a link.

use anyhow::{Context, Result, bail, ensure};
use deepbrot_renderer::{Curve, Filaments, Fit, Lighting, Look, Pattern, Shading, Texture};
use form_urlencoded::Serializer;

use super::number;
use super::text::excerpt;

const SHADINGS: [(&str, Shading); 5] = [
    ("smooth", Shading::Smooth),
    ("banded", Shading::Banded),
    ("histogram", Shading::Histogram),
    ("distance", Shading::Distance),
    ("true-distance", Shading::TrueDistance),
];
const CURVES: [(&str, Curve); 5] = [
    ("log", Curve::Log),
    ("linear", Curve::Linear),
    ("root2", Curve::SquareRoot),
    ("root3", Curve::CubeRoot),
    ("root4", Curve::FourthRoot),
];
pub const PATTERNS: [(&str, Pattern); 6] = [
    ("Stripes", Pattern::Stripes),
    ("Triangles", Pattern::Triangles),
    ("Stalks", Pattern::Stalks),
    ("Rings", Pattern::Rings),
    ("Cells", Pattern::Cells),
    ("Phase", Pattern::Phase),
];

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|(_, known)| *known == value).map_or(table[0].0, |(name, _)| name)
}

fn value_of<T: Copy>(table: &[(&str, T)], name: &str) -> Result<T> {
    let found = table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|(_, value)| *value).with_context(|| format!("{} is not known", excerpt(name)))
}

fn joined(name: Option<&str>, numbers: &[f64]) -> String {
    name.map(str::to_lowercase).into_iter().chain(numbers.iter().map(f64::to_string)).collect::<Vec<_>>().join("_")
}

fn numbers(list: &str) -> Result<Vec<f64>> {
    list.split('_').map(number::float).collect()
}

fn exactly<const COUNT: usize>(key: &str, list: &str) -> Result<[f64; COUNT]> {
    numbers(list)?.try_into().ok().with_context(|| format!("the field {key} needs {COUNT} numbers"))
}

/// The fields in which a look differs from the default.
pub fn write(look: &Look, fields: &mut Serializer<String>) {
    let usual = Look::default();
    if look.palette != usual.palette {
        fields.append_pair("palette", &look.palette.to_string().replace('#', ""));
    }
    if look.shading != usual.shading {
        fields.append_pair("shading", name_of(&SHADINGS, look.shading));
    }
    let numbers =
        |look: &Look| [look.density, look.offset, look.hue, look.relief, look.escape_radius, look.interior.into()];
    let keys = ["density", "offset", "hue", "relief", "radius", "interior"];
    for ((key, value), usual) in keys.into_iter().zip(numbers(look)).zip(numbers(&usual)) {
        if value != usual {
            fields.append_pair(key, &value.to_string());
        }
    }
    if let Some(Fit { low, spread, curve, quantiles, .. }) = &look.fit {
        fields
            .append_pair("fit", &joined(Some(name_of(&CURVES, *curve)), &[&[*low, *spread], &quantiles[..]].concat()));
    }
    if let Some(Texture { pattern, detail, memory, shade, shift, .. }) = look.texture {
        fields
            .append_pair("texture", &joined(Some(name_of(&PATTERNS, pattern)), &[detail.into(), memory, shade, shift]));
    }
    if let Some(Lighting { direction, elevation, strength, reach, gloss, .. }) = look.lighting {
        fields.append_pair("lighting", &joined(None, &[direction, elevation, strength, reach, gloss]));
    }
    if let Some(Filaments { width, tone, .. }) = look.filaments {
        fields.append_pair("filaments", &joined(None, &[width, tone]));
    }
}

/// Sets the part of a look that a field names.
pub fn read(look: &mut Look, key: &str, value: &str) -> Result<()> {
    match key {
        "palette" => look.palette = value.parse()?,
        "shading" => look.shading = value_of(&SHADINGS, value)?,
        "density" => look.density = number::float(value)?,
        "offset" => look.offset = number::float(value)?,
        "hue" => look.hue = number::float(value)?,
        "relief" => look.relief = number::float(value)?,
        "radius" => look.escape_radius = number::float(value)?,
        "interior" => look.interior = number::flag(value)?,
        "fit" => {
            let (curve, list) = value.split_once('_').context("the fit has no numbers")?;
            let [low, spread, quantiles @ ..] = &numbers(list)?[..] else { bail!("the fit has no spread") };
            look.fit.insert(Fit::new(*low, *spread, value_of(&CURVES, curve)?)).quantiles = quantiles.to_vec();
        }
        "texture" => {
            let (pattern, list) = value.split_once('_').context("the texture has no numbers")?;
            let (it, detail) = (look.texture.get_or_insert_default(), &mut 0.0);
            [*detail, it.memory, it.shade, it.shift] = exactly(key, list)?;
            it.pattern = value_of(&PATTERNS, pattern)?;
            ensure!(detail.fract() == 0.0, "the texture's detail must be a whole number");
            it.detail = *detail as u32;
        }
        "lighting" => {
            let it = look.lighting.get_or_insert_default();
            [it.direction, it.elevation, it.strength, it.reach, it.gloss] = exactly(key, value)?;
        }
        "filaments" => {
            let it = look.filaments.get_or_insert_default();
            [it.width, it.tone] = exactly(key, value)?;
        }
        _ => bail!("the field {} is not known", excerpt(key)),
    }
    Ok(())
}
