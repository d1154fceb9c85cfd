//! Writes an image band by band, so that its size does not decide the memory used.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use anyhow::Result;
use deepbrot_renderer::{Fit, Frame, Iterations, Look, Painter, Patch, Request, Size};

use super::npy;

/// An image of several bands first takes its limit and colours from a copy with about this many pixels.
const SURVEY_PIXELS: f64 = 40_000.0;

pub enum Format {
    Npy,
    Png(Look),
}

/// Lets the PNG encoder, which keeps its writer, hand over its bytes as they come.
#[derive(Clone, Default)]
struct Outbox(Rc<RefCell<Vec<u8>>>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct PngRows {
    painter: Painter,
    encoder: png::StreamWriter<'static, Outbox>,
    outbox: Outbox,
}

/// An export in progress. It asks for frames and takes them when finished, so any executor can drive it.
pub struct ImageExport {
    /// The next band.
    band: Request,
    band_height: u32,
    survey: Option<Request>,
    format: Format,
    png: Option<PngRows>,
}

impl ImageExport {
    /// Each band holds at most about `band_pixels`.
    pub fn new(mut request: Request, format: Format, band_pixels: u32) -> Result<Self> {
        let (width, height) = (request.size.width(), request.size.height());
        let band_height = (band_pixels / width).max(1);
        let mut survey = None;
        if band_height < height && (matches!(format, Format::Png(_)) || request.iterations == Iterations::AUTO) {
            let scale = (SURVEY_PIXELS / (f64::from(width) * f64::from(height))).sqrt().min(1.0);
            let [width, height] = [width, height].map(|side| (f64::from(side) * scale).ceil() as u32);
            survey.insert(request.clone()).size = Size::new(width, height)?;
        }
        request.rows = 0..band_height.min(height);
        Ok(Self { band: request, band_height, survey, format, png: None })
    }

    /// The frame to render next; `None` once the image is complete.
    pub fn next_request(&self) -> Option<Request> {
        self.survey.clone().or_else(|| (!self.band.rows.is_empty()).then(|| self.band.clone()))
    }

    /// Whether the frame asked for is a band of the image itself.
    pub fn wants_band(&self) -> bool {
        self.survey.is_none()
    }

    /// The share of the image that is done, given that of the frame asked for.
    pub fn share(&self, of_frame: f64) -> f64 {
        let rows = if self.wants_band() { of_frame * self.band.rows.len() as f64 } else { 0.0 };
        (f64::from(self.band.rows.start) + rows) / f64::from(self.band.size.height())
    }

    /// Takes the finished frame that was asked for, and writes its part of the file.
    pub fn take(&mut self, frame: &Frame, out: &mut impl Write) -> Result<()> {
        let size = self.band.size;
        if let (Format::Png(look), None) = (&self.format, &self.png) {
            self.png = Some(PngRows::new(size, Painter::new(look, Fit::of(frame, look.shading)))?);
        }
        if self.survey.take().is_some() {
            self.band.iterations = Iterations::fixed(frame.limit())?;
            return Ok(());
        }
        let rows = frame.rows();
        self.band.rows = rows.end..size.height().min(rows.end + self.band_height);
        match self.png.take() {
            Some(png) => self.png = png.write(frame, self.band.rows.is_empty(), out)?,
            None => {
                if rows.start == 0 {
                    npy::write_header(out, size)?;
                }
                npy::write_rows(out, frame)?;
            }
        }
        Ok(())
    }
}

impl PngRows {
    fn new(size: Size, painter: Painter) -> Result<Self> {
        let outbox = Outbox::default();
        let mut encoder = png::Encoder::new(outbox.clone(), size.width(), size.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_compression(png::Compression::Fast);
        Ok(Self { painter, encoder: encoder.write_header()?.into_stream_writer_with_size(1 << 16)?, outbox })
    }

    /// Returns the encoder unless this was the last band.
    fn write(mut self, frame: &Frame, is_last: bool, out: &mut impl Write) -> Result<Option<Self>> {
        for y in frame.rows() {
            let pixels = self.painter.paint(frame, &Patch::within(1, 0..frame.request().size.width(), y..y + 1));
            let row: Vec<[u8; 3]> = pixels.into_iter().map(|[red, green, blue, _]| [red, green, blue]).collect();
            self.encoder.write_all(row.as_flattened())?;
        }
        let outbox = self.outbox.clone();
        let rest = if is_last { self.encoder.finish().map(|()| None)? } else { Some(self) };
        out.write_all(&outbox.0.take())?;
        Ok(rest)
    }
}
