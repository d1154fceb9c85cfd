//! What the user can ask for.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};

use deepbrot_renderer::{Look, Palette, Size};

use super::explore::{Move, Transport};
use super::panels::Panel;
use crate::library::import::Opened;
use crate::library::{Bookmark, Change, Tour};

/// What a key or a plain button does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    ZoomIn,
    ZoomOut,
    TurnLeft,
    TurnRight,
    Home,
    Undo,
    Redo,
    Find,
    Autopilot,
    MoreIterations,
    FewerIterations,
    NextPalette,
    Cycling,
    Julia,
    Orbit,
    AddBookmark,
    CopyLink,
    CopyCoordinates,
    OpenFile,
    /// Like opening, but even a single place is added to the bookmarks.
    ImportFile,
    PlayOrPause,
    Toggle(Panel),
    Fullscreen,
    Escape,
}

/// A file to write.
pub enum Export {
    Text(String),
    Image {
        place: Box<Bookmark>,
        size: Size,
        samples: u32,
    },
    #[cfg(not(target_arch = "wasm32"))]
    Video {
        tour: Tour,
        size: Size,
        fps: f64,
    },
}

pub enum Action {
    Command(Command),
    Move(Move),
    Transport(Transport),
    /// Goes to a place, by flying if it is near or if `fly` is set.
    Visit {
        place: Box<Bookmark>,
        fly: bool,
    },
    Play(Tour),
    /// Replaces the tour being built.
    ReplaceTour {
        tour: Tour,
        undoable: bool,
    },
    /// Replaces the look. Undo is offered for a gradient that is not built in.
    Recolour {
        look: Box<Look>,
        undoable: bool,
    },
    Open(Opened),
    Import(Opened),
    Bookmarks(Change),
    /// Asks where to save a file, suggesting a name.
    AskToSave(String, Export),
    Save(PathBuf, Export),
    Tell(String),
    Fail(anyhow::Error),
}

impl Action {
    pub fn use_palette(look: &Look, palette: Palette) -> Self {
        let mut look = Box::new(look.clone());
        look.palette = palette;
        Self::Recolour { look, undoable: true }
    }
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl<T: Into<Self>> From<anyhow::Result<T>> for Action {
    fn from(result: anyhow::Result<T>) -> Self {
        result.map_or_else(Self::Fail, Into::into)
    }
}

impl From<Opened> for Action {
    fn from(opened: Opened) -> Self {
        Self::Open(opened)
    }
}

/// Sends actions to the app from anywhere, and wakes it.
#[derive(Clone)]
pub struct Actions {
    sender: Sender<Action>,
    ctx: egui::Context,
}

impl Actions {
    pub fn channel(ctx: &egui::Context) -> (Self, Receiver<Action>) {
        let (sender, receiver) = mpsc::channel();
        (Self { sender, ctx: ctx.clone() }, receiver)
    }

    pub fn send(&self, action: impl Into<Action>) {
        // Only a dialog that outlives the window finds nobody listening.
        let _ = self.sender.send(action.into());
        self.ctx.request_repaint();
    }
}
