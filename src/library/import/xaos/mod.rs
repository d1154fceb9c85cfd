//! XaoS's files and links.

mod commands;
mod expression;
mod formulas;
mod place;

pub use place::{commands_in, is_marker, read};
