//! What differs between the desktop and the web. Both modules offer the same names.

#[cfg(not(target_arch = "wasm32"))]
mod native;
#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
pub use native::*;
#[cfg(target_arch = "wasm32")]
pub use web::*;

/// What one short step of a background [`Task`] came to.
pub enum Step<T> {
    Working(Status),
    /// Nothing can be done until others have worked for a moment.
    Waiting(Status),
    Done(T),
}

impl<T> Step<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Step<U> {
        match self {
            Self::Working(status) => Step::Working(status),
            Self::Waiting(status) => Step::Waiting(status),
            Self::Done(result) => Step::Done(convert(result)),
        }
    }
}

/// How far a task has come.
#[derive(Clone, Default)]
pub struct Status {
    pub share: f64,
    pub detail: String,
}
