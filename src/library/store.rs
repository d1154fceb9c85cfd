//! The user's bookmarks, or the looks that they have saved, which are bookmarks too.
//!
//! Every change is replayed on what the storage holds at that moment, so two windows keep each other's
//! work. A change that cannot be saved stays pending, and a store that cannot be read is never written.

use std::collections::HashMap;
use std::io::{self, ErrorKind};

use anyhow::{Context, Result, bail};

use super::native_format::{self, Document};
use super::{Bookmark, limits, text};
use crate::platform::Storage;

const BOOKMARKS: &str = "bookmarks";

/// Bookmarks are named by their content, since another window may have moved them.
#[derive(Clone)]
pub enum Change {
    Insert { index: usize, bookmarks: Vec<Bookmark> },
    Remove(Box<Bookmark>),
    Replace { old: Box<Bookmark>, new: Box<Bookmark> },
    Move { bookmark: Box<Bookmark>, index: usize },
}

impl Change {
    fn apply(self, list: &mut Vec<Bookmark>) {
        let mut take = |wanted: &Bookmark| {
            let index = list.iter().position(|bookmark| bookmark == wanted)?;
            list.remove(index);
            Some(index)
        };
        let (index, bookmarks) = match self {
            Self::Insert { index, bookmarks } => (index, bookmarks),
            Self::Remove(bookmark) => (take(&bookmark).unwrap_or(0), Vec::new()),
            Self::Replace { old, new } => (take(&old).unwrap_or(0), vec![*new]),
            Self::Move { bookmark, index } => (index, take(&bookmark).map(|_| *bookmark).into_iter().collect()),
        };
        let index = index.min(list.len());
        list.splice(index..index, bookmarks);
    }
}

pub struct Store {
    /// What it holds, which also names its file.
    kind: &'static str,
    storage: Storage,
    /// What was last read or written, and its bookmarks.
    stored: Option<Vec<u8>>,
    saved: Vec<Bookmark>,
    pending: Vec<Change>,
    /// The saved bookmarks with the pending changes.
    shown: Vec<Bookmark>,
    problem: Option<String>,
}

impl Store {
    pub fn open(storage: Storage) -> Self {
        Self::of_kind(BOOKMARKS, storage)
    }

    pub fn of_looks(storage: Storage) -> Self {
        Self::of_kind("looks", storage)
    }

    fn name(&self) -> String {
        format!("{}.ron", self.kind)
    }

    fn of_kind(kind: &'static str, storage: Storage) -> Self {
        let mut store = Self {
            kind,
            storage,
            stored: None,
            saved: Vec::new(),
            pending: Vec::new(),
            shown: Vec::new(),
            problem: None,
        };
        store.sync();
        store
    }

    pub fn bookmarks(&self) -> &[Bookmark] {
        &self.shown
    }

    /// Why the bookmarks cannot be read or saved.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    pub fn has_unsaved_changes(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn storage(&self) -> &Storage {
        &self.storage
    }

    /// Adds a file's bookmarks, and returns how many were new. Too many are refused, or no later change could be saved.
    pub fn import(&mut self, mut bookmarks: Vec<Bookmark>) -> Result<usize> {
        self.leave_out_known(&mut bookmarks);
        let count = bookmarks.len();
        self.pending.push(Change::Insert { index: 0, bookmarks });
        match self.try_sync() {
            Err(error)
                if error.downcast_ref().is_some_and(|cause: &io::Error| cause.kind() == ErrorKind::StorageFull) =>
            {
                self.pending.pop();
                self.sync();
                bail!("these bookmarks were not added: {}", error.root_cause());
            }
            result => self.problem = result.err().map(|error| format!("{error:#}")),
        }
        Ok(count)
    }

    /// Removes those that are in the store already, so that importing a file twice doubles nothing.
    fn leave_out_known(&self, bookmarks: &mut Vec<Bookmark>) {
        let mut by_name: HashMap<(&str, &str), Vec<&Bookmark>> = HashMap::new();
        self.shown.iter().for_each(|known| by_name.entry((&known.name, &known.re)).or_default().push(known));
        bookmarks.retain(|new| !by_name.get(&(&new.name[..], &new.re[..])).is_some_and(|known| known.contains(&new)));
    }

    pub fn change(&mut self, change: Change) {
        self.pending.push(change);
        self.sync();
    }

    /// Takes in what other windows saved, and saves what is pending.
    pub fn sync(&mut self) {
        self.problem = self.try_sync().err().map(|error| format!("{error:#}"));
    }

    fn try_sync(&mut self) -> Result<()> {
        let storage = self.storage.clone();
        let lock = if self.pending.is_empty() { Ok(None) } else { storage.lock().map(Some) };
        let loaded = self.load().with_context(|| {
            format!(
                "Your {} in {} cannot be read. They are left untouched, and changes are not saved",
                self.kind,
                storage.describe(&self.name())
            )
        });
        self.shown.clone_from(&self.saved);
        self.pending.iter().for_each(|change| change.clone().apply(&mut self.shown));
        loaded?;
        if !self.pending.is_empty() {
            let advice =
                if self.kind == BOOKMARKS { "export them to keep them" } else { "a saved location keeps its look" };
            lock.and_then(|_held| self.save()).with_context(|| {
                format!("Your latest {} changes are not saved; {advice}", self.kind.trim_end_matches('s'))
            })?;
        }
        Ok(())
    }

    fn load(&mut self) -> Result<()> {
        let stored = self.storage.read(&self.name(), limits::FILE_BYTES)?;
        if stored != self.stored {
            self.saved = match stored.as_deref().map(|bytes| native_format::read(&text::decode(bytes))).transpose()? {
                Some(Document::Bookmarks(bookmarks)) => bookmarks,
                Some(Document::Tour(_)) => bail!("the file holds a tour"),
                None => Vec::new(),
            };
            self.stored = stored;
        }
        Ok(())
    }

    fn save(&mut self) -> Result<()> {
        let text = native_format::write_bookmarks(&self.shown);
        if text.len() > limits::FILE_BYTES {
            bail!(io::Error::new(
                ErrorKind::StorageFull,
                format!("they would pass the limit of {} MB", limits::FILE_BYTES >> 20)
            ));
        }
        self.storage.write(&self.name(), &text, self.stored.as_deref())?;
        self.stored = Some(text.into_bytes());
        self.saved.clone_from(&self.shown);
        self.pending.clear();
        Ok(())
    }
}
