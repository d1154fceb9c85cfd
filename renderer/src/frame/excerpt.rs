//! The part of a frame that one job reads. It is taken in a moment, since it only shares the frame's blocks.

use serde::{Deserialize, Serialize, Serializer};

use super::area::Area;
use super::block::{Block, Plane, Standard};
use super::extras::PlacedExtras;
use super::rows::Rows;
use crate::channels::Channels;

#[derive(Deserialize)]
pub(crate) struct Excerpt {
    pub stride: u32,
    /// The computed points that can be read.
    pub area: Area,
    pub rows: Rows,
    pub standard: Standard,
    pub blocks: Vec<Block>,
    pub extras: Vec<PlacedExtras>,
}

impl Excerpt {
    /// Fills `samples` with the points of `area`, row by row. Those beyond the excerpt are unknown.
    pub fn read<P: Plane>(&self, area: Area, samples: &mut Vec<P>) {
        samples.clear();
        samples.resize(area.len(), P::BLANK);
        for block in &self.blocks {
            block.copy_to(samples, self.stride, [area, area.meet(self.area)], self.standard);
        }
    }

    /// Like [`Self::read_wanted`], for the channels that the frame has.
    pub fn read_channels(&self, area: Area, channels: &mut Channels) {
        let wanted = self.standard.wanted_channels;
        channels.clear();
        if wanted.slope {
            self.read_wanted(area, &mut channels.slopes);
        }
        if wanted.averaging.is_some() {
            self.read_wanted(area, &mut channels.textures);
        }
        if wanted.escape {
            self.read_wanted(area, &mut channels.escapes);
        }
    }

    /// Like [`Self::read`], for points that may lie in mirrored rows, or outside the frame.
    pub fn read_wanted<P: Plane>(&self, area: Area, samples: &mut Vec<P>) {
        let wanted = self.rows.wanted_in(self.stride, area);
        let sources = self.rows.sources(self.stride, area);
        if sources == wanted {
            return self.read(area, samples);
        }
        let mut computed: Vec<P> = Vec::new();
        self.read(sources, &mut computed);
        samples.clear();
        for row in area.rows() {
            if wanted.rows().contains(&row) && !area.is_empty() {
                let first = sources.index(area.left, self.rows.source(self.stride, row));
                let is_mirrored = !self.rows.computed.contains(&(row as u32 * self.stride));
                let points = computed[first..first + area.width()].iter();
                samples.extend(points.map(|&point| if is_mirrored { point.mirrored() } else { point }));
            } else {
                samples.resize(samples.len() + area.width(), P::BLANK);
            }
        }
    }
}

/// Sends only what can be read, not the whole of every block that it touches.
impl Serialize for Excerpt {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let blocks: Vec<Block> = self.blocks.iter().filter_map(|block| block.cropped(self.stride, self.area)).collect();
        let extras: Vec<PlacedExtras> = self.extras.iter().map(|extras| extras.cropped(self.area.rows())).collect();
        (self.stride, self.area, &self.rows, self.standard, blocks, extras).serialize(serializer)
    }
}
