//! Names for files.

/// A user's name for something, made safe to be part of a file's name on any system.
pub fn file_name(name: &str, extension: &str) -> String {
    let words: Vec<&str> =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String =
        ["deepbrot"].iter().chain(&words).copied().collect::<Vec<_>>().join("-").chars().take(60).collect();
    format!("{}.{extension}", stem.to_lowercase())
}

/// The most bytes of a name in a file's stem, which leaves room for the rest within any system's limit.
const STEM_BYTES: usize = 100;
/// Windows takes these for devices, with any ending. The last two take a digit.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// A user's name for a place, as near to itself as can be a plain file's stem on any system.
pub fn plain_stem(name: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || " -_.,()+".contains(letter);
    let parts: Vec<&str> = name.split(|letter| !is_plain(letter)).filter(|part| !part.is_empty()).collect();
    let joined = parts.join("-");
    let stem = joined.trim_start_matches([' ', '.', '-']);
    let stem = stem[..stem.floor_char_boundary(STEM_BYTES)].trim_end_matches([' ', '.', '-']);
    let first_word = stem.split('.').next().unwrap_or_default().trim_end().to_lowercase();
    match stem {
        "" => "Untitled".to_owned(),
        _ if DEVICES.contains(&first_word.trim_end_matches(char::is_numeric)) => format!("_{stem}"),
        _ => stem.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_name_becomes_a_plain_stem() {
        let long = "é".repeat(300);
        let cases = [
            ("Seahorse valley", "Seahorse valley"),
            ("../../etc/passwd", "etc-passwd"),
            ("C:\\a*b?\n", "C-a-b"),
            ("-rf .", "rf"),
            ("..", "Untitled"),
            ("{name}", "name"),
            ("COM1.x", "_COM1.x"),
            ("海馬 1.5e9", "海馬 1.5e9"),
            (&long, &long[..100]),
        ];
        cases.into_iter().for_each(|(name, stem)| assert_eq!(super::plain_stem(name), stem));
    }
}
