//! Deepbrot, a Mandelbrot explorer: the window, the web page and the command line.

#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod entry;
mod export;
mod library;
mod platform;
mod ui;

fn main() -> std::process::ExitCode {
    entry::run()
}
