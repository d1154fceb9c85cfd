//! Keeps the settings, the last view and the address bar up to date, once things are still.

use std::time::Duration;

use anyhow::Result;

use crate::library::{Bookmark, Place, Settings, SettingsStore, link};
use crate::platform::host;

/// Seconds without a change. It also keeps within Safari's 100 address changes in 30 seconds.
const DELAY: f64 = 0.5;
/// Seconds after which a change is saved even in motion, since a tab can close without warning.
const LONGEST_DELAY: f64 = 10.0;

pub struct Memory {
    store: SettingsStore,
    seen: Option<(Place, Settings)>,
    /// When the first and the last unsaved change came.
    changes: Option<[f64; 2]>,
    has_unsaved_tour: bool,
}

impl Memory {
    pub fn new(store: SettingsStore) -> Self {
        Self { store, seen: None, changes: None, has_unsaved_tour: false }
    }

    pub fn watch(&mut self, ctx: &egui::Context, place: Place, settings: &Settings) -> Result<()> {
        let now = ctx.input(|input| input.time);
        if !self.seen.as_ref().is_some_and(|seen| (&seen.0, &seen.1) == (&place, settings)) {
            self.seen = Some((place, settings.clone()));
            self.changes.get_or_insert([now; 2])[1] = now;
        }
        match self.changes.map(|[first, last]| (last + DELAY).min(first + LONGEST_DELAY)) {
            Some(due) if now < due => ctx.request_repaint_after(Duration::from_secs_f64(due - now)),
            Some(_) => self.save()?,
            None => {}
        }
        Ok(())
    }

    pub fn take_other_windows_tour(&mut self, settings: &mut Settings) {
        if let Some(tour) = self.store.other_windows_tour(&settings.tour) {
            settings.tour = tour;
        }
    }

    /// Saves what is not saved yet.
    pub fn save(&mut self) -> Result<()> {
        self.changes = None;
        let Some((place, settings)) = &self.seen else { return Ok(()) };
        let mut settings = settings.clone();
        // Panning can leave the range of coordinates that a file may hold.
        settings.place = Bookmark::of(place).checked().ok();
        if let Some(place) = &settings.place {
            host::show_address(&link::to_place(place));
        }
        let saved = self.store.save(&settings);
        self.has_unsaved_tour = !settings.tour.stops.is_empty() && !self.store.holds(&settings.tour);
        saved
    }

    /// Whether the last save left out the tour being built.
    pub fn has_unsaved_tour(&self) -> bool {
        self.has_unsaved_tour
    }
}
