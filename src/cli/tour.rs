//! `deepbrot tour`: a tour or a dive as a video.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use deepbrot_renderer::Size;

use super::output::BadUsage;
use super::{place, progress, values};
use crate::export::video::{VideoExport, VideoOptions};
use crate::library::Tour;
use crate::library::import::Content;

/// Render a tour, or a dive to a place, as a video or as numbered frames
#[derive(Args)]
#[command(after_help = "Examples:
  deepbrot tour introduction --size 1280x720 --fps 30 -o introduction.mp4
  deepbrot tour place.kfr --size 1920x1080 --fps 60 -o frames --shard 2/8")]
pub struct TourCommand {
    /// A tour file, a built-in tour's name, or a place to dive to
    tour: OsString,
    /// An .mp4, .mov, .mkv, .webm or .gif file, which needs ffmpeg, or a folder for PNG frames
    #[arg(short, long, value_name = "FILE|FOLDER")]
    output: PathBuf,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = values::size, allow_hyphen_values = true)]
    size: Size,
    /// Frames a second
    #[arg(long, value_name = "N", default_value = "30", value_parser = values::frame_rate, allow_hyphen_values = true)]
    fps: f64,
    /// Make only the I-th of N equal runs of frames; I counts from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = values::shard, allow_hyphen_values = true)]
    shard: (u32, u32),
    /// Antialias with N samples in each pixel that differs from its neighbours
    #[arg(long, value_name = "N", default_value = "4", value_parser = values::samples, allow_hyphen_values = true)]
    samples: u32,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads, allow_hyphen_values = true)]
    threads: Option<NonZero<usize>>,
    /// Render every frame in full, instead of resampling keyframes
    #[arg(long)]
    every_frame: bool,
}

impl TourCommand {
    pub fn run(self) -> Result<()> {
        let Self { tour, output, size, fps, shard, samples, threads, every_frame } = self;
        let options = VideoOptions { size, fps, samples, shard, threads, every_frame };
        if let Some((flag, reason)) = options.misuse(&output) {
            return Err(BadUsage { flag, reason }.into());
        }
        let tour = match place::content(&tour, size.aspect())? {
            Content::Tour(tour) => tour,
            content => Tour::dive(place::single(content, &tour)?),
        };
        let mut export = VideoExport::new(&tour, options, &output)?;
        progress::run(|| export.advance())
    }
}
