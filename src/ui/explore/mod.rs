//! Where the user is, and who moves the camera. Nothing here draws.

mod aim;
mod camera;
mod explorer;
mod history;
mod player;
pub mod sets;
mod sight;
mod steering;
mod survey;

pub use aim::{Aim, Faint};
pub use explorer::Explorer;
pub use history::Direction;
pub use sight::Sight;
pub use survey::Survey;
