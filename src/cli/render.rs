//! `deepbrot render`: one image to a file.

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use deepbrot_renderer::{Look, Request, Size};

use super::progress::Bar;
use super::verify::Verification;
use super::view_flags::ViewFlags;
use super::{BadUsage, values};
use crate::export::{Format, ImageExport};
use crate::platform::{Engine, PendingFile};

/// An image up to 4K is one band, which lets it mirror rows about the real axis.
const BAND_PIXELS: u32 = 3840 * 2160;

/// Render an image to a file
#[derive(Args)]
pub struct Render {
    /// A .png picture, or a .npy array of smooth counts
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = values::size)]
    size: Size,
    /// Compute every pixel; never fill a rectangle from its border
    #[arg(long)]
    exact: bool,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads, allow_hyphen_values = true)]
    threads: Option<NonZero<usize>>,
    /// Hold N pixels against the slow all-bignum kernel, and exit 1 on a miss
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    verify: Option<u32>,
    #[command(flatten)]
    view: ViewFlags,
}

impl Render {
    pub fn run(self) -> Result<()> {
        let format = match self.output.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "png" => Format::Png(Look::default()),
            Some(extension) if extension == "npy" => Format::Npy,
            _ => return Err(BadUsage { flag: "--output", reason: "the name must end in .png or .npy".into() }.into()),
        };
        let (view, iterations) = self.view.resolve()?;
        let mut request = Request::new(view, self.size);
        
        (request.iterations, request.exact) = (iterations, self.exact);

        let mut file = PendingFile::create(&self.output)?;
        let mut export = ImageExport::new(request, format, BAND_PIXELS)?;
        let mut verification =
            self.verify.map(|count| Verification::new(self.size, count, self.threads)).transpose()?;
        let (engine, bar) = (Engine::new(self.threads, || {})?, Bar::new());
        while let Some(request) = export.next_request() {
            engine.render(request, |progress| bar.show(export.share(progress.share), progress.orbit))?;
            engine.with(|scheduler| {
                let frame = scheduler.frame().expect("a frame was rendered");
                if let Some(verification) = verification.as_mut().filter(|_| export.wants_band()) {
                    verification.check(frame);
                }
                export.take(frame, &mut file).with_context(|| format!("cannot write {}", self.output.display()))
            })?;
        }
        drop(bar);
        file.commit()?;
        verification.map_or(Ok(()), |verification| verification.report())
    }
}
