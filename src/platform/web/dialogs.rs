//! File dialogs and dropped files. Each returns at once, and calls back later.

use std::io::Cursor;
use std::path::PathBuf;

use anyhow::{Context, Result};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::page;
use crate::library::import::{self, Opened};

/// Of a larger image, only the start is searched for a location. Any other file this large is refused.
const MOST_BYTES: f64 = (256 << 20) as f64;

async fn read(file: web_sys::File, aspect: f64) -> Result<Opened> {
    let bytes = async { JsFuture::from(file.slice_with_f64_and_f64(0.0, MOST_BYTES)?.array_buffer()).await };
    let bytes = bytes.await.map_err(page::error).with_context(|| format!("cannot open {}", file.name()))?;
    import::file(&file.name(), Cursor::new(js_sys::Uint8Array::new(&bytes).to_vec()), aspect)
}

pub fn open_dropped(file: egui::DroppedFileHandle, aspect: f64, done: impl FnOnce(Result<Opened>) + 'static) {
    if let Some(file) = file.web_file().cloned() {
        spawn_local(async move { done(read(file, aspect).await) });
    }
}

/// Asks for a file and opens it.
pub fn open(aspect: f64, done: impl FnOnce(Result<Opened>) + 'static) {
    spawn_local(async move {
        if let Ok(file) = page::pick_file().await.dyn_into() {
            done(read(file, aspect).await);
        }
    });
}

/// The browser decides where a download goes.
pub fn save(name: &str, chosen: impl FnOnce(PathBuf)) {
    chosen(name.into());
}
