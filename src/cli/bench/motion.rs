//! The whole interface at 60 frames a second, with a hand that only turns the wheel.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use egui::{Context, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, RawInput, Rect, TouchPhase, pos2, vec2};

use super::print;
use crate::platform::Storage;
use crate::ui::App;

const FRAME: Duration = Duration::from_micros(16_667);
const DEPTH: f64 = 300.0 * std::f64::consts::LOG2_10;
/// Notches in each turn of the wheel, and the least frames between turns.
const NOTCHES: f32 = 3.0;
const FRAMES_PER_TURN: usize = 6;
const LONGEST_WAIT: Duration = Duration::from_secs(60);

struct Window {
    ctx: Context,
    app: App,
    opened: Instant,
    /// The interface thread's work in each frame.
    work: Vec<Duration>,
}

impl Window {
    /// Returns when the frame's work ended.
    fn frame(&mut self, events: Vec<Event>) -> Instant {
        let started = Instant::now();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1280.0, 720.0))),
            time: Some((started - self.opened).as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let mut output = self.ctx.run_ui(input, |ui| self.app.show(ui));
        output.textures_delta.clear();
        self.ctx.tessellate(output.shapes, 1.0);
        let work = started.elapsed();
        self.work.push(work);
        std::thread::sleep(FRAME.saturating_sub(work));
        started + work
    }

    /// One turn of the wheel. Returns the wait for a fresh coarse stage, unless that needed a new reference.
    fn turn(&mut self) -> Result<Option<Duration>> {
        let (unit, delta, modifiers) = (MouseWheelUnit::Line, vec2(0.0, NOTCHES), Modifiers::NONE);
        let mut events = vec![Event::MouseWheel {
            unit,
            delta,
            modifiers,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Wheel,
        }];
        let (moved, first) = (Instant::now(), self.work.len());
        let (mut has_started, mut has_orbit) = (false, false);
        let wait = loop {
            let shown = self.frame(std::mem::take(&mut events));
            let progress = self.app.progress();
            (has_started, has_orbit) = (has_started || !progress.surveyed, has_orbit || progress.orbit.is_some());
            if has_started && progress.surveyed {
                break shown - moved;
            }
            ensure!(moved.elapsed() < LONGEST_WAIT, "the dive is stuck");
        };
        while self.work.len() < first + FRAMES_PER_TURN {
            self.frame(Vec::new());
        }
        Ok((!has_orbit).then_some(wait))
    }
}

fn percentiles(times: &mut [Duration]) -> String {
    times.sort();
    let at = |share: f64| {
        times.get((share * times.len().saturating_sub(1) as f64) as usize).map_or(0.0, |time| 1e3 * time.as_secs_f64())
    };
    format!("median {:.1} ms, 99th percentile {:.1} ms, most {:.1} ms", at(0.5), at(0.99), at(1.0))
}

fn resident_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().to_owned())
}

pub fn run(dives: u32) -> Result<()> {
    let (folder, ctx) = (tempfile::tempdir()?, Context::default());
    let app = App::new(&ctx, Storage::at(folder.path().to_owned()), None)?;
    let (mut window, mut waits) = (Window { ctx, app, opened: Instant::now(), work: Vec::new() }, Vec::new());
    for dive in 1..=dives {
        let home = |pressed: bool| Event::Key {
            key: Key::H,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        // Each dive starts from another side of the set.
        let pointer = pos2(640.0, 360.0) + 200.0 * egui::Vec2::angled(2.4 * dive as f32);
        window.frame(vec![home(true), home(false), Event::PointerMoved(pointer)]);
        (0..60).for_each(|_| _ = window.frame(Vec::new()));
        ensure!(window.app.log2_zoom() < 2.0, "the view did not go back to the whole set");
        let started = Instant::now();
        while window.app.log2_zoom() < DEPTH {
            waits.extend(window.turn()?);
        }
        let memory = resident_memory().unwrap_or_else(|| "unknown".to_owned());
        print(&format!("dive {dive}: {:.0} s, memory {memory}\n", started.elapsed().as_secs_f64()))?;
    }
    print(&format!("interface thread, {} frames: {}\n", window.work.len(), percentiles(&mut window.work)))?;
    print(&format!("first coarse stage, {} moves: {}\n", waits.len(), percentiles(&mut waits)))
}
