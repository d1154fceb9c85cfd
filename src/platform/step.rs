//! The progress of background work.

/// What one short step of a background task came to.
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
