//! An image on its way to a file. The engine's threads compute, paint and compress it, and this one only writes.

use std::io::Write;
use std::num::NonZero;
use std::path::Path;

use anyhow::{Context, Result};
use deepbrot_renderer::{Colouring, Encoding, Frame, Size};

use super::bands::{Bands, News};
use super::npy;
use super::png::PngEnds;
use crate::library::{Bookmark, number};
use crate::platform::{Engine, PendingFile, Status, Step};

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "counts are for the command line"))]
pub enum Format {
    Npy,
    Png,
}

#[derive(Clone, Copy)]
pub struct ImageOptions {
    pub format: Format,
    pub size: Size,
    pub samples: u32,
    pub exact: bool,
    pub threads: Option<NonZero<usize>>,
}

/// Sees each band once it is complete. Its error ends the export.
pub type Inspector<'a> = &'a mut dyn FnMut(&Frame) -> Result<()>;

/// An export in progress. Dropping it leaves no file.
pub struct ImageExport {
    bands: Bands,
    name: String,
    file: Option<PendingFile>,
    png: Option<PngEnds>,
    unwritten_rows: usize,
}

impl ImageExport {
    pub fn new(bookmark: &Bookmark, options: ImageOptions, path: &Path) -> Result<Self> {
        let (place, size) = (bookmark.place()?, options.size);
        let mut request = place.request(size);
        request.exact = options.exact;
        let (encoding, png, head) = match options.format {
            Format::Png => {
                request.samples = options.samples;
                let (png, head) = PngEnds::begin(size, bookmark)?;
                (Encoding::Png(Colouring::new(place.look)), Some(png), head)
            }
            Format::Npy => {
                request.interior = false;
                (Encoding::Counts, None, npy::head(size))
            }
        };
        let (name, file) = (path.display().to_string(), Some(PendingFile::create(path)?));
        let bands = Bands::start(Engine::new(options.threads, || {})?, request, encoding)?;
        let mut export = Self { bands, name, file, png, unwritten_rows: size.height() as usize };
        export.write(&head)?;
        Ok(export)
    }

    /// Waits a moment, and writes what is ready.
    pub fn advance(&mut self, inspect: Option<Inspector>) -> Result<Step<()>> {
        let News { progress, strips, ends_band, band } = self.bands.advance(inspect.is_some())?;
        for strip in &strips {
            self.write(&strip.bytes)?;
            self.unwritten_rows -= strip.rows.len();
            if let Some(png) = &mut self.png {
                png.note(strip);
            }
        }
        if let Some((inspect, band)) = inspect.zip(band) {
            inspect(&band)?;
        }
        if ends_band && self.unwritten_rows == 0 {
            let tail = self.png.take().map(PngEnds::tail).unwrap_or_default();
            self.write(&tail)?;
            return self.file.take().map_or(Ok(()), PendingFile::commit).map(Step::Done);
        }
        let orbit = progress.orbit.map(|steps| format!("reference orbit: {} iterations", number::grouped(steps)));
        Ok(Step::Waiting(Status { share: self.bands.share(progress.share), detail: orbit.unwrap_or_default() }))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let file = self.file.as_mut().context("the export has ended")?;
        file.write_all(bytes).with_context(|| format!("cannot write {}", self.name))
    }

    /// For the benchmark.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn engine(&self) -> &Engine {
        self.bands.engine()
    }
}
