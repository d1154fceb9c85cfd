//! A bookmark's fields in RON.

use deepbrot_renderer::{Error, Formula, Iterations, Look, Stretch};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::tour::is_default;
use super::{Bookmark, number};

/// A bookmark as it stands in a file.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Bookmark", deny_unknown_fields)]
pub(super) struct Record {
    /// Only a file's outermost record has it.
    #[serde(default, skip_serializing_if = "is_default")]
    version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    note: String,
    #[serde(default, skip_serializing_if = "is_default", with = "formula_text")]
    formula: Formula,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    julia: Option<Julia>,
    #[serde(deserialize_with = "real_part")]
    re: String,
    #[serde(deserialize_with = "imaginary_part")]
    im: String,
    #[serde(deserialize_with = "zoom")]
    zoom: String,
    #[serde(default, skip_serializing_if = "is_default")]
    rotation: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    mirror: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stretch: Option<StretchRecord>,
    #[serde(default, skip_serializing_if = "is_default")]
    iterations: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    period: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    look: Look,
}

/// A Julia set's c.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Julia {
    re: String,
    im: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Stretch", deny_unknown_fields)]
struct StretchRecord {
    factor: f64,
    #[serde(default)]
    angle: f64,
}

mod formula_text {
    use super::{Deserialize, Deserializer, Formula, Serializer};

    pub fn serialize<S: Serializer>(formula: &Formula, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(formula)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Formula, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

fn real_part<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::real_part(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

fn imaginary_part<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::imaginary_part(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

fn zoom<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    number::zoom(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl Record {
    pub fn of(bookmark: &Bookmark, version: u32) -> Self {
        let Bookmark { name, note, re, im, zoom, rotation, mirror, stretch, formula, julia, iterations, period, look } =
            bookmark.clone();
        let julia = julia.map(|[re, im]| Julia { re, im });
        let stretch =
            (!is_default(&stretch)).then(|| StretchRecord { factor: stretch.factor(), angle: stretch.degrees() });
        let iterations = iterations.limit();
        Self { version, name, note, formula, julia, re, im, zoom, rotation, mirror, stretch, iterations, period, look }
    }

    fn into_bookmark(self) -> Result<Bookmark, Error> {
        let Self {
            name, note, formula, julia, re, im, zoom, rotation, mirror, stretch, iterations, period, look, ..
        } = self;
        let julia = julia.map(|c| number::julia([&c.re, &c.im])).transpose()?;
        let stretch = stretch.map_or(Ok(Stretch::default()), |stretch| Stretch::new(stretch.factor, stretch.angle))?;
        let iterations = iterations.map_or(Ok(Iterations::AUTO), Iterations::fixed)?;
        Bookmark { name, note, re, im, zoom, rotation, mirror, stretch, formula, julia, iterations, period, look }
            .checked()
    }
}

impl Serialize for Bookmark {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Record::of(self, 0).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bookmark {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::deserialize(deserializer)?.into_bookmark().map_err(serde::de::Error::custom)
    }
}
