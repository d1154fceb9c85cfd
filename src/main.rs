//! Deepbrot, a Mandelbrot explorer: the window, the web page and the command line.

mod cli;
mod export;
mod platform;

fn main() -> std::process::ExitCode {
    cli::run()
}
