//! `deepbrot bench`: the benchmarks. docs/performance.md gives their results and methods.

mod kernel;
mod motion;
mod video;

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::{Args, Subcommand};
use deepbrot_renderer::{Iterations, Progress, Request, Size, View};

use super::print;
use crate::library::{built_in, number};
use crate::platform::Engine;

/// A time is the median or the best of so many runs. The search for the best ends early after this long.
const RUNS: usize = 5;
const ENOUGH: Duration = Duration::from_secs(2);

/// Time this machine, by default on the built-in places at 1280x720
#[derive(Args)]
#[command(after_help = "Examples:\n  deepbrot bench\n  deepbrot bench kernel")]
pub struct Bench {
    #[command(subcommand)]
    part: Option<Part>,
}

#[derive(Subcommand)]
enum Part {
    /// The direct kernel against a scalar loop, two threads against one, and how soon a frame is cancelled
    Kernel,
    /// How the time grows with the pixels and with the iteration limit
    Growth,
    /// Dives to 1e300 with the wheel, in the real interface without a window
    Motion {
        #[arg(long, value_name = "N", default_value = "1")]
        dives: u32,
    },
    /// A video from keyframes against rendering every frame
    Video,
}

fn window() -> Size {
    Size::new(1280, 720).expect("a valid size")
}

fn request(re: &str, im: &str, zoom: &str, size: Size, limit: u64) -> Result<Request> {
    let mut request = Request::new(View::new(re, im, zoom)?, size);
    request.iterations = Iterations::fixed(limit)?;
    Ok(request)
}

fn finish(engine: &Engine, request: &Request) -> Result<Progress> {
    engine.start(request.clone());
    loop {
        let progress = engine.wait()?;
        if progress.finished {
            return Ok(progress);
        }
    }
}

fn best_seconds(mut run: impl FnMut() -> Result<()>) -> Result<f64> {
    let (began, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..RUNS).take_while(|_| began.elapsed() < ENOUGH) {
        let started = Instant::now();
        run()?;
        best = best.min(started.elapsed());
    }
    Ok(best.as_secs_f64())
}

/// Takes each of several timings in turn, again and again, so that a busy spell of the machine slows them alike.
fn medians_in_turn<const WAYS: usize>(mut seconds: impl FnMut(usize) -> Result<f64>) -> Result<[f64; WAYS]> {
    let mut times = [[0.0; RUNS]; WAYS];
    for run in 0..RUNS {
        for (way, times) in times.iter_mut().enumerate() {
            times[run] = seconds(way)?;
        }
    }
    Ok(times.map(|mut times| *times.select_nth_unstable_by(RUNS / 2, f64::total_cmp).1))
}

/// Each run has a new engine, so that it reuses nothing. No `threads` means every core.
fn render_seconds(request: &Request, threads: usize) -> Result<f64> {
    best_seconds(|| finish(&Engine::new(threads.try_into().ok(), || {})?, request).map(drop))
}

fn places() -> Result<()> {
    print(&format!(
        "1280x720 on {}\n{:<24}{:>10}{:>10}\n",
        Engine::new(None, || {})?.describe(),
        "place",
        "zoom",
        "ms"
    ))?;
    let mut logarithms = 0.0;
    for bookmark in built_in::PLACES.iter() {
        let request = bookmark.place()?.request(window());
        let milliseconds = 1e3 * render_seconds(&request, 0)?;
        logarithms += milliseconds.ln();
        print(&format!(
            "{:<24}{:>10}{milliseconds:>10.1}\n",
            bookmark.name,
            number::short_zoom(request.view.log2_zoom())
        ))?;
    }
    print(&format!("{:<34}{:>10.1}\n", "geometric mean", (logarithms / built_in::PLACES.len() as f64).exp()))
}

fn growth() -> Result<()> {
    let (large, mut worst) = (Size::new(4048, 2277)?, [0f64; 2]);
    print(&format!("{:<24}{:>12}{:>12}\n", "place", "10x pixels", "10x limit"))?;
    for bookmark in built_in::PLACES.iter().filter(|bookmark| bookmark.period.is_some()) {
        let engine = Engine::new(None, || {})?;
        finish(&engine, &bookmark.place()?.request(window()))?;
        let limit = engine.with(|scheduler| scheduler.frame().map_or(1, |frame| frame.limit()));
        let jobs = [(window(), limit), (large, limit), (window(), 10 * limit)];
        let [usual, larger, longer] = medians_in_turn(|job| {
            let ((size, limit), started) = (jobs[job], Instant::now());
            finish(&Engine::new(None, || {})?, &request(&bookmark.re, &bookmark.im, &bookmark.zoom, size, limit)?)?;
            Ok(started.elapsed().as_secs_f64())
        })?;
        let ratios = [larger / usual, longer / usual];
        worst = [0, 1].map(|part| worst[part].max(ratios[part]));
        print(&format!("{:<24}{:>11.2}x{:>11.2}x\n", bookmark.name, ratios[0], ratios[1]))?;
    }
    print(&format!("{:<24}{:>11.2}x{:>11.2}x\n", "worst", worst[0], worst[1]))
}

impl Bench {
    pub fn run(self) -> Result<()> {
        match self.part {
            None => places(),
            Some(Part::Kernel) => kernel::run(),
            Some(Part::Growth) => growth(),
            Some(Part::Motion { dives }) => motion::run(dives),
            Some(Part::Video) => video::run(),
        }
    }
}
