//! Boils a long orbit down as it is traced, to one segment and one waypoint for each page.

use super::coarsening::{Coarsening, Draft};
use super::points::Orbit;
use super::table::Segment;
use super::trace::BLOCK;
use crate::fuel::Fuel;
use crate::number::WideComplex;

/// In units of fuel.
const COST_PER_POINT: usize = 40;

/// Page n starts at the deepest dip of block n, so that coarser segments can start at whole periods.
#[derive(Default)]
pub(super) struct Paging {
    /// The points that have been dropped from the orbit's front.
    dropped: usize,
    draft: Draft<WideComplex>,
}

impl Paging {
    /// Takes the complete pages off the orbit's front. Returns false if the fuel ends first.
    pub fn advance(&mut self, orbit: &mut Orbit, fuel: &mut Fuel) -> bool {
        loop {
            let block = (self.draft.count() + 1) * BLOCK - self.dropped;
            if block + BLOCK > orbit.len() {
                break;
            }
            if !fuel.remains() {
                return false;
            }
            self.push_page(orbit, orbit.deepest(block..block + BLOCK));
            fuel.burn(BLOCK * COST_PER_POINT);
        }
        orbit.drop_first(self.draft.next - self.dropped);
        self.dropped = self.draft.next;
        true
    }

    fn push_page(&mut self, orbit: &Orbit, end: usize) {
        let (start, page) = (self.draft.next, self.draft.count());
        let segment =
            Segment { start: start as u32, child: page as u32, ..Segment::across(orbit, start - self.dropped, end) };
        self.draft.push(segment, segment.z.exponent, self.dropped + end);
    }

    /// Makes a last page of all that is left.
    pub fn finish(mut self, orbit: &Orbit) -> Coarsening<WideComplex> {
        self.push_page(orbit, orbit.len());
        let closing = Segment::of_points(orbit, orbit.len(), orbit.len(), self.draft.count());
        let start = self.draft.next as u32;
        Coarsening::above(self.draft, Segment { start, ..closing })
    }
}
