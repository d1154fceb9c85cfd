//! The command line, and the window that it opens when it is given no command.

use std::process::ExitCode;

use anyhow::{Result, anyhow, bail};
use egui::ViewportBuilder;

use crate::cli;
use crate::library::import::Opened;
use crate::platform::{Storage, host};
use crate::ui::App;

const ICON: &[u8] = include_bytes!("../../assets/icon-192.png");
const WITHOUT_WINDOW: &str = "to make an image without a window, run: deepbrot render -o picture.png";

pub fn run() -> ExitCode {
    host::join_console();
    cli::run(|start| start.and_then(open_window).inspect_err(host::alert_without_console))
}

/// Returns when the window is closed.
fn open_window(start: Option<Opened>) -> Result<()> {
    if !host::has_display() {
        bail!("there is no display to open a window on; {WITHOUT_WINDOW}");
    }
    let viewport = ViewportBuilder::default()
        .with_app_id("deepbrot")
        .with_inner_size([1280.0, 720.0])
        .with_icon(eframe::icon_data::from_png_bytes(ICON)?);
    let options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let create = |creation: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
        Ok(Box::new(App::new(&creation.egui_ctx, Storage::of_user(), start.map(Ok))?))
    };
    eframe::run_native("Deepbrot", options, Box::new(create))
        .map_err(|error| anyhow!("cannot open a window on this display ({error}); {WITHOUT_WINDOW}"))
}
