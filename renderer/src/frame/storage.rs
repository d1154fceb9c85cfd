//! A frame as bytes, so that a long render can go on later, or be painted anew.
//!
//! The bytes are records, each after its length and its checksum. A head comes first, and then a record for each cell of
//! the first stage and of the last. Those of the survey follow in the same way. The stages between are left out, since the
//! last repeats them.

use std::io::{self, Read, Write};
use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::area::Area;
use super::block::{Block, Standard};
use super::grid::Grid;
use super::request::Request;
use super::rows::Rows;
use super::samples::{Antialiasing, Frame};
use super::stages::CELL;
use crate::{Error, limits};

/// Raise it with any change to what is written, or to what a sample or a channel means.
const FORM: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Head {
    size: [u32; 2],
    rows: Range<u32>,
    samples: u32,
    standard: Standard,
    is_limit_too_dear: bool,
    /// Where a cell of the last stage starts, within the first [`CELL`] columns and rows.
    corner: [u8; 2],
    has_survey: bool,
}

fn write_record(record: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    let bytes = postcard::to_stdvec(record).map_err(io::Error::other)?;
    out.write_all([bytes.len() as u32, crc32fast::hash(&bytes)].map(u32::to_le_bytes).as_flattened())?;
    out.write_all(&bytes)
}

fn read_record<T: DeserializeOwned>(source: &mut impl Read) -> Result<T, Error> {
    let (mut head, mut bytes) = ([[0; 4]; 2], Vec::new());
    source.read_exact(head.as_flattened_mut()).map_err(|_| Error::KeptSamples)?;
    let [length, checksum] = head.map(u32::from_le_bytes);
    // A damaged length must not decide how much memory is taken.
    source.take(length.into()).read_to_end(&mut bytes).map_err(|_| Error::KeptSamples)?;
    let is_sound = bytes.len() == length as usize && crc32fast::hash(&bytes) == checksum;
    postcard::from_bytes(&bytes).ok().filter(|_| is_sound).ok_or(Error::KeptSamples)
}

impl Frame {
    /// Writes all that is known of its pixels, for [`Self::read`]. Its first stage must be complete, or its limit is not
    /// final.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (request, first) = (self.request(), self.pixels().whole(0));
        let head = Head {
            size: [request.size.width(), request.size.height()],
            rows: self.rows(),
            samples: request.samples(),
            standard: self.standard(),
            is_limit_too_dear: self.is_limit_too_dear,
            corner: [first.left, first.top].map(|start| start.rem_euclid(CELL as i32) as u8),
            has_survey: self.survey.is_some(),
        };
        write_record(&FORM, out)?;
        write_record(&head, out)?;
        self.stages[0].blocks.iter().try_for_each(|block| write_record(block, out))?;
        for cell in self.pixels().blocks.iter().zip(&self.antialiasing) {
            write_record(&cell, out)?;
        }
        self.survey.as_ref().map_or(Ok(()), |survey| survey.write(out))
    }

    /// The frame that [`Self::write`] wrote, for [`crate::Scheduler::resume`]. The caller must see to it that `request` has
    /// the same view, place and limit as it had then. It may be prepared for another look.
    ///
    /// Returns `None` if the frame has another size or other rows, lacks something that the look shows, or was written by
    /// a release that keeps its samples in another form.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged or cut short.
    pub fn read(mut request: Request, source: &mut impl Read) -> Result<Option<Self>, Error> {
        if read_record::<u32>(source)? != FORM {
            return Ok(None);
        }
        let Head { size, rows, samples, standard, is_limit_too_dear, corner, has_survey } = read_record(source)?;
        let is_alike = (size, rows, samples)
            == ([request.size.width(), request.size.height()], Rows::of(&request).wanted, request.samples());
        let (kept, wanted) = (standard.wanted_channels, request.wanted_channels);
        if !is_alike || !kept.covers(wanted) || (request.interior && kept.inside != wanted.inside) {
            return Ok(None);
        }
        if !(1..=limits::ITERATIONS).contains(&standard.limit) {
            return Err(Error::KeptSamples);
        }
        request.wanted_channels = kept;
        request.interior |= standard.interior;
        let survey_request = request.survey_request();
        let cell = Area::new(&(0..CELL), &(0..CELL)).moved(corner.map(i32::from));
        let rows = Rows::of(&request);
        let mut frame = Self::blank(request, rows, standard.limit, Some(cell));
        frame.is_limit_too_dear = is_limit_too_dear;
        frame.read_cells(source)?;
        if let Some(survey) = survey_request.filter(|_| has_survey) {
            let is_surveyed = |survey: &Self| {
                (0..survey.stages[0].len()).all(|cell| survey.stages[0].is_done(cell, survey.standard()))
            };
            frame.survey = Self::read(survey, source)?.filter(is_surveyed).map(Into::into);
        }
        Ok(Some(frame))
    }

    fn read_cells(&mut self, source: &mut impl Read) -> Result<(), Error> {
        let (wanted, samples, last) = (self.request().wanted_channels, self.request().samples(), self.stages.len() - 1);
        let put = |grid: &mut Grid, cell: usize, block: Option<Block>| {
            if block.as_ref().is_some_and(|block| !block.is_sound(grid.stride, grid.whole(cell), wanted)) {
                return Err(Error::KeptSamples);
            }
            grid.blocks[cell] = block;
            Ok(())
        };
        for cell in 0..self.stages[0].len() {
            put(&mut self.stages[0], cell, read_record(source)?)?;
        }
        for cell in 0..self.pixels().len() {
            let (block, antialiasing): (_, Antialiasing) = read_record(source)?;
            if antialiasing.extras.as_ref().is_some_and(|extras| !extras.is_sound(samples, wanted)) {
                return Err(Error::KeptSamples);
            }
            put(&mut self.stages[last], cell, block)?;
            self.antialiasing[cell] = antialiasing;
        }
        Ok(())
    }

    /// Whether nothing is left to compute.
    pub(crate) fn is_complete(&self) -> bool {
        let is_final = |cell: usize| {
            self.pixels().is_done(cell, self.standard()) && (self.request().samples() == 1 || self.is_antialiased(cell))
        };
        (0..self.pixels().len()).all(is_final) && (self.survey.is_some() || self.request().survey_request().is_none())
    }
}
