//! Turns the bytes of a text file, however it was saved, into lines that end in `\n`.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-16 without a byte-order mark shows by the zeros beside its ASCII.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match [0, 1].map(|first| zeros(first) > start.len() / 4) {
        [true, false] => UTF_16BE,
        [false, true] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

pub fn decode(bytes: &[u8]) -> String {
    let (text, ..) = guess(bytes).decode(bytes);
    // DOS ends a file with control-Z, and a file that was converted twice has two marks.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// The lines, numbered from 1 and trimmed.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim))
}

/// The number of the line that holds a byte.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Blanks the lines above the first that `starts_data`, such as a title. Line numbers stay as they were.
pub fn without_title(text: &str, starts_data: impl Fn(&str) -> bool) -> String {
    let title = text.lines().position(|line| starts_data(line.trim())).unwrap_or(0);
    "\n".repeat(title) + text.splitn(title + 1, '\n').last().unwrap_or_default()
}

/// Blanks the fences around code that was copied from a forum or a chat. Line numbers stay as they were.
pub fn without_fences(text: &str) -> String {
    let is_fence =
        |line: &str| line.trim().strip_prefix("```").is_some_and(|name| name.chars().all(char::is_alphabetic));
    text.split('\n').map(|line| if is_fence(line) { "" } else { line }).collect::<Vec<_>>().join("\n")
}

/// The start of a user's text, to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}", format!("{}…", &text[..end])),
        None => format!("{text:?}"),
    }
}
