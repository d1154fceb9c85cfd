//! Connects the parts, and carries out each action.

use std::sync::mpsc::Receiver;

use anyhow::Result;
use deepbrot_renderer::{Iterations, Palette, limits};
use egui::{Align2, Context, Event, Order, Ui, vec2};

use super::action::{Action, Actions, Command};
use super::canvas::{Gestures, Inset, Picture, Screen};
use super::explore::{self, Explorer, Move, Transport};
use super::jobs::Jobs;
use super::memory::Memory;
use super::notices::Notices;
use super::panels::{Model, Panel, Panels};
use super::{keys, theme};
use crate::library::import::{self, Content, Opened};
use crate::library::{Bookmark, Change, Settings, SettingsStore, Store, link, number};
use crate::platform::{Storage, dialogs, host};

/// An animation never takes a longer step, however slow the last frame was.
const LONGEST_STEP: f64 = 0.1;
const KEY_TURN: f64 = 15.0;

pub struct App {
    pub(super) actions: Actions,
    inbox: Receiver<Action>,
    pub(super) explorer: Explorer,
    pub(super) picture: Picture,
    gestures: Gestures,
    inset: Inset,
    panels: Panels,
    jobs: Jobs,
    pub(super) notices: Notices,
    pub(super) store: Store,
    pub(super) settings: Settings,
    memory: Memory,
}

impl App {
    /// Without a `start`, it opens where it was closed.
    pub fn new(ctx: &Context, storage: Storage, start: Option<Result<Opened>>) -> Result<Self> {
        theme::install(ctx);
        let (actions, inbox) = Actions::channel(ctx);
        let mut notices = Notices::default();
        let (settings_store, settings) = SettingsStore::open(storage.clone());
        let mut settings = settings.inspect_err(|error| notices.fail(&format!("{error:#}"))).unwrap_or_default();
        let leads_elsewhere = matches!(start, Some(Ok(Opened { content: Content::Places(_) | Content::Tour(_), .. })));
        let last = settings.place.take().filter(|_| !leads_elsewhere).and_then(|place| place.place().ok());
        start.into_iter().for_each(|opened| actions.send(opened));
        let store = Store::open(storage);
        store.problem().into_iter().for_each(|problem| notices.fail(problem));
        Ok(Self {
            actions,
            inbox,
            explorer: Explorer::new(last),
            picture: Picture::new(ctx)?,
            gestures: Gestures::default(),
            inset: Inset::default(),
            panels: Panels::default(),
            jobs: Jobs::default(),
            notices,
            store,
            settings,
            memory: Memory::new(settings_store),
        })
    }

    /// One frame of the whole interface.
    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        let Some(screen) = Screen::of(ctx) else { return };
        let seconds = f64::from(ctx.input(|input| input.stable_dt)).min(LONGEST_STEP);
        self.read_input(ctx, screen, seconds);
        self.perform_all(ctx, screen);
        if self.explorer.advance(seconds, screen.size, self.picture.sight(), self.settings.cycling) {
            ctx.request_repaint();
        }
        let aim = self.explorer.aim(screen.size, self.settings.samples);
        if let Some(error) = self.picture.update(ctx, aim, screen.size, self.gestures.pointer()) {
            self.notices.fail(&error.to_string());
        }
        self.picture.draw(ui, screen, self.explorer.view());
        self.gestures.draw(ui);
        self.show_overlays(ctx, screen);
        // Browsers allow the clipboard and dialogs only in the frame of the click.
        self.perform_all(ctx, screen);
        if let Err(error) = self.memory.watch(ctx, self.explorer.place(), &self.settings) {
            self.notices.fail(&format!("{error:#}"));
        }
    }

    /// For the benchmark.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn progress(&self) -> &deepbrot_renderer::Progress {
        &self.picture.report().progress
    }

    /// For the benchmark.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn log2_zoom(&self) -> f64 {
        self.explorer.view().log2_zoom()
    }

    fn read_input(&mut self, ctx: &Context, screen: Screen, seconds: f64) {
        self.gestures.read(ctx, screen, seconds).into_iter().for_each(|step| self.actions.send(Action::Move(step)));
        if let Some(text) = keys::read(ctx, seconds, &self.actions) {
            self.actions.send(
                import::pasted(&text, screen.aspect()).map_err(|error| error.context("cannot open the pasted text")),
            );
        }
        if let Some(address) = host::take_address() {
            self.actions
                .send(import::pasted(&address, screen.aspect()).inspect_err(|_| self.actions.send(Command::Home)));
        }
        for file in ctx.input(|input| input.raw.dropped_files.clone()) {
            let actions = self.actions.clone();
            dialogs::open_dropped(file, screen.aspect(), move |opened| actions.send(opened));
        }
        if ctx.input(|input| input.events.contains(&Event::WindowFocused(true))) {
            self.store.sync();
            self.memory.take_other_windows_tour(&mut self.settings);
        }
    }

    fn show_overlays(&mut self, ctx: &Context, screen: Screen) {
        if self.settings.julia {
            self.inset.show(
                ctx,
                self.explorer.view(),
                self.gestures.pointer(),
                &self.explorer.look,
                self.picture.report().limit,
            );
        }
        let model = Model {
            explorer: &mut self.explorer,
            picture: &self.picture,
            settings: &mut self.settings,
            store: &self.store,
            actions: &self.actions,
            screen,
            is_searching: self.jobs.is_searching(),
        };
        let status = self.panels.show(ctx, model);
        let top = if theme::is_narrow(ctx) { theme::BAR } else { theme::MARGIN };
        theme::floating("messages", Align2::CENTER_TOP, vec2(0.0, top)).order(Order::Foreground).show(ctx, |ui| {
            ui.set_max_width(theme::width_within(ctx, 400.0));
            self.jobs.show(ui, &self.actions);
            self.notices.show(ui, &self.actions);
        });
        host::announce(&self.notices.texts().chain([status.as_str()]).collect::<Vec<_>>().join("\n"));
    }

    fn perform_all(&mut self, ctx: &Context, screen: Screen) {
        while let Ok(action) = self.inbox.try_recv() {
            self.perform(ctx, screen, action).unwrap_or_else(|error| self.notices.fail(&format!("{error:#}")));
        }
    }

    fn perform(&mut self, ctx: &Context, screen: Screen, action: Action) -> Result<()> {
        match action {
            Action::Command(command) => return self.obey(ctx, screen, command),
            Action::Move(step) => {
                self.explorer.steer(step, screen.size, self.picture.sight().filter(|_| self.settings.steering))
            }
            Action::Transport(control) => self.explorer.control_tour(control),
            Action::Visit { place, fly } => {
                self.explorer.visit(place.place()?, fly);
                if fly {
                    self.notices.tell(&format!("{}. {}", place.name, place.note));
                }
            }
            Action::Play(tour) => {
                self.explorer.play(&tour)?;
                self.panels.close();
            }
            Action::ReplaceTour { tour, undoable } => {
                let tour = std::mem::replace(&mut self.settings.tour, tour);
                if undoable && !tour.stops.is_empty() {
                    self.notices.offer_undo("Your tour was changed", Action::ReplaceTour { tour, undoable: false });
                }
            }
            Action::Recolour { look, undoable } => {
                let look = Box::new(std::mem::replace(&mut self.explorer.look, *look));
                if undoable && Palette::built_in().all(|(_, palette)| palette != look.palette) {
                    self.notices.offer_undo("The gradient was replaced", Action::Recolour { look, undoable: false });
                }
            }
            Action::Open(opened) => return self.open(opened, false),
            Action::Import(opened) => return self.open(opened, true),
            Action::Bookmarks(change) => self.change_bookmarks(change),
            Action::AskToSave(name, export) => {
                let actions = self.actions.clone();
                dialogs::save(&name, move |path| actions.send(Action::Save(path, export)));
            }
            Action::Save(path, export) => self.jobs.save(path, export),
            Action::Tell(text) => self.notices.tell(&text),
            Action::Fail(error) => return Err(error),
        }
        Ok(())
    }

    fn obey(&mut self, ctx: &Context, screen: Screen, command: Command) -> Result<()> {
        let mut steer = |step: Move| self.explorer.steer(step, screen.size, None);
        match command {
            Command::ZoomIn => steer(Move::Zoom { doublings: 1.0, at: [0.0; 2] }),
            Command::ZoomOut => steer(Move::Zoom { doublings: -1.0, at: [0.0; 2] }),
            Command::TurnLeft => steer(Move::Turn(KEY_TURN)),
            Command::TurnRight => steer(Move::Turn(-KEY_TURN)),
            Command::Home => self.explorer.go_home(screen.size),
            Command::Undo => self.explorer.retrace(explore::Direction::Back),
            Command::Redo => self.explorer.retrace(explore::Direction::Forward),
            Command::Find if self.jobs.cancel_search() => {}
            Command::Find => self.jobs.find(self.explorer.place()),
            Command::Autopilot => self.explorer.toggle_autopilot(),
            Command::MoreIterations | Command::FewerIterations => {
                let limit = self.explorer.iterations.limit().unwrap_or(self.picture.report().limit);
                let limit =
                    if command == Command::MoreIterations { 2 * limit } else { limit / 2 }.clamp(1, limits::ITERATIONS);
                self.explorer.iterations = Iterations::fixed(limit)?;
            }
            Command::NextPalette => {
                let mut later = Palette::built_in().skip_while(|(_, palette)| *palette != self.explorer.look.palette);
                let palette = later.nth(1).map(|(_, palette)| palette).unwrap_or_default();
                self.actions.send(Action::use_palette(&self.explorer.look, palette));
            }
            Command::Cycling => self.settings.cycling ^= true,
            Command::Julia => self.settings.julia ^= true,
            Command::Orbit => self.settings.julia |= self.inset.toggle_orbit(self.settings.julia),
            Command::AddBookmark => {
                let bookmark = self.explorer.bookmark().checked()?;
                self.notices.tell(&format!("Bookmarked “{}”", bookmark.name));
                self.change_bookmarks(Change::Insert { index: 0, bookmarks: vec![bookmark] });
            }
            Command::CopyLink => {
                ctx.copy_text(host::link(&link::to_place(&self.explorer.bookmark())));
                self.notices.tell("Link copied");
            }
            Command::CopyCoordinates => {
                ctx.copy_text(import::kalles::coordinates(&self.explorer.bookmark()).join("\n") + "\n");
                self.notices.tell("Coordinates copied");
            }
            Command::OpenFile | Command::ImportFile => {
                let (actions, action) =
                    (self.actions.clone(), if command == Command::OpenFile { Action::Open } else { Action::Import });
                dialogs::open(screen.aspect(), move |opened| actions.send(opened.map(action)));
            }
            Command::PlayOrPause => self.explorer.control_tour(Transport::PlayOrPause),
            Command::Toggle(panel) => {
                if panel == Panel::Bookmarks {
                    self.store.sync();
                }
                self.panels.toggle(panel, &self.explorer);
            }
            Command::Fullscreen => {
                self.panels.close();
                host::set_fullscreen(ctx, !host::is_fullscreen(ctx));
            }
            Command::Escape => {
                if !(self.jobs.cancel_search()
                    || self.panels.close()
                    || self.explorer.take_over()
                    || self.notices.dismiss())
                {
                    host::set_fullscreen(ctx, false);
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, Opened { content, notices }: Opened, keep: bool) -> Result<()> {
        notices.iter().for_each(|notice| self.notices.tell(notice));
        match content {
            Content::Palette(palette) => self.actions.send(Action::use_palette(&self.explorer.look, palette)),
            Content::Tour(tour) => {
                self.explorer.play(&tour)?;
                self.panels.offer_tour(tour);
            }
            Content::Places(mut places) => {
                places
                    .first()
                    .map(Bookmark::place)
                    .transpose()?
                    .into_iter()
                    .for_each(|place| self.explorer.visit(place, false));
                if keep || places.len() > 1 {
                    self.store.leave_out_known(&mut places);
                    self.notices.tell(&format!("New bookmarks added: {}", number::grouped(places.len() as u64)));
                    self.change_bookmarks(Change::Insert { index: 0, bookmarks: places });
                }
            }
        }
        Ok(())
    }

    fn change_bookmarks(&mut self, change: Change) {
        if let Change::Remove(bookmark) = &change {
            let index = self.store.bookmarks().iter().position(|known| known == &**bookmark).unwrap_or(0);
            let undo = Change::Insert { index, bookmarks: vec![(**bookmark).clone()] };
            self.notices.offer_undo(&format!("Deleted “{}”", bookmark.name), Action::Bookmarks(undo));
        }
        self.store.change(change);
        self.store.problem().into_iter().for_each(|problem| self.notices.fail(problem));
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // The window is gone, and with it any way to show a failure.
        let _ = self.memory.save();
    }
}
