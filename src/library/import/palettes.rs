//! Palette files: Fractint's .map, GIMP's .ggr, and lists of hex colours.

use std::f64::consts::PI;

use anyhow::{Context, Result, bail, ensure};
use deepbrot_renderer::{Blend, Palette};
use ecolor::{hsv_from_rgb, rgb_from_hsv};

use super::opened::{Content, Opened};
use crate::library::{number, text};

/// Colours taken from a GIMP gradient.
const GRADIENT_SAMPLES: usize = 256;
/// Colours taken from a list of stops: one for each index of Ultra Fractal's.
const CYCLE_SAMPLES: usize = 400;

/// A cyclic gradient that runs straight between colours, each at its share of a turn.
pub fn through(mut stops: Vec<(f64, [u8; 3])>) -> Result<Palette> {
    ensure!(!stops.is_empty(), "its gradient has no colours");
    stops.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (first, last) = (stops[0], stops[stops.len() - 1]);
    let stops = [&[(last.0.min(1.0) - 1.0, last.1)], &stops[..], &[(first.0.max(0.0) + 1.0, first.1)]].concat();
    let color = |step: usize| {
        let position = step as f64 / CYCLE_SAMPLES as f64;
        let next = stops.partition_point(|stop| stop.0 <= position).clamp(1, stops.len() - 1);
        let [(start, from), (end, to)] = [stops[next - 1], stops[next]];
        let share = (position - start) / (end - start);
        [0, 1, 2].map(|part| (f64::from(from[part]) * (1.0 - share) + f64::from(to[part]) * share).round() as u8)
    };
    Ok(Palette::new((0..CYCLE_SAMPLES).map(color).collect(), Blend::Smooth)?)
}

fn map_color(line: &str) -> Option<[u8; 3]> {
    let mut words =
        line.split(|letter: char| letter.is_whitespace() || ",;".contains(letter)).filter(|word| !word.is_empty());
    // Some programs that write these files round up to 256.
    let mut byte = || words.next().filter(|word| word.len() <= 3).map(|word| word.replace("256", "255"))?.parse().ok();
    Some([byte()?, byte()?, byte()?])
}

pub fn is_map_line(line: &str) -> bool {
    map_color(line).is_some()
}

pub fn read_map(text: &str) -> Result<Opened> {
    let last = text::lines(text).filter(|(_, line)| is_map_line(line)).last().map_or(0, |(number, _)| number);
    let mut colors = Vec::new();
    for (number, line) in text::lines(text) {
        let is_title = colors.is_empty() && !line.starts_with(|letter: char| letter.is_ascii_digit() || letter == '-');
        let is_afterword = number > last && line.contains(char::is_alphabetic);
        match map_color(line) {
            Some(color) => colors.push(color),
            None if is_title
                || is_afterword
                || !line.contains(char::is_alphanumeric)
                || line.starts_with([';', '#']) => {}
            None => bail!("line {number}: expected three numbers from 0 to 255, found {}", text::excerpt(line)),
        }
    }
    Ok(Content::Palette(Palette::new(colors, Blend::Smooth)?).into())
}

pub fn is_color_line(line: &str) -> bool {
    let is_name = Palette::built_in().any(|(name, _)| name.eq_ignore_ascii_case(line));
    !is_name && line.parse::<Palette>().is_ok()
}

pub fn read_colors(text: &str) -> Result<Opened> {
    let text = text::without_title(text, is_color_line);
    let faulty = text::lines(&text).find_map(|(number, line)| {
        let error = line.parse::<Palette>().err().filter(|_| line.contains(char::is_alphanumeric))?;
        Some(anyhow::Error::new(error).context(format!("line {number}")))
    });
    faulty.map_or_else(|| Ok(Content::Palette(text.parse()?).into()), Err)
}

struct Segment {
    /// Left end, middle and right end.
    positions: [f64; 3],
    ends: [[f32; 3]; 2],
    curve: u8,
    path: u8,
}

impl Segment {
    fn parse(line: &str, before: Option<&Self>) -> Result<Self> {
        let words = line.trim_start_matches('+').split_whitespace().take(16);
        let mut numbers = words.map(number::float).collect::<Result<Vec<_>>>()?;
        // After a plus, Gnofract 4D leaves out the left end, which is the right end of the segment before.
        if let (Some(before), [middle, right, rest @ ..]) = (before.filter(|_| line.starts_with('+')), &numbers[..]) {
            numbers =
                [&[before.positions[2], *middle, *right][..], &before.ends[1].map(f64::from), &[1.0], rest].concat();
        }
        ensure!(numbers.len() >= 11, "a segment needs at least 11 numbers");
        let color = |first: usize| [0, 1, 2].map(|part| numbers[first + part].clamp(0.0, 1.0) as f32);
        let kind = |index: usize| numbers.get(index).map_or(0, |&kind| kind as u8);
        Ok(Self {
            positions: [numbers[0], numbers[1], numbers[2]],
            ends: [color(3), color(7)],
            curve: kind(11),
            path: kind(12),
        })
    }

    fn color_at(&self, position: f64) -> [u8; 3] {
        let [left, middle, right] = self.positions;
        let within = |position: f64| ((position - left) / (right - left).max(1e-9)).clamp(1e-9, 1.0 - 1e-9);
        let (place, middle) = (within(position), within(middle));
        let linear = if place <= middle { 0.5 * place / middle } else { 0.5 + 0.5 * (place - middle) / (1.0 - middle) };
        let share = match self.curve {
            1 => place.powf(0.5f64.ln() / middle.ln()),
            2 => (1.0 - (PI * linear).cos()) / 2.0,
            3 => (1.0 - (1.0 - linear).powi(2)).sqrt(),
            4 => 1.0 - (1.0 - linear * linear).sqrt(),
            5 => f64::from(place >= middle),
            _ => linear,
        } as f32;
        let mix = |[from, to]: [[f32; 3]; 2]| [0, 1, 2].map(|part| from[part] + share * (to[part] - from[part]));
        let color = if self.path == 0 {
            mix(self.ends)
        } else {
            let [from, mut to]: [[f32; 3]; 2] = self.ends.map(|end| hsv_from_rgb(end).into());
            let ahead = (to[0] - from[0]).rem_euclid(1.0);
            to[0] = from[0] + if self.path == 1 { if ahead == 0.0 { 1.0 } else { ahead } } else { ahead - 1.0 };
            let [hue, saturation, value] = mix([from, to]);
            rgb_from_hsv((hue.rem_euclid(1.0), saturation, value))
        };
        color.map(|part| (part * 255.0).round() as u8)
    }
}

pub fn gimp(text: &str) -> Result<Palette> {
    let is_name = |line: &str| line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("name:"));
    let body = text::lines(text).skip_while(|(_, line)| !line.eq_ignore_ascii_case("gimp gradient")).skip(1);
    let mut lines = body.filter(|(_, line)| !line.is_empty() && !line.starts_with('#') && !is_name(line));
    let (number, count) = lines.next().context("it has no segments")?;
    let count: usize = count.parse().with_context(|| format!("line {number}: expected the number of segments"))?;
    let mut segments = Vec::new();
    for (number, line) in lines.take(count) {
        segments.push(Segment::parse(line, segments.last()).with_context(|| format!("line {number}"))?);
    }
    ensure!(
        segments.len() == count && count > 0,
        "line {number}: it announces {count} segments and has {}",
        segments.len()
    );
    let color = |step: usize| {
        let position = step as f64 / (GRADIENT_SAMPLES - 1) as f64;
        segments[segments.partition_point(|segment| segment.positions[2] < position).min(count - 1)].color_at(position)
    };
    Ok(Palette::new((0..GRADIENT_SAMPLES).map(color).collect(), Blend::Smooth)?)
}
