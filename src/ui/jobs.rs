//! Long work in the background, with progress and a button to cancel.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, Result};
use deepbrot_renderer::{Search, Spiral, SpiralSearch, View};
use egui::{Context, ProgressBar, Ui};
use web_time::Instant;

use super::action::{Action, Export};
use super::icons::Icon;
use super::theme;
use super::unskew::Unskewing;
use crate::export::{Format, ImageExport, ImageOptions, write_text};
use crate::library::{Bookmark, Place, finder};
use crate::platform::{Step, Task};

const REFRESH: Duration = Duration::from_millis(80);
/// Unskewing is mostly over before a card could be read.
const UNSEEN: Duration = Duration::from_millis(300);
/// A spiral's centre is found for a dive of so many doublings, which takes over an hour.
const PLUNGE_DOUBLINGS: f64 = 5000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Search,
    Unskewing,
    Saving,
}

struct Job {
    kind: Kind,
    title: String,
    started: Instant,
    task: Task<Action>,
}

#[derive(Default)]
pub struct Jobs(Vec<Job>);

fn time_left(spent: f64, share: f64) -> Option<String> {
    let seconds = (spent > 2.0 && share > 0.0).then(|| spent * (1.0 - share) / share)?;
    Some(if seconds < 100.0 { format!("{seconds:.0} s left") } else { format!("{:.0} min left", seconds / 60.0) })
}

impl Jobs {
    /// The user has `steered` so many times so far. `stop` gives the depth to fly to, from the minibrot's own.
    pub fn find(&mut self, place: Place, steered: u64, stop: impl Fn(f64) -> f64 + Copy + Send + 'static) {
        let task = Task::spawn(move || {
            let mut search = Search::new(&place.view);
            let found = move |place: Bookmark| {
                let name = place.name.clone();
                Action::Found { steered, name, approach: Box::new(Action::Visit { place: Box::new(place), fly: true }) }
            };
            move || finder::step_to_minibrot(&mut search, &place.look, stop).map(|result| result.map(found).into())
        });
        self.add(Kind::Search, "Looking for a minibrot".to_owned(), task);
    }

    pub fn find_spiral(&mut self, view: View, steered: u64) {
        let task = Task::spawn(move || {
            let mut search = SpiralSearch::new(&view, PLUNGE_DOUBLINGS);
            let found = move |spiral: Spiral| {
                let approach = Box::new(Action::Plunge(spiral.view().clone(), finder::spiral_name(&spiral)));
                Action::Found { steered, name: "The centre of a spiral".to_owned(), approach }
            };
            move || finder::step_to_spiral(&mut search).map(|result| result.map(found).into())
        });
        self.add(Kind::Search, "Looking for the centre of a spiral".to_owned(), task);
    }

    /// Follows orbits for at most `limit` steps.
    pub fn unskew(&mut self, view: View, limit: u64) {
        self.cancel(Kind::Unskewing);
        let task = Task::spawn(move || {
            let mut unskewing = Unskewing::new(view.clone(), limit);
            move || {
                if view.formula().is_typed() {
                    return Step::Done(Action::Tell("The skew of a typed formula cannot be measured".to_owned()));
                }
                unskewing.advance().map(|found| match found {
                    Some(stretch) => Action::Unskew(view.clone(), stretch),
                    None => Action::Tell("The skew cannot be measured inside the set. Move to its edge".to_owned()),
                })
            }
        });
        self.add(Kind::Unskewing, "Measuring the skew".to_owned(), task);
    }

    fn add(&mut self, kind: Kind, title: String, task: Task<Action>) {
        self.0.push(Job { kind, title, started: Instant::now(), task });
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.0.iter().any(|job| job.kind == kind)
    }

    /// Returns whether there was one.
    pub fn cancel(&mut self, kind: Kind) -> bool {
        self.0.extract_if(.., |job| job.kind == kind).count() > 0
    }

    pub fn save(&mut self, path: PathBuf, export: Export) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        match export {
            Export::Text(text) => self.run(name, || Ok(()), move |()| write_text(&path, &text).map(Step::Done)),
            Export::Image { scene, size, samples } => {
                let begin = move || {
                    let format = Format::of(&path).or(path.extension().is_none().then_some(Format::Png));
                    let format = format.context("a picture's name must end in .png, .jpg or .exr")?;
                    let options = ImageOptions { format, size, samples, exact: false, threads: None };
                    ImageExport::of_part(scene.part, scene.place, &scene.bookmark, options, &path)
                };
                self.run(name, begin, |export| export.advance(None));
            }
            #[cfg(not(target_arch = "wasm32"))]
            Export::Video { tour, size, fps, cycling } => {
                use crate::export::video::{VideoExport, VideoOptions};
                let options = VideoOptions { cycling, ..VideoOptions::new(size, fps) };
                self.run(name, move || VideoExport::new(&tour, options, &path), VideoExport::advance);
            }
        }
    }

    fn run<T: 'static>(
        &mut self,
        name: String,
        begin: impl FnOnce() -> Result<T> + Send + 'static,
        advance: impl Fn(&mut T) -> Result<Step<()>> + Send + 'static,
    ) {
        let title = format!("Saving {name}");
        let task = Task::spawn(move || {
            let mut export = begin();
            move || match export.as_mut().map_err(|error| anyhow::anyhow!("{error:#}")).and_then(&advance) {
                Ok(step) => step.map(|()| Action::Tell(format!("Saved {name}"))),
                Err(error) => Step::Done(Action::Fail(error)),
            }
        });
        self.add(Kind::Saving, title, task);
    }

    /// The results of those that have ended.
    pub fn poll(&mut self, ctx: &Context) -> Vec<Action> {
        let mut results = Vec::new();
        self.0.retain_mut(|job| {
            ctx.request_repaint_after(REFRESH);
            job.task.poll().map(|result| results.push(result)).is_none()
        });
        results
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let is_unseen = |job: &Job| job.kind == Kind::Unskewing && job.started.elapsed() < UNSEEN;
        self.0.retain(|job| is_unseen(job) || theme::glass(8).show(ui, |ui| job.show(ui)).inner);
    }
}

impl Job {
    /// Returns whether it goes on.
    fn show(&self, ui: &mut Ui) -> bool {
        let sides = egui::Sides::new().shrink_left().truncate();
        let (_, cancelled) = sides.show(ui, |ui| ui.label(&self.title), |ui| Icon::Cross.small(ui, "Cancel"));
        let status = self.task.status();
        ui.add(ProgressBar::new(status.share as f32).desired_height(4.0).fill(theme::ACCENT));
        let left = time_left(self.started.elapsed().as_secs_f64(), status.share).filter(|_| self.kind == Kind::Saving);
        let parts =
            [Some(format!("{:.0}%", 100.0 * status.share)), left, Some(status.detail).filter(|text| !text.is_empty())];
        ui.label(theme::quiet(parts.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")));
        !cancelled
    }
}
