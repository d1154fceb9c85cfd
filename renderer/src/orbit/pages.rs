//! The points and fine stages of a long orbit, computed again from its waypoints where pixels need them.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard};

use serde::{Deserialize, Serialize};

use super::bignum::Stepper;
use super::points::Orbit;
use super::reference::Reference;
use super::table::{Segment, Stage};
use super::tabling::{Table, Tabling};
use super::trace::BLOCK;
use crate::SimdLevel;
use crate::fuel::Fuel;
use crate::number::{Point, WideComplex};

/// The stages in each page's own table.
pub(crate) const PAGE_TIERS: usize = 5;
/// A page takes about 120 kB. In a browser each worker keeps its own.
const MOST_KEPT: usize = if cfg!(target_pointer_width = "64") { 640 } else { 256 };
/// A page's points need only be right to the precision of an f64, whatever the orbit magnifies on the way to them.
const GUARD_BITS: i64 = 80;

#[derive(Serialize, Deserialize)]
pub(crate) struct Pages {
    /// The first point of each page's block, in as many bits as that page needs.
    waypoints: Vec<Point>,
    #[serde(skip)]
    kept: Mutex<Kept>,
}

#[derive(Default)]
struct Kept {
    pages: HashMap<usize, Arc<Page>>,
    /// Their numbers, the oldest first.
    order: VecDeque<usize>,
}

/// A stretch of the orbit, with indices of its own.
pub(crate) struct Page {
    pub number: usize,
    pub points: Vec<[f64; 2]>,
    pub table: Table<WideComplex>,
}

impl Pages {
    pub(super) fn new() -> Self {
        Self { waypoints: Vec::new(), kept: Mutex::default() }
    }

    /// Takes the waypoints of the stage's pages, in `most_bits` at most. Returns false if the fuel ends first.
    pub(super) fn take_waypoints(&mut self, all: &[Point], stage: &Stage, most_bits: i64, fuel: &mut Fuel) -> bool {
        for (page, waypoint) in all[..stage.len()].iter().enumerate().skip(self.waypoints.len()) {
            if !fuel.remains() {
                return false;
            }
            // The way from the waypoint begins in the page before, and ends with the first point of the next.
            let around = &stage.segments[page.saturating_sub(1)..=page + 1];
            let reach = around[1..].iter().fold(around[0], Segment::then).reach_d;
            let bits = (GUARD_BITS - reach.exponent).min(most_bits) as usize;
            self.waypoints.push(waypoint.with_bits(bits));
            fuel.burn(Stepper::cost(bits) * around.len());
        }
        true
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().expect("a panic in one worker ends the others")
    }

    fn keep(&self, page: &Arc<Page>) {
        let mut kept = self.kept();
        if kept.pages.insert(page.number, page.clone()).is_none() {
            kept.order.push_back(page.number);
        }
        if kept.order.len() > MOST_KEPT
            && let Some(oldest) = kept.order.pop_front()
        {
            kept.pages.remove(&oldest);
        }
    }
}

/// A page under way.
struct Replay {
    number: usize,
    stepper: Stepper,
    /// The index that the stepper is at.
    index: usize,
    orbit: Orbit,
    tabling: Option<Tabling<WideComplex>>,
}

/// One batch's access to the pages of one reference.
#[derive(Default)]
pub(crate) struct PageReader(Option<Replay>);

impl PageReader {
    /// `None` if the fuel ends before the page is ready.
    pub fn page(
        &mut self,
        reference: &Reference,
        number: usize,
        level: SimdLevel,
        fuel: &mut Fuel,
    ) -> Option<Arc<Page>> {
        let pages = reference.pages.as_ref().expect("only a long orbit has paged tiers");
        if let Some(page) = pages.kept().pages.get(&number) {
            return Some(page.clone());
        }
        let (waypoint, segments) = (&pages.waypoints[number], &reference.stages[0].segments[number..]);
        let [start, end] = [0, 1].map(|page| segments[page].start as usize);
        self.0.take_if(|replay| replay.number != number);
        let Replay { stepper, index, orbit, tabling, .. } = self.0.get_or_insert_with(|| Replay {
            number,
            stepper: Stepper::resumed(waypoint, &reference.validity.anchor.centre, waypoint.bits()),
            index: number * BLOCK,
            orbit: Orbit::starting_at(segments[0].z),
            tabling: None,
        });
        while *index < end {
            fuel.remains().then_some(())?;
            let z = stepper.step(level, waypoint.bits());
            fuel.burn(Stepper::cost(waypoint.bits()));
            *index += 1;
            if *index > start {
                orbit.push(z);
                orbit.depths.add(z.exponent);
            }
        }
        let tabling = tabling.get_or_insert_with(|| Tabling::new(orbit, reference.widest_handover()));
        let table = tabling.advance(orbit, fuel)?.with_stages(PAGE_TIERS);
        let mut page = Page { number, points: self.0.take()?.orbit.points, table };
        page.points.shrink_to_fit();
        page.table.stages.iter_mut().for_each(|stage| stage.segments.shrink_to_fit());
        let page = Arc::new(page);
        pages.keep(&page);
        Some(page)
    }
}
