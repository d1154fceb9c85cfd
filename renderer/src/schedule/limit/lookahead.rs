//! Hands out the trials that follow some probes beyond their frame's limit, and gathers what they show.

use super::bands::BandSearch;
use super::blank::BlankSearch;
use super::doubling::Finding;
use super::trial::Trial;
use crate::Frame;
use crate::schedule::handouts::Handouts;
use crate::work::{LookaheadResult, Ticket};

enum Search {
    Bands(BandSearch),
    Blank(BlankSearch),
}

pub(crate) struct Lookahead {
    waiting: Vec<Trial>,
    handed_out: Handouts<Trial>,
    search: Search,
}

impl Lookahead {
    /// For a frame whose limit seems enough, and whose first stage has taken `work` fuel. No trial can go beyond
    /// `furthest`. `None` if there is nothing to look into.
    pub fn for_bands(frame: &Frame, work: u64, furthest: u64) -> Option<Self> {
        let (search, waiting) = BandSearch::begin(&frame.probes(frame.request().size), frame.limit(), work, furthest)?;
        Some(Self { waiting, handed_out: Handouts::default(), search: Search::Bands(search) })
    }

    /// The same for a blank frame, which can have no limit above `highest`.
    pub fn for_blank(frame: &Frame, work: u64, furthest: u64, highest: u64) -> Self {
        let (probes, width) = (frame.probes(frame.request().size), frame.stages[0].points.width());
        let mut search = BlankSearch::new(&probes, width, frame.limit(), work, [furthest, highest]);
        Self { waiting: search.next_round(), handed_out: Handouts::default(), search: Search::Blank(search) }
    }

    pub fn hand_out(&mut self, ticket: Ticket) -> Option<Trial> {
        let trial = self.waiting.pop()?;
        self.handed_out.add(ticket, trial.clone());
        Some(trial)
    }

    pub fn awaits(&self, ticket: Ticket) -> bool {
        self.handed_out.has(ticket)
    }

    pub fn take_back(&mut self, ticket: Ticket) {
        self.waiting.extend(self.handed_out.take(ticket));
    }

    pub fn deliver(&mut self, ticket: Ticket, result: LookaheadResult) {
        let Some(trial) = self.handed_out.take(ticket) else { return };
        let is_round_complete = self.is_idle();
        match &mut self.search {
            Search::Bands(search) => search.note(&trial, result),
            Search::Blank(search) => {
                search.note(&trial, result);
                if is_round_complete {
                    self.waiting = search.next_round();
                }
            }
        }
    }

    fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.handed_out.is_empty()
    }

    /// What the trials call for, once all have ended.
    pub fn finding(&self) -> Option<Finding> {
        self.is_idle().then(|| match &self.search {
            Search::Bands(search) => search.finding(),
            Search::Blank(search) => search.finding(),
        })
    }
}
