//! Zoom videos. Only keyframes are rendered; every frame is a cross-fade of two of them, resampled.
//!
//! A frame depends on nothing but the tour and the options, so runs can be split and resumed.

mod byte_pairs;
mod caption;
mod ffmpeg;
mod filter;
mod folder;
mod keyframe;
mod likeness;
mod resample;
mod storyboard;
mod stretch;
#[cfg(test)]
mod tests;
mod turn;

use std::collections::VecDeque;
use std::num::NonZero;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use deepbrot_renderer::{Fit, Painter, Patch, Size};
use rayon::prelude::*;

use self::ffmpeg::Ffmpeg;
use self::folder::Folder;
use self::keyframe::Keyframe;
pub use self::likeness::psnr;
use self::storyboard::{Key, Storyboard};
use crate::library::{Timeline, Tour, number};
use crate::platform::{Engine, Status, Step};

/// Frames in a video: over 46 hours at 60 a second.
pub const MOST_FRAMES: u64 = 10_000_000;
/// Pixels in a frame: 8K.
pub const MOST_PIXELS: u64 = 7680 * 4320;
/// Samples in a frame, antialiasing included. A keyframe has two or more times as many.
const MOST_SAMPLES: u64 = 4 * MOST_PIXELS;
/// Pixels of the frames that are composed at the same time.
const BATCH_PIXELS: u64 = 1 << 25;
/// Frames that are searched for the next keyframe.
const LOOKAHEAD: usize = 64;

#[derive(Clone, Copy)]
pub struct VideoOptions {
    pub size: Size,
    pub fps: f64,
    pub samples: u32,
    /// Which share of the frames to make, from 1, and of how many.
    pub shard: (u32, u32),
    pub threads: Option<NonZero<usize>>,
    /// Render every frame in full, instead of resampling keyframes.
    pub every_frame: bool,
}

impl VideoOptions {
    pub fn new(size: Size, fps: f64) -> Self {
        Self { size, fps, samples: 4, shard: (1, 1), threads: None, every_frame: false }
    }

    /// The flag that does not suit this output, and why.
    pub fn misuse(&self, output: &Path) -> Option<(&'static str, &'static str)> {
        if is_video(output) {
            let is_odd = !self.size.width().is_multiple_of(2) || !self.size.height().is_multiple_of(2);
            let sharded =
                (self.shard.1 > 1).then_some(("--shard", "shards write frames, so the output must be a folder"));
            return sharded.or(is_odd.then_some(("--size", "a video's width and height must be even")));
        }
        let extension = output.extension().unwrap_or_default().to_ascii_lowercase();
        let is_other_file = ["avi", "webm", "gif", "png", "m4v"].iter().any(|known| extension == *known);
        is_other_file.then_some(("--output", "name an .mp4, .mov or .mkv file, or a folder"))
    }
}

enum Sink {
    Ffmpeg(Ffmpeg),
    Folder(Folder),
}

/// Whether a path names a video file, as opposed to a folder of frames.
fn is_video(path: &Path) -> bool {
    ffmpeg::container(path).is_some()
}

/// Makes a tour's frames.
pub struct Frames {
    storyboard: Storyboard,
    options: VideoOptions,
    engine: Engine,
    pool: rayon::ThreadPool,
    keyframes: VecDeque<(Key, Keyframe)>,
    rendering: Option<Key>,
    /// Rendering beside composing takes twice the threads, which is harmless only where every core is ours.
    renders_ahead: bool,
}

impl Frames {
    pub fn new(tour: &Tour, options: VideoOptions) -> Result<Self> {
        let pixels = u64::from(options.size.width()) * u64::from(options.size.height());
        ensure!(pixels <= MOST_PIXELS, "a video's frames are limited to as many pixels as 7680x4320");
        let most_samples = MOST_SAMPLES / pixels;
        ensure!(
            u64::from(options.samples) <= most_samples,
            "at this size a video is limited to {most_samples} samples"
        );
        let storyboard = Storyboard::new(Timeline::new(tour)?, options);
        ensure!(
            storyboard.frames() <= MOST_FRAMES,
            "the video would pass the limit of {} frames",
            number::grouped(MOST_FRAMES)
        );
        let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads.map_or(0, NonZero::get)).build()?;
        Ok(Self {
            storyboard,
            options,
            engine: Engine::new(options.threads, || {})?,
            renders_ahead: std::thread::available_parallelism()
                .is_ok_and(|all| pool.current_num_threads() >= all.get()),
            pool,
            keyframes: VecDeque::new(),
            rendering: None,
        })
    }

    pub fn count(&self) -> u64 {
        self.storyboard.frames()
    }

    fn keyframe(&self, wanted: Key) -> Option<&Keyframe> {
        self.keyframes.iter().find(|(key, _)| *key == wanted).map(|(_, keyframe)| keyframe)
    }

    fn missing(&self, frame: u64) -> Option<Key> {
        self.storyboard.keys(frame).into_iter().map(|(key, _)| key).find(|&key| self.keyframe(key).is_none())
    }

    fn render(&mut self, key: Key) {
        if self.rendering.replace(key) != Some(key) {
            self.engine.start(self.storyboard.keyframe(key).0);
        }
    }

    /// Works for a moment on the keyframes that a frame needs. True once they are there.
    pub fn prepare(&mut self, frame: u64) -> Result<bool> {
        let Some(key) = self.missing(frame) else { return Ok(true) };
        let needed = self.storyboard.keys(frame);
        self.keyframes.retain(|(key, _)| needed.iter().any(|(needed, _)| needed == key));
        self.render(key);
        if self.engine.wait()?.finished {
            let look = self.storyboard.keyframe(key).1;
            let keyframe = self.engine.with(|scheduler| {
                let frame = scheduler.frame()?;
                let painter = Painter::new(&look, Fit::of_middle(frame, self.options.size, look.shading));
                let (view, size) = (frame.request().view.clone(), frame.request().size);
                let paint = |rows: Range<u32>| painter.paint(frame, &Patch::within(1, 0..size.width(), rows));
                Some(self.pool.install(|| Keyframe::new(view, size, paint)))
            });
            self.keyframes.push_back((key, keyframe.context("no frame was rendered")?));
        }
        Ok(self.missing(frame).is_none())
    }

    /// The pixels of a frame that has been prepared.
    pub fn compose(&self, frame: u64) -> Vec<[u8; 3]> {
        let keys = self.storyboard.keys(frame);
        let sources: Vec<_> =
            keys.into_iter().filter_map(|(key, weight)| Some((self.keyframe(key)?, weight))).collect();
        let (view, text, opacity) = self.storyboard.scene(frame);
        let mut pixels = resample::blend(&sources, &view, self.options.size);
        caption::draw(&mut pixels, self.options.size, text, opacity);
        pixels
    }

    /// Applies `then` to each of the first frames that need no further keyframe, on every core.
    /// The next keyframe may be rendered meanwhile, so that neither job leaves a core waiting.
    pub fn compose_ready<T: Send>(
        &mut self,
        frames: impl Iterator<Item = u64> + Clone,
        then: impl Fn(u64, Vec<[u8; 3]>) -> T + Sync,
    ) -> Vec<T> {
        let pixels = u64::from(self.options.size.width()) * u64::from(self.options.size.height());
        if self.renders_ahead
            && let Some(key) = frames.clone().take(LOOKAHEAD).find_map(|frame| self.missing(frame))
        {
            self.render(key);
        }
        let most = (4 * self.pool.current_num_threads()).min((BATCH_PIXELS / pixels).max(1) as usize);
        let ready: Vec<u64> = frames.take(most).take_while(|&frame| self.missing(frame).is_none()).collect();
        self.pool.install(|| ready.into_par_iter().map(|frame| then(frame, self.compose(frame))).collect())
    }
}

/// An export in progress. Dropping it leaves no broken file.
pub struct VideoExport {
    frames: Frames,
    sink: Option<Sink>,
    /// The frames still to make, in order, and how many there were.
    wanted: VecDeque<u64>,
    total: usize,
}

impl VideoExport {
    pub fn new(tour: &Tour, options: VideoOptions, path: &Path) -> Result<Self> {
        if let Some((_, reason)) = options.misuse(path) {
            bail!(reason);
        }
        let frames = Frames::new(tour, options)?;
        let (index, shards) = (u64::from(options.shard.0), u64::from(options.shard.1));
        let share: Range<u64> = frames.count() * (index - 1) / shards..frames.count() * index / shards;
        let (sink, wanted): (Sink, VecDeque<u64>) = if is_video(path) {
            (Sink::Ffmpeg(Ffmpeg::start(path, options.size, options.fps)?), share.collect())
        } else {
            let folder = Folder::open(path, tour, options)?;
            let wanted = folder.missing(share)?.into();
            (Sink::Folder(folder), wanted)
        };
        Ok(Self { frames, sink: Some(sink), total: wanted.len(), wanted })
    }

    /// Does a short piece of the work.
    pub fn advance(&mut self) -> Result<Step<()>> {
        let Some(&next) = self.wanted.front() else {
            return match self.sink.take() {
                Some(Sink::Ffmpeg(ffmpeg)) => ffmpeg.finish().map(Step::Done),
                _ => Ok(Step::Done(())),
            };
        };
        if self.frames.prepare(next)? {
            let wanted = self.wanted.iter().copied();
            let results = match self.sink.as_mut().context("the export has ended")? {
                Sink::Folder(folder) => self.frames.compose_ready(wanted, |frame, pixels| folder.write(frame, &pixels)),
                Sink::Ffmpeg(ffmpeg) => {
                    let frames = self.frames.compose_ready(wanted, |_, pixels| pixels);
                    frames.iter().try_for_each(|pixels| ffmpeg.write(pixels))?;
                    frames.iter().map(|_| Ok(())).collect()
                }
            };
            self.wanted.drain(..results.len());
            results.into_iter().collect::<Result<()>>()?;
        }
        let share = 1.0 - self.wanted.len() as f64 / self.total as f64;
        Ok(Step::Working(Status { share, detail: format!("frame {} of {}", next + 1, self.frames.count()) }))
    }
}
