//! Has a frame encoded for a file, in strips from the top down, each as soon as its rows are final.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use super::handouts::Handouts;
use super::rendering::Rendering;
use crate::color::Brush;
use crate::frame::Area;
use crate::work::{Packing, Strip, StripTask, Task, Ticket};

/// A strip of about this many pixels stays in a core's cache.
const STRIP_PIXELS: u32 = 1 << 17;
/// But its first row compresses worse than the others, and a small image needs several strips too.
const STRIP_ROWS: std::ops::RangeInclusive<u32> = 16..=64;

pub(super) struct EncodeQueue {
    /// `None` for counts.
    pub brush: Option<Arc<Brush>>,
    packing: Packing,
    /// The rows that have not been taken yet.
    rows: Range<u32>,
    strip_rows: u32,
    /// Strips are named by their first row.
    waiting: BTreeSet<u32>,
    handed_out: Handouts<u32>,
    done: BTreeMap<u32, Strip>,
    /// The last stage's cells before this one are final, as far as the first waiting strip needs them.
    checked: usize,
}

impl EncodeQueue {
    pub fn new(brush: Option<Arc<Brush>>, packing: Packing, rows: Range<u32>, rendering: &Rendering) -> Self {
        let (frame, wanted) = (&rendering.frame, rendering.frame.rows());
        let rows = rows.start.max(wanted.start)..rows.end.min(wanted.end);
        let strip_rows = (STRIP_PIXELS / frame.request().size.width()).clamp(*STRIP_ROWS.start(), *STRIP_ROWS.end());
        let waiting = rows.clone().step_by(strip_rows as usize).collect();
        Self {
            brush,
            packing,
            rows,
            strip_rows,
            waiting,
            handed_out: Handouts::default(),
            done: BTreeMap::new(),
            checked: 0,
        }
    }

    pub fn hand_out(&mut self, ticket: Ticket, rendering: &Rendering) -> Option<Task> {
        let (&top, frame) = (self.waiting.first()?, &rendering.frame);
        let size = frame.request().size;
        let area = Area::new(&(0..size.width()), &(top..self.rows.end.min(top + self.strip_rows)));
        // Whole rows of cells are numbered without gaps. A strip asks each cell until it is final, and then no more.
        let (grid, span) = (frame.pixels(), frame.pixels().span(frame.rows.sources(1, area.with_border())));
        self.checked = self.checked.max(span.top as usize * grid.columns);
        while self.checked < span.bottom as usize * grid.columns {
            if !rendering.is_final(self.checked) {
                return None;
            }
            self.checked += 1;
        }
        self.checked = 0;
        self.waiting.remove(&top);
        self.handed_out.add(ticket, top);
        let excerpt = match self.brush {
            Some(_) => frame.excerpt_to_paint(1, &[area]),
            None => frame.excerpt(1, frame.rows.sources(1, area)),
        };
        Some(Task::Strip(StripTask { packing: self.packing, area, excerpt, height: frame.request().place_height() }))
    }

    pub fn awaits(&self, ticket: Ticket) -> bool {
        self.handed_out.has(ticket)
    }

    pub fn take_back(&mut self, ticket: Ticket) {
        self.waiting.extend(self.handed_out.take(ticket));
        self.checked = 0;
    }

    pub fn deliver(&mut self, ticket: Ticket, strip: Strip) {
        if let Some(top) = self.handed_out.take(ticket) {
            self.done.insert(top, strip);
        }
    }

    pub fn has_strips(&self) -> bool {
        self.done.contains_key(&self.rows.start)
    }

    /// The finished strips that follow those taken before.
    pub fn take(&mut self) -> Vec<Strip> {
        let next = || self.done.remove(&self.rows.start).inspect(|strip| self.rows.start = strip.rows.end);
        std::iter::from_fn(next).collect()
    }

    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.handed_out.is_empty()
    }
}
