//! The user's bookmarks and looks, and all that is said and asked as they change.

use anyhow::Result;

use super::action::{Action, Actions, Command, Panel, Work};
use super::notices::Notices;
use crate::library::{Bookmark, Change, Store, number};
use crate::platform::Storage;

pub struct Shelves {
    pub bookmarks: Store,
    pub looks: Store,
    pub actions: Actions,
    /// The work for which the browser has been asked to keep its storage.
    asked_for: Vec<Work>,
}

impl Shelves {
    pub fn open(storage: Storage, actions: Actions, notices: &mut Notices) -> Self {
        let (bookmarks, looks) = (Store::open(storage.clone()), Store::of_looks(storage));
        for problem in [&bookmarks, &looks].into_iter().filter_map(Store::problem) {
            notices.fail(problem);
        }
        Self { bookmarks, looks, actions, asked_for: Vec::new() }
    }

    /// Takes in what other windows saved.
    pub fn sync(&mut self) {
        self.bookmarks.sync();
        self.looks.sync();
    }

    pub fn unsaved(&self) -> Option<Work> {
        let bookmarks = self.bookmarks.has_unsaved_changes().then_some(Work::Bookmarks);
        bookmarks.or(self.looks.has_unsaved_changes().then_some(Work::Looks))
    }

    pub fn change_bookmarks(&mut self, change: Change, notices: &mut Notices) {
        if apply(&mut self.bookmarks, change, Action::Bookmarks, notices) {
            self.ask_to_keep(Work::Bookmarks);
        }
    }

    pub fn change_looks(&mut self, change: Change, notices: &mut Notices) {
        if apply(&mut self.looks, change, Action::Looks, notices) {
            self.ask_to_keep(Work::Looks);
        }
    }

    pub fn import(&mut self, places: Vec<Bookmark>, notices: &mut Notices) -> Result<()> {
        let added = self.bookmarks.import(places)?;
        notices.tell(&format!("New bookmarks added: {}", number::grouped(added as u64)));
        if holds_work(&self.bookmarks, notices) {
            self.ask_to_keep(Work::Bookmarks);
        }
        Ok(())
    }

    /// Some browsers put the question to the user, so it waits until there is something to keep.
    pub fn ask_to_keep(&mut self, work: Work) {
        if !self.asked_for.contains(&work) {
            self.asked_for.push(work);
            let actions = self.actions.clone();
            self.bookmarks.storage().ask_to_keep(move || actions.send(Action::WarnOfErasure(work)));
        }
    }
}

/// Offers to undo a deletion, by the action that changes this store. Returns whether it now holds saved work.
fn apply(store: &mut Store, change: Change, action: fn(Change) -> Action, notices: &mut Notices) -> bool {
    if let Change::Remove(bookmark) = &change {
        let index = store.bookmarks().iter().position(|known| known == &**bookmark).unwrap_or(0);
        let undo = Change::Insert { index, bookmarks: vec![(**bookmark).clone()] };
        notices.offer_undo(&format!("Deleted “{}”", bookmark.name), action(undo));
    }
    store.change(change);
    holds_work(store, notices)
}

/// Tells of any problem.
fn holds_work(store: &Store, notices: &mut Notices) -> bool {
    if let Some(problem) = store.problem() {
        notices.fail(problem);
    }
    store.problem().is_none() && !store.bookmarks().is_empty()
}

pub fn warn_of_erasure(work: Work, notices: &mut Notices) {
    let (name, export) = match work {
        Work::Bookmarks => ("bookmarks", Command::ExportBookmarks),
        // A saved location holds its look.
        Work::Looks => ("looks", Command::Toggle(Panel::Export)),
        Work::Tour => ("tour", Command::SaveTour),
    };
    let warning = format!("This browser may erase your {name}, as Safari does after a week without a visit");
    notices.offer(&warning, "Export", export.into());
}
