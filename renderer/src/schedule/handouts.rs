//! The jobs of one kind that workers have.

use std::collections::VecDeque;

use crate::Ticket;

/// In the order of their tickets, so that one among thousands is found at once.
pub(super) struct Handouts<T>(VecDeque<(Ticket, T)>);

impl<T> Default for Handouts<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T> Handouts<T> {
    pub fn add(&mut self, ticket: Ticket, job: T) {
        debug_assert!(self.0.back().is_none_or(|(last, _)| last.0 < ticket.0));
        self.0.push_back((ticket, job));
    }

    fn find(&self, ticket: Ticket) -> Option<usize> {
        self.0.binary_search_by_key(&ticket.0, |(ours, _)| ours.0).ok()
    }

    pub fn get(&self, ticket: Ticket) -> Option<&T> {
        self.find(ticket).map(|index| &self.0[index].1)
    }

    pub fn has(&self, ticket: Ticket) -> bool {
        self.find(ticket).is_some()
    }

    pub fn take(&mut self, ticket: Ticket) -> Option<T> {
        self.0.remove(self.find(ticket)?).map(|(_, job)| job)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
