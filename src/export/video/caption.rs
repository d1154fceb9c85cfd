//! Draws a caption into a frame: white on a dark band, near the bottom.

use ab_glyph::{Font, FontRef, ScaleFont, point};
use deepbrot_renderer::Size;

/// Shares of the frame's shorter side, and of its width.
const LETTER_HEIGHT: f32 = 0.052;
const LINE_WIDTH: f32 = 0.84;
const BAND_OPACITY: f32 = 0.7;
const MOST_LINES: usize = 8;

/// Fills lines with words. A word longer than a line is broken, and an ellipsis shows that there was more than fits.
fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let first = lines.len();
        for word in paragraph.split_whitespace().flat_map(|word| pieces(word, &fits)) {
            if let Some(line) = lines[first..].last_mut().filter(|line| fits(&format!("{line} {word}"))) {
                *line = format!("{line} {word}");
            } else if lines.len() < MOST_LINES {
                lines.push(word.to_owned());
            } else {
                lines[MOST_LINES - 1].push('…');
                return lines;
            }
        }
    }
    lines
}

/// The longest parts of a word that fit, each of at least one letter.
fn pieces(mut rest: &str, fits: impl Fn(&str) -> bool) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut ends = rest.char_indices().map(|(at, letter)| at + letter.len_utf8());
        let least = ends.next()?;
        let end = ends.take_while(|&end| fits(&rest[..end])).last().unwrap_or(least);
        let piece = &rest[..end];
        rest = &rest[end..];
        Some(piece)
    })
}

pub fn draw(pixels: &mut [[u8; 3]], size: Size, text: &str, opacity: f32) {
    if opacity <= 0.0 || text.trim().is_empty() {
        return;
    }
    let (width, height) = (size.width() as f32, size.height() as f32);
    let unit = LETTER_HEIGHT * width.min(height);
    let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT).expect("the built-in font is valid");
    let font = font.as_scaled(unit);
    let measure = |line: &str| line.chars().map(|letter| font.h_advance(font.glyph_id(letter))).sum::<f32>();
    let lines = wrap(text, |line| measure(line) <= LINE_WIDTH * width);
    let mut tint = |x: i32, y: i32, target: f32, share: f32| {
        if (0..size.width() as i32).contains(&x) && (0..size.height() as i32).contains(&y) {
            let pixel = &mut pixels[y as usize * size.width() as usize + x as usize];
            *pixel = pixel.map(|part| (f32::from(part) + (target - f32::from(part)) * share * opacity).round() as u8);
        }
    };

    let pitch = 1.2 * unit;
    let top = height - 1.5 * unit - pitch * lines.len() as f32;
    let half_width = (lines.iter().map(|line| measure(line)).fold(0.0, f32::max) / 2.0 + 0.7 * unit).min(width / 2.0);
    for y in (top - 0.45 * unit) as i32..(height - 1.2 * unit) as i32 {
        for x in (width / 2.0 - half_width) as i32..(width / 2.0 + half_width) as i32 {
            tint(x, y, 8.0, BAND_OPACITY);
        }
    }
    for (number, line) in lines.iter().enumerate() {
        let mut pen = point((width - measure(line)) / 2.0, (top + pitch * number as f32 + font.ascent()).round());
        for letter in line.chars() {
            let glyph = font.glyph_id(letter).with_scale_and_position(unit, pen);
            pen.x += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph).filter(|_| (0.0..width + unit).contains(&pen.x)) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| {
                    tint(corner.x as i32 + x as i32, corner.y as i32 + y as i32, 255.0, cover.min(1.0))
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn nothing_runs_off_the_edge_or_goes_missing_unmarked() {
        let wrap = |text: &str| super::wrap(text, |line| line.chars().count() <= 5);
        assert_eq!(wrap("a b c d\né123456789é f"), ["a b c", "d", "é1234", "56789", "é f"]);
        assert_eq!(wrap(&"x\n".repeat(8))[7..], ["x"]);
        assert_eq!(wrap(&"x".repeat(1_000_000))[7..], ["xxxxx…"]);
    }
}
