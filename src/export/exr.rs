//! OpenEXR with linear RGB, and the channels and attributes of Kalles Fraktaler and Fraktaler 3.
//!
//! The library asks for each block of rows in turn, so it has a thread that waits for them.

use std::io::BufWriter;
use std::num::NonZero;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;

use anyhow::{Context, Result, anyhow};
use exr::block::writer::ChunksWriter;
use exr::block::{self, UncompressedBlock};
use exr::meta::BlockDescription;
use exr::meta::attribute::{AttributeValue, ChannelDescription, LineOrder, SampleType, Text};
use exr::meta::header::Header;
use exr::prelude::{Compression, f16};

use super::options::ImageOptions;
use crate::library::import::{EXR_ATTRIBUTES, fraktaler, kalles};
use crate::library::{Bookmark, native_format};
use crate::platform::PendingFile;

/// Added to N, so that 0 can stand for a pixel that was not computed.
const BIAS: u64 = 1024;
/// N + NF − bias is this far above our smooth count.
const COUNT_LEAD: f64 = 3.0;
/// For each pixel of a strip: linear RGB, the count, the slope and the angle.
const PIXEL_BYTES: usize = 12 + 8 + 12;

#[derive(Clone, Copy)]
struct Pixel {
    colour: [f32; 3],
    /// N and NF, if it escaped.
    count: Option<(u64, f32)>,
    /// In pixels, away from the set, as right and down.
    distance: [f32; 2],
    angle: f32,
}

impl Pixel {
    fn at(row: &[u8], x: usize) -> Self {
        let (colours, rest) = row.split_at(12 * row.len() / PIXEL_BYTES);
        let (counts, marks) = rest.split_at(8 * row.len() / PIXEL_BYTES);
        let count = f64::from_le_bytes(counts.as_chunks().0[x]) + COUNT_LEAD + BIAS as f64;
        let [right, up, angle] = [0, 1, 2].map(|part| f32::from_le_bytes(marks.as_chunks().0[3 * x + part]));
        let per_slope =
            Some((right * right + up * up).recip()).filter(|it| it.is_finite() && count.is_finite()).unwrap_or(0.0);
        Self {
            colour: [0, 1, 2].map(|part| f32::from_le_bytes(colours.as_chunks().0[3 * x + part])),
            count: count.is_finite().then(|| (count as u64, count.fract() as f32)),
            distance: [right * per_slope, -up * per_slope],
            angle,
        }
    }

    /// Its value in a channel, as the format stores that.
    fn write(&self, channel: &str, bytes: &mut Vec<u8>) {
        let (whole, fraction) = self.count.unwrap_or((u64::MAX, 0.0));
        let colour = |part: usize| f16::from_f32(self.colour[part]).to_ne_bytes();
        match channel {
            "R" => bytes.extend(colour(0)),
            "G" => bytes.extend(colour(1)),
            "B" => bytes.extend(colour(2)),
            "DEX" => bytes.extend(self.distance[0].to_ne_bytes()),
            "DEY" => bytes.extend(self.distance[1].to_ne_bytes()),
            "N" | "N0" => bytes.extend((whole as u32).to_ne_bytes()),
            "N1" => bytes.extend(((whole >> 32) as u32).to_ne_bytes()),
            "NF" => bytes.extend(fraction.to_ne_bytes()),
            _ => bytes.extend(self.angle.to_ne_bytes()),
        }
    }
}

/// In the order of their names, as the format asks.
fn channels(limit: u64) -> Vec<(&'static str, SampleType)> {
    use SampleType::{F16, F32, U32};
    let counts: &[_] = if limit + BIAS < u32::MAX.into() { &[("N", U32)] } else { &[("N0", U32), ("N1", U32)] };
    [&[("B", F16), ("DEX", F32), ("DEY", F32), ("G", F16)], counts, &[("NF", F32), ("R", F16), ("T", F32)]].concat()
}

fn header(ImageOptions { size, dpi, .. }: ImageOptions, bookmark: &Bookmark, limit: u64) -> Header {
    let channels = channels(limit).into_iter().map(|(name, kind)| ChannelDescription::named(name, kind));
    let size = (size.width() as usize, size.height() as usize);
    let mut header = Header::new(Text::from("picture"), size, channels.collect()).with_encoding(
        Compression::ZIP16,
        BlockDescription::ScanLines,
        LineOrder::Increasing,
    );
    header.own_attributes.layer_name = None;
    header.own_attributes.horizontal_density = dpi.map(|dpi| dpi as f32);
    let text = |text: String| AttributeValue::Text(Text::from_slice_unchecked(text.as_bytes()));
    let number = |number: u64| i32::try_from(number).map_or_else(|_| text(number.to_string()), AttributeValue::I32);
    // A set that another program cannot draw has no text for it.
    let places = [
        Some(native_format::write_bookmark(bookmark)),
        kalles::write(bookmark, limit, bookmark.look.fit.as_ref()).ok(),
        fraktaler::write(bookmark, limit).ok(),
    ];
    let places = EXR_ATTRIBUTES.into_iter().zip(places).filter_map(|(name, place)| Some((name, text(place?))));
    let attributes = places.chain([("Iterations", number(limit)), ("IterationsBias", number(BIAS))]);
    header.own_attributes.other.extend(attributes.map(|(name, value)| (Text::from(name), value)));
    header
}

/// Ends in an error if the strips do before the image.
fn write_all(
    file: &mut PendingFile,
    header: Header,
    limit: u64,
    threads: Option<NonZero<usize>>,
    strips: &Receiver<Vec<u8>>,
) -> exr::error::UnitResult {
    block::write(BufWriter::new(file), [header].into_iter().collect(), true, |meta, writer| {
        let (mut waiting, channels) = (Vec::new(), channels(limit));
        let mut is_cut_short = false;
        let blocks = block::enumerate_ordered_header_block_indices(&meta.headers).map_while(|(number, index)| {
            let row_bytes = PIXEL_BYTES * index.pixel_size.width();
            while waiting.len() < row_bytes * index.pixel_size.height() {
                waiting.extend(strips.recv().inspect_err(|_| is_cut_short = true).ok()?);
            }
            let mut data = Vec::new();
            for row in waiting.chunks(row_bytes).take(index.pixel_size.height()) {
                let pixels: Vec<Pixel> = (0..index.pixel_size.width()).map(|x| Pixel::at(row, x)).collect();
                for (name, _) in &channels {
                    pixels.iter().for_each(|pixel| pixel.write(name, &mut data));
                }
            }
            waiting.drain(..row_bytes * index.pixel_size.height());
            Some((number, UncompressedBlock { index, data }))
        });
        let writer = writer.on_progress(drop);
        match threads {
            None => writer.compress_all_blocks_parallel(&meta, blocks)?,
            // The library's pool would take every core.
            Some(_) => writer.compress_all_blocks_sequential(&meta, blocks)?,
        }
        if is_cut_short { Err(exr::error::Error::Aborted) } else { Ok(()) }
    })
}

/// Dropping it leaves no file.
pub struct Exr {
    strips: Option<SyncSender<Vec<u8>>>,
    writer: Option<JoinHandle<Result<PendingFile>>>,
}

impl Exr {
    pub fn begin(mut file: PendingFile, options: ImageOptions, bookmark: &Bookmark, limit: u64) -> Result<Self> {
        let (header, (sender, strips)) = (header(options, bookmark, limit), sync_channel(1));
        let writer = std::thread::Builder::new().spawn(move || {
            write_all(&mut file, header, limit, options.threads, &strips)?;
            Ok(file)
        })?;
        Ok(Self { strips: Some(sender), writer: Some(writer) })
    }

    pub fn write(&mut self, strip: Vec<u8>) -> Result<()> {
        match self.strips.as_ref().map(|strips| strips.send(strip)) {
            Some(Ok(())) => Ok(()),
            _ => self.finish().map(drop),
        }
    }

    /// The file, once all has been written to it.
    pub fn finish(&mut self) -> Result<PendingFile> {
        self.strips = None;
        self.writer.take().context("the export has ended")?.join().map_err(|_| anyhow!("the EXR writer failed"))?
    }
}

impl Drop for Exr {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}
