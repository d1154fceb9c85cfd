//! The command line. Results go to stdout; messages and progress to stderr.

mod progress;
mod render;
mod values;
mod verify;
mod view_flags;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A Mandelbrot explorer that zooms to any depth. With no command, it opens the window.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Render),
}

/// A mistake in the flags that only shows once they are put together. Exits with status 2, as clap's own do.
#[derive(Debug, thiserror::Error)]
#[error("invalid value for '{flag}': {reason}")]
struct BadUsage {
    flag: &'static str,
    reason: String,
}

pub fn run() -> ExitCode {
    let result = match Arguments::parse().command {
        Some(Command::Render(render)) => render.run(),
        None => Ok(()),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::from(if error.is::<BadUsage>() { 2 } else { 1 })
}
