//! What comes back on restart.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{Bookmark, Tour, native_format, text};
use crate::platform::Storage;

const NAME: &str = "settings.ron";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    version: u32,
    /// The last view; none before the first run.
    pub place: Option<Bookmark>,
    /// Antialiasing samples.
    pub samples: u32,
    /// Whether a wheel turned on and on steers towards detail.
    pub steering: bool,
    pub julia: bool,
    pub readouts: bool,
    pub hints: bool,
    pub cycling: bool,
    /// The tour being built.
    pub tour: Tour,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: native_format::VERSION,
            place: None,
            samples: 4,
            steering: true,
            julia: false,
            readouts: true,
            hints: true,
            cycling: false,
            tour: Tour::default(),
        }
    }
}

/// Saves the settings when they change.
pub struct SettingsStore {
    storage: Storage,
    /// What was last read or written; `None` for a file that could not be read, which is then left alone.
    saved: Option<Settings>,
}

impl SettingsStore {
    pub fn open(storage: Storage) -> (Self, Result<Settings>) {
        let settings = Self::read(&storage).with_context(|| {
            format!(
                "The settings in {} cannot be read. They are left untouched, and changes are not saved",
                storage.describe(NAME)
            )
        });
        (Self { storage, saved: settings.as_ref().ok().cloned() }, settings)
    }

    fn read(storage: &Storage) -> Result<Settings> {
        storage.read(NAME)?.map_or(Ok(Settings::default()), |bytes| native_format::read_as(&text::decode(&bytes)))
    }

    pub fn save(&mut self, settings: &Settings) -> Result<()> {
        let Some(saved) = self.saved.as_ref().filter(|saved| *saved != settings) else { return Ok(()) };
        let mut merged = Settings { version: native_format::VERSION, ..settings.clone() };
        let mut write = || {
            let _held = self.storage.lock()?;
            // A tour is real work, so one that another window built is not replaced by our unchanged one.
            let stored = Self::read(&self.storage)?;
            if merged.tour == saved.tour {
                merged.tour = stored.tour;
            }
            self.storage.write(NAME, &native_format::write(&merged, 5), None)
        };
        write().context("The settings could not be saved")?;
        self.saved = Some(settings.clone());
        Ok(())
    }
}
