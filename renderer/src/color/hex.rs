//! A colour as text such as `#ff8800`.

use serde::{Deserialize, Deserializer, Serializer};

pub(super) fn unpack(color: u32) -> [u8; 3] {
    let [_, red, green, blue] = color.to_be_bytes();
    [red, green, blue]
}

pub(super) fn parse(word: &str) -> Option<[u8; 3]> {
    let digits = word.strip_prefix('#').or_else(|| word.strip_prefix("0x")).unwrap_or(word);
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    match digits.len() {
        6 => Some(unpack(value)),
        3 if word.starts_with('#') => Some([8, 4, 0].map(|shift| (value >> shift & 15) as u8 * 17)),
        _ => None,
    }
}

pub(super) fn text([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub(super) fn serialize<S: Serializer>(color: &[u8; 3], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&text(*color))
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[u8; 3], D::Error> {
    parse(String::deserialize(deserializer)?.trim())
        .ok_or_else(|| serde::de::Error::custom("expected a colour like \"#ff8800\""))
}
