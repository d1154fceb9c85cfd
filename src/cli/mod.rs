//! The command line. Results go to stdout; messages and progress to stderr.

mod bench;
mod colours;
mod command;
mod convert;
mod find;
mod list;
mod output;
mod place;
mod progress;
mod render;
mod tour;
mod values;
mod verify;
mod view;

pub use command::run;
