//! Renders and writes an image band by band, so that its size does not decide the memory used.

use std::num::NonZero;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use deepbrot_renderer::{Fit, Frame, Iterations, Look, Painter, Patch, Request, Size};

use super::npy;
use super::png_rows::PngRows;
use crate::library::{Bookmark, number};
use crate::platform::{Engine, PendingFile, Status, Step, host};

/// Samples in one band. Only an image that is a single band can mirror all its rows about the real axis.
const BAND_SAMPLES: u32 = if host::IS_WEB { 1 << 22 } else { 3840 * 2160 };
/// An image of several bands first takes its limit and colours from a copy with about this many pixels.
const SURVEY_PIXELS: f64 = 40_000.0;
/// Pixels encoded in one step.
const STEP_PIXELS: u32 = 1 << 16;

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

/// An export in progress. Dropping it leaves no file.
pub struct ImageExport {
    engine: Engine,
    request: Request,
    look: Look,
    name: String,
    file: Option<PendingFile>,
    png: Option<PngRows>,
    painter: Option<Painter>,
    band_height: u32,
    /// The rows of the band in the engine that are not written yet; `None` during the survey.
    rows: Option<Range<u32>>,
}

impl ImageExport {
    pub fn new(bookmark: &Bookmark, options: ImageOptions, path: &Path) -> Result<Self> {
        let (place, size, is_png) = (bookmark.place()?, options.size, options.format == Format::Png);
        let mut request = place.request(size);
        (request.samples, request.exact) = if is_png { (options.samples, options.exact) } else { (1, options.exact) };
        request.interior &= is_png;
        let mut file = PendingFile::create(path)?;
        if !is_png {
            npy::write_header(&mut file, size).with_context(|| format!("cannot write {}", path.display()))?;
        }
        let mut export = Self {
            engine: Engine::new(options.threads, || {})?,
            band_height: (BAND_SAMPLES / size.width() / request.samples).max(1),
            request,
            look: place.look,
            name: path.display().to_string(),
            file: Some(file),
            png: is_png.then(|| PngRows::new(size, Some(bookmark))).transpose()?,
            painter: None,
            rows: None,
        };
        let needs_survey = (is_png && export.look.fit.is_none()) || place.iterations == Iterations::AUTO;
        if export.band_height < size.height() && needs_survey {
            let scale = (SURVEY_PIXELS / (f64::from(size.width()) * f64::from(size.height()))).sqrt().min(1.0);
            let [width, height] = [size.width(), size.height()].map(|side| (f64::from(side) * scale).ceil() as u32);
            let mut survey = Request::new(place.view, Size::new(width, height)?);
            survey.iterations = place.iterations;
            export.engine.start(survey);
        } else {
            export.start_band(0);
        }
        Ok(export)
    }

    fn start_band(&mut self, first: u32) {
        let rows = self.rows.insert(first..self.request.size.height().min(first + self.band_height));
        // Shading and antialiasing look at each pixel's neighbours.
        let margin = u32::from(self.png.is_some());
        self.request.rows = rows.start.saturating_sub(margin)..rows.end + margin;
        self.engine.start(self.request.clone());
    }

    /// Does a short piece of the work. `inspect` sees each finished band, at least once, and its error ends the export.
    pub fn advance(&mut self, mut inspect: impl FnMut(&Frame) -> Result<()>) -> Result<Step<()>> {
        let progress = self.engine.wait()?;
        if !progress.finished {
            let orbit = progress.orbit.map(|steps| format!("reference orbit: {} iterations", number::grouped(steps)));
            return Ok(Step::Waiting(self.status(progress.share, orbit.unwrap_or_default())));
        }
        let (size, Some(file)) = (self.request.size, &mut self.file) else { return Ok(Step::Done(())) };
        let written = self.engine.with(|scheduler| -> Result<()> {
            let frame = scheduler.frame().context("no frame was rendered")?;
            let (look, png) = (&self.look, &mut self.png);
            let painter = png
                .is_some()
                .then(|| &*self.painter.get_or_insert_with(|| Painter::new(look, Fit::of(frame, look.shading))));
            self.request.iterations = Iterations::fixed(frame.limit())?;
            let Some(rows) = &mut self.rows else { return Ok(()) };
            let piece = rows.start..rows.end.min(rows.start + STEP_PIXELS.div_ceil(size.width()));
            rows.start = piece.end;
            inspect(frame)?;
            let Some((png, painter)) = png.as_mut().zip(painter) else {
                return Ok(npy::write_rows(file, frame, piece)?);
            };
            let pixels = painter.paint(frame, &Patch::within(1, 0..size.width(), piece));
            png.write(&pixels.into_iter().map(|[red, green, blue, _]| [red, green, blue]).collect::<Vec<_>>(), file)
        });
        written.with_context(|| format!("cannot write {}", self.name))?;
        match self.rows.clone().unwrap_or(0..0) {
            rows if !rows.is_empty() => return Ok(Step::Working(self.status(1.0, String::new()))),
            rows if rows.end < size.height() => self.start_band(rows.end),
            _ => return self.finish().map(Step::Done),
        }
        Ok(Step::Waiting(self.status(0.0, String::new())))
    }

    fn finish(&mut self) -> Result<()> {
        let Some(mut file) = self.file.take() else { return Ok(()) };
        if let Some(png) = self.png.take() {
            png.finish(&mut file).with_context(|| format!("cannot write {}", self.name))?;
        }
        file.commit()
    }

    fn status(&self, share_of_band: f64, detail: String) -> Status {
        let rows = self.rows.as_ref().map_or(0.0, |rows| {
            let first = (rows.end - 1) / self.band_height * self.band_height;
            f64::from(first) + share_of_band * f64::from(rows.end - first)
        });
        Status { share: rows / f64::from(self.request.size.height()), detail }
    }
}
