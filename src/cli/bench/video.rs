//! A dive of 60 frames for each doubling, from keyframes and with every frame rendered.

use std::time::Instant;

use anyhow::Result;

use super::{medians_in_turn, print, window};
use crate::export::video::{Frames, VideoOptions, psnr};
use crate::library::{Bookmark, Stop, Tour};

const FPS: f64 = 60.0;
const DOUBLINGS: f64 = 6.0;
/// Every so many frames is also rendered in full, and stands for the others. It shares no factor with the frames
/// between keyframes.
const COMPARED: u64 = 7;
/// Name, centre, zoom and turn. The first three are smooth; the last has detail finer than a pixel nearly everywhere.
const DIVES: [([&str; 4], f64); 4] = [
    (["the point i, across the switch to perturbation", "0", "1", "2e8"], 0.0),
    (["the point i, deep", "0", "1", "1e300"], 0.0),
    (["the point i, deep and turning", "0", "1", "1e300"], 30.0),
    (["seahorse valley", "-0.743643887037151", "0.13182590420533", "100"], 0.0),
];

/// The seconds for all frames, and those to compare.
fn render(tour: &Tour, every_frame: bool) -> Result<(f64, Vec<[u8; 3]>)> {
    let (started, mut kept, mut next) = (Instant::now(), Vec::new(), 0);
    let mut frames = Frames::new(tour, VideoOptions { every_frame, ..VideoOptions::new(window(), FPS) })?;
    let wanted: Vec<u64> = (0..frames.count()).filter(|frame| !every_frame || frame % COMPARED == 0).collect();
    while let Some(&frame) = wanted.get(next) {
        if frames.prepare(frame)? {
            let keep = |frame: u64, pixels: Vec<[u8; 3]>| frame.is_multiple_of(COMPARED).then_some(pixels);
            let batch = frames.compose_ready(wanted[next..].iter().copied(), keep);
            next += batch.len();
            kept.extend(batch.into_iter().flatten());
        }
    }
    let seconds = started.elapsed().as_secs_f64() * frames.count() as f64 / wanted.len() as f64;
    Ok((seconds, kept.concat()))
}

pub fn run() -> Result<()> {
    for ([name, re, im, zoom], rotation) in DIVES {
        let from = Bookmark { re: re.to_owned(), im: im.to_owned(), zoom: zoom.to_owned(), ..Bookmark::default() };
        let to = Bookmark { zoom: from.place()?.view.zoomed(DOUBLINGS, [0.0; 2]).zoom(), rotation, ..from.clone() };
        let tour = Tour::new(
            name,
            [from, to].map(|place| Stop { travel: Some(DOUBLINGS), hold: 0.0, ..Stop::at(place) }).into(),
        );
        let mut pictures = [Vec::new(), Vec::new()];
        let [quick, slow] = medians_in_turn(|way| {
            let seconds;
            (seconds, pictures[way]) = render(&tour, way == 1)?;
            Ok(seconds)
        })?;
        let psnr = psnr(&pictures[0], &pictures[1]);
        print(&format!("{name}: {quick:.2} s against {slow:.2} s, {:.1}x, {psnr:.1} dB\n", slow / quick))?;
    }
    Ok(())
}
