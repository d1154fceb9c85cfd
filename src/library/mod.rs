//! Places, tours and settings, and every form in which they are stored or exchanged.

mod bookmark;
pub mod built_in;
mod cross_fade;
pub mod finder;
pub mod framing;
pub mod import;
mod leg;
pub mod limits;
pub mod link;
pub mod look_fields;
pub mod native_format;
pub mod number;
mod record;
mod settings;
mod store;
mod text;
mod timeline;
mod tour;
mod transition;
mod typed_ron;
mod version;

pub use bookmark::{Bookmark, Place};
pub use settings::{Settings, SettingsStore};
pub use store::{Change, Store};
pub use timeline::Timeline;
pub use tour::{Stop, Tour};
pub use transition::are_akin;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
