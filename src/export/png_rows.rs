//! A PNG encoder that takes rows as they come.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use anyhow::Result;
use deepbrot_renderer::Size;

use crate::library::import::PNG_KEYWORD;
use crate::library::{Bookmark, native_format};

/// Lets the encoder, which keeps its writer, hand over its bytes as they come.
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

pub struct PngRows {
    encoder: png::StreamWriter<'static, Outbox>,
    outbox: Outbox,
}

impl PngRows {
    /// With a bookmark inside, opening the image returns to its place.
    pub fn new(size: Size, bookmark: Option<&Bookmark>) -> Result<Self> {
        let outbox = Outbox::default();
        let mut encoder = png::Encoder::new(outbox.clone(), size.width(), size.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_compression(png::Compression::Fast);
        if let Some(bookmark) = bookmark {
            encoder.add_itxt_chunk(PNG_KEYWORD.to_owned(), native_format::write_bookmark(bookmark))?;
        }
        Ok(Self { encoder: encoder.write_header()?.into_stream_writer_with_size(1 << 16)?, outbox })
    }

    /// Takes whole rows, and writes what is ready of the file.
    pub fn write(&mut self, pixels: &[[u8; 3]], out: &mut impl Write) -> Result<()> {
        self.encoder.write_all(pixels.as_flattened())?;
        Ok(out.write_all(&self.outbox.0.take())?)
    }

    pub fn finish(self, out: &mut impl Write) -> Result<()> {
        self.encoder.finish()?;
        Ok(out.write_all(&self.outbox.0.take())?)
    }
}
