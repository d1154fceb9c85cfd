//! The window around the app.

use anyhow::{Result, anyhow, bail};
use egui::{Context, ViewportBuilder, ViewportCommand};

use super::Storage;
use crate::library::import::Opened;
use crate::ui::App;

pub const IS_WEB: bool = false;
const ICON: &[u8] = include_bytes!("../../../assets/icon-192.png");
const WITHOUT_WINDOW: &str = "to make an image without a window, run: deepbrot render -o picture.png";

/// Opens the window, and returns when it is closed.
pub fn open_window(start: Option<Opened>) -> Result<()> {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().any(is_set)
    {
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

/// A whole link. Building with `DEEPBROT_PAGE` set to the page's address makes it open in browsers too.
pub fn link(fragment: &str) -> String {
    format!("{}#{fragment}", option_env!("DEEPBROT_PAGE").unwrap_or("deepbrot:"))
}

/// Shows the place in the address bar, which a window does not have.
pub fn show_address(_fragment: &str) {}

/// A link that the user put in the address bar.
pub fn take_address() -> Option<String> {
    None
}

/// Gives screen readers the status, which on the desktop they read from the interface itself.
pub fn announce(_status: &str) {}

pub fn is_fullscreen(ctx: &Context) -> bool {
    ctx.input(|input| input.viewport().fullscreen.unwrap_or(false))
}

pub fn set_fullscreen(ctx: &Context, fullscreen: bool) {
    ctx.send_viewport_cmd(ViewportCommand::Fullscreen(fullscreen));
}
