//! Renders without the interface, for the tests and the benchmark, which open the page with `?probe`.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::{Result, bail};
use deepbrot_renderer::{Patch, Request, Size, View};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::library::link::{self, Link};
use crate::platform::{Engine, page};

#[wasm_bindgen(getter_with_clone)]
pub struct Probe {
    /// Smooth counts, row by row; infinite where nothing escaped.
    pub counts: Vec<f64>,
    /// From the request to the last tile, with the workers already started.
    pub seconds: f64,
    pub engine: String,
}

async fn finish(engine: &Engine, request: Request) -> Result<()> {
    engine.start(request);
    while !engine.wait()?.finished {
        page::pause(20).await;
    }
    Ok(())
}

async fn render(fragment: &str, size: Size) -> Result<Probe> {
    let Link::Place(bookmark) = link::read(fragment)? else { bail!("the link is a tour") };
    let last_news = Rc::new(Cell::new(Instant::now()));
    let noted = last_news.clone();
    let engine = Engine::new(None, move || noted.set(Instant::now()))?;
    // As in the app, the workers have seen a frame before. It is turned, so that no sample of it serves again.
    finish(&engine, Request::new(View::default().with_rotation(1.0)?, size)).await?;
    let started = Instant::now();
    finish(&engine, bookmark.place()?.request(size)).await?;
    let counts = engine.with(|scheduler| {
        let whole = Patch::within(1, 0..size.width(), 0..size.height());
        let samples = scheduler.frame().into_iter().flat_map(|frame| frame.points(&whole));
        samples.map(|sample| sample.count().unwrap_or(f64::INFINITY)).collect()
    });
    Ok(Probe { counts, seconds: (last_news.get() - started).as_secs_f64(), engine: engine.describe() })
}

#[wasm_bindgen]
pub async fn probe(fragment: String, width: u32, height: u32) -> Result<Probe, JsError> {
    render(&fragment, Size::new(width, height)?).await.map_err(|error| JsError::new(&format!("{error:#}")))
}
