//! The browser.

pub mod dialogs;
mod engine;
mod files;
pub mod host;
mod page;
mod probe;
mod remote;
mod storage;
mod task;

use std::process::ExitCode;

use anyhow::{Context, Result};
use wasm_bindgen::JsCast;

pub use engine::Engine;
pub use files::PendingFile;
pub use storage::Storage;
pub use task::Task;

use crate::library::import;
use crate::ui::App;

async fn start() -> Result<()> {
    page::workers_loaded().await;
    if page::query("probe").is_some() {
        page::announce("probe");
        return Ok(());
    }
    let canvas = page::window().document().and_then(|document| document.get_element_by_id("canvas"));
    let canvas: web_sys::HtmlCanvasElement =
        canvas.and_then(|canvas| canvas.dyn_into().ok()).context("the page has no canvas")?;
    let aspect = f64::from(canvas.client_width().max(1)) / f64::from(canvas.client_height().max(1));
    let link = host::take_address().map(|address| import::pasted(&address, aspect));
    let create = |creation: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
        Ok(Box::new(App::new(&creation.egui_ctx, Storage, link)?))
    };
    let options = eframe::WebOptions { dithering: false, ..Default::default() };
    let started = eframe::WebRunner::new().start(canvas.clone(), options, Box::new(create)).await;
    started.map_err(page::error).context("Deepbrot needs WebGL, which this browser lacks or has turned off")?;
    // So that keys work before the first click.
    canvas.focus().map_err(page::error)
}

pub fn run() -> ExitCode {
    std::panic::set_hook(Box::new(|panic| {
        page::fail(&format!("Deepbrot has stopped. Reload to go on from the same place. ({panic})"))
    }));
    wasm_bindgen_futures::spawn_local(async {
        if let Err(error) = start().await {
            page::fail(&format!("{error:#}"));
        }
    });
    ExitCode::SUCCESS
}
