//! Names for files.

/// A user's name for something, made safe to be part of a file's name on any system.
pub fn file_name(name: &str, extension: &str) -> String {
    let words: Vec<&str> =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String =
        ["deepbrot"].iter().chain(&words).copied().collect::<Vec<_>>().join("-").chars().take(60).collect();
    format!("{}.{extension}", stem.to_lowercase())
}
