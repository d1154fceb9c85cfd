//! Reads the command line, and runs its subcommand.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use super::output::{BadUsage, print, tell};
use super::{bench, convert, find, list, place, render, tour};
use crate::library::import::Opened;

const EXAMPLES: &str = "Examples:
  deepbrot                                   open the window
  deepbrot 'Seahorse valley'                 open it at a built-in place
  deepbrot render --re 0 --im 1 --zoom 1e1000 -o deep.png
  deepbrot render place.kfr --size 7680x4320 --samples 9 -o poster.png
  deepbrot render --formula burning-ship -o ship.png
  deepbrot render --julia-re -0.8 --julia-im 0.156 -o julia.png
  deepbrot find --re -1.75 --im 0.01 --zoom 50 > minibrot.ron
  deepbrot convert minibrot.ron -o minibrot.kfr
  deepbrot tour gallery --size 1920x1080 --fps 60 -o gallery.mp4";

/// A Mandelbrot explorer that zooms to any depth. With no command, it opens the window.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    /// A file, a link, or the name of a bookmark or built-in tour
    place: Option<OsString>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Render(Box<render::Render>),
    Find(Box<find::Find>),
    Convert(convert::Convert),
    Tour(Box<tour::TourCommand>),
    List(list::List),
    Bench(bench::Bench),
    /// Print a shell's completion script
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Without a command, `open_window` is given the place to start at, or the reason why that did not open.
pub fn run(open_window: impl FnOnce(Result<Option<Opened>>) -> Result<()>) -> ExitCode {
    let Arguments { place, command } = Arguments::parse();
    let result = match command {
        Some(Command::Render(render)) => render.run(),
        Some(Command::Find(find)) => find.run(),
        Some(Command::Convert(convert)) => convert.run(),
        Some(Command::Tour(tour)) => tour.run(),
        Some(Command::List(list)) => list.run(),
        Some(Command::Bench(bench)) => bench.run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "deepbrot", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        None => open_window(place.map(|place| place::open(&place, place::USUAL_ASPECT)).transpose()),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    tell(&format!("error: {error:#}"));
    ExitCode::from(if error.is::<BadUsage>() { 2 } else { 1 })
}
