//! The whole interface at 60 frames a second, without a display. What it hands to the graphics card is only counted.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use deepbrot_renderer::Size;
use egui::{Context, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Pos2, RawInput, Rect, TouchPhase, vec2};

use crate::platform::Storage;
use crate::ui::App;

pub const FRAME: Duration = Duration::from_micros(16_667);
const LONGEST_WAIT: Duration = Duration::from_secs(120);
/// What desktop graphics cards allow.
const TEXTURE_SIDE: usize = 16384;

pub struct Window {
    pub app: App,
    pub rect: Rect,
    /// The interface thread's work in each frame.
    pub work: Vec<Duration>,
    /// Painted pixels so far.
    pub uploaded: usize,
    ctx: Context,
    opened: Instant,
    // Dropped after the app, which saves its settings there.
    _folder: tempfile::TempDir,
}

impl Window {
    /// It starts with these settings, in RON.
    pub fn open(size: Size, settings: &str) -> Result<Self> {
        let (folder, ctx) = (tempfile::tempdir()?, Context::default());
        std::fs::write(folder.path().join("settings.ron"), settings)?;
        let app = App::new(&ctx, Storage::at(folder.path().to_owned()), None)?;
        let rect = Rect::from_min_size(Pos2::ZERO, vec2(size.width() as f32, size.height() as f32));
        Ok(Self { app, rect, work: Vec::new(), uploaded: 0, ctx, opened: Instant::now(), _folder: folder })
    }

    /// Returns when the frame's work ended.
    pub fn frame(&mut self, events: Vec<Event>) -> Instant {
        let started = Instant::now();
        let (time, max_texture_side) = (Some((started - self.opened).as_secs_f64()), Some(TEXTURE_SIDE));
        let input = RawInput { screen_rect: Some(self.rect), time, max_texture_side, events, ..RawInput::default() };
        let mut output = self.ctx.run_ui(input, |ui| self.app.show(ui));
        let parts = output.textures_delta.set.values().flatten().filter(|delta| delta.pos.is_some());
        self.uploaded += parts.map(|delta| delta.image.width() * delta.image.height()).sum::<usize>();
        output.textures_delta.clear();
        self.ctx.tessellate(output.shapes, 1.0);
        let work = started.elapsed();
        self.work.push(work);
        std::thread::sleep(FRAME.saturating_sub(started.elapsed()));
        started + work
    }

    /// Sends events, and returns the time until the first frame after which `is_reached` holds.
    pub fn until(&mut self, mut events: Vec<Event>, mut is_reached: impl FnMut(&App) -> bool) -> Result<Duration> {
        let began = Instant::now();
        loop {
            let shown = self.frame(std::mem::take(&mut events));
            if is_reached(&self.app) {
                return Ok(shown - began);
            }
            ensure!(began.elapsed() < LONGEST_WAIT, "the picture is stuck");
        }
    }
}

pub fn wheel(notches: f32) -> Event {
    let (unit, source) = (MouseWheelUnit::Line, MouseWheelSource::Wheel);
    Event::MouseWheel { unit, delta: vec2(0.0, notches), modifiers: Modifiers::NONE, phase: TouchPhase::Move, source }
}

pub fn press(key: Key) -> Vec<Event> {
    let event =
        |pressed: bool| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE };
    vec![event(true), event(false)]
}

pub fn percentiles(times: &mut [Duration]) -> String {
    times.sort();
    let at = |share: f64| {
        times.get((share * times.len().saturating_sub(1) as f64) as usize).map_or(0.0, |time| 1e3 * time.as_secs_f64())
    };
    format!("median {:.1} ms, 99th percentile {:.1} ms, most {:.1} ms", at(0.5), at(0.99), at(1.0))
}
