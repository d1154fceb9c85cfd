//! An image on its way to a file. The engine's threads compute, paint and compress it, and this one only writes.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use deepbrot_renderer::{Frame, Request, View};

use super::bands::{Bands, Keeper, News, Plan};
use super::container::Container;
use super::options::{Format, ImageOptions};
use crate::library::{Bookmark, Place, number};
use crate::platform::{Engine, Status, Step};

/// Sees each band once it is complete. Its error ends the export.
pub type Inspector<'a> = &'a mut dyn FnMut(&Frame) -> Result<()>;

/// What a picture is to show.
#[derive(Clone, Default)]
pub struct Scene {
    /// The place, or a part of it. Its zoom sets its height.
    pub part: View,
    /// It decides the colours and the limit.
    pub place: Place,
    /// What the file holds, to return to.
    pub bookmark: Bookmark,
}

impl Scene {
    pub fn of(bookmark: &Bookmark) -> Result<Self> {
        let place = bookmark.place()?;
        Ok(Self { part: place.view.clone(), place, bookmark: bookmark.clone() })
    }

    pub(super) fn request(&self, options: ImageOptions) -> Request {
        let mut request = self.place.request(options.size);
        request.view = self.part.clone();
        request.exact = options.exact;
        request.samples = if options.format == Format::Npy { 1 } else { options.samples };
        request
    }

    fn bands(
        &self,
        options: ImageOptions,
        shard: Option<Range<u32>>,
        keeper: Option<Box<dyn Keeper>>,
    ) -> Result<Bands> {
        let plan =
            Plan { request: self.request(options), encoding: options.encoding(self.place.look.clone()), shard, keeper };
        Bands::start(Engine::new(options.threads, || {})?, plan)
    }
}

/// An export in progress. Dropping it leaves no file.
pub struct ImageExport {
    bands: Bands,
    name: String,
    /// A shard has none.
    container: Option<Container>,
}

impl ImageExport {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(bookmark: &Bookmark, options: ImageOptions, path: &Path) -> Result<Self> {
        Self::of_scene(&Scene::of(bookmark)?, options, path, None)
    }

    pub fn of_scene(
        scene: &Scene,
        options: ImageOptions,
        path: &Path,
        keeper: Option<Box<dyn Keeper>>,
    ) -> Result<Self> {
        let container = Some(Container::create(path, options, &scene.bookmark)?);
        Ok(Self { bands: scene.bands(options, None, keeper)?, name: path.display().to_string(), container })
    }

    /// Only computes some rows for the keeper.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of_shard(scene: &Scene, options: ImageOptions, rows: Range<u32>, keeper: Box<dyn Keeper>) -> Result<Self> {
        Ok(Self { bands: scene.bands(options, Some(rows), Some(keeper))?, name: String::new(), container: None })
    }

    /// Waits a moment, and writes what is ready.
    pub fn advance(&mut self, inspect: Option<Inspector>) -> Result<Step<()>> {
        let News { progress, strips, limit, is_last, band } = self.bands.advance(inspect.is_some())?;
        let cannot_write = || format!("cannot write {}", self.name);
        for strip in strips {
            self.container.as_mut().context("the export has ended")?.add(strip, limit).with_context(cannot_write)?;
        }
        if let Some((inspect, band)) = inspect.zip(band) {
            inspect(&band)?;
        }
        if is_last {
            let Some(container) = self.container.take() else { return Ok(Step::Done(())) };
            return container.finish().with_context(cannot_write)?.commit().map(Step::Done);
        }
        let orbit = progress.orbit.map(|steps| format!("reference orbit: {} iterations", number::grouped(steps)));
        Ok(Step::Waiting(Status { share: self.bands.share(progress.share), detail: orbit.unwrap_or_default() }))
    }

    /// The share of the picture that the limit has left undecided.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn undecided(&self) -> f64 {
        self.bands.undecided
    }

    /// For the benchmark.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn engine(&self) -> &Engine {
        self.bands.engine()
    }
}
