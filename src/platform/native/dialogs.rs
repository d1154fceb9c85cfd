//! File dialogs and dropped files. Each returns at once, and calls back from another thread.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{Context, Result};

use crate::library::import::{self, Opened};
use crate::library::limits;

pub fn open_path(path: &Path, aspect: f64) -> Result<Opened> {
    let name = path.display().to_string();
    let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
    if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
        return import::file(&name, file, aspect);
    }
    // A pipe cannot seek.
    let mut bytes = Vec::new();
    file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).with_context(|| format!("cannot open {name}"))?;
    import::file(&name, Cursor::new(bytes), aspect)
}

pub fn open_dropped(file: egui::DroppedFileHandle, aspect: f64, done: impl FnOnce(Result<Opened>) + Send + 'static) {
    thread::spawn(move || done(open_path(file.path(), aspect)));
}

/// Asks for a file and opens it.
pub fn open(aspect: f64, done: impl FnOnce(Result<Opened>) + Send + 'static) {
    let choice = rfd::AsyncFileDialog::new().set_title("Open a location, tour or palette").pick_file();
    thread::spawn(move || pollster::block_on(choice).map(|file| done(open_path(file.path(), aspect))));
}

/// Asks where to save a file, and suggests a name.
pub fn save(name: &str, chosen: impl FnOnce(PathBuf) + Send + 'static) {
    let choice = rfd::AsyncFileDialog::new().set_file_name(name).save_file();
    thread::spawn(move || pollster::block_on(choice).map(|file| chosen(file.path().to_owned())));
}
