//! Keeps the settings, the last view and the address bar up to date, once things are still.

use std::time::Duration;

use anyhow::Result;

use crate::library::{Bookmark, Place, Settings, SettingsStore, link};
use crate::platform::host;

/// Seconds without a change. It also keeps within Safari's 100 address changes in 30 seconds.
const DELAY: f64 = 0.5;

pub struct Memory {
    store: SettingsStore,
    seen: Option<(Place, Settings)>,
    due: Option<f64>,
}

impl Memory {
    pub fn new(store: SettingsStore) -> Self {
        Self { store, seen: None, due: None }
    }

    pub fn watch(&mut self, ctx: &egui::Context, place: Place, settings: &Settings) -> Result<()> {
        let now = ctx.input(|input| input.time);
        if !self.seen.as_ref().is_some_and(|seen| (&seen.0, &seen.1) == (&place, settings)) {
            (self.seen, self.due) = (Some((place, settings.clone())), Some(now + DELAY));
        }
        match self.due {
            Some(due) if now < due => ctx.request_repaint_after(Duration::from_secs_f64(due - now)),
            _ => self.save()?,
        }
        Ok(())
    }

    /// Saves what is waiting.
    pub fn save(&mut self) -> Result<()> {
        let Some((place, settings)) = self.due.take().and(self.seen.as_ref()) else { return Ok(()) };
        let mut settings = settings.clone();
        // Panning can leave the range of coordinates that a file may hold.
        settings.place = Bookmark::of(place).checked().ok();
        settings.place.iter().for_each(|place| host::show_address(&link::to_place(place)));
        self.store.save(&settings)
    }
}
