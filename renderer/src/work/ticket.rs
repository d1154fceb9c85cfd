//! The name of a job.

use serde::{Deserialize, Serialize};

/// Names a job. A scheduler never uses one twice, and numbers them in the order it hands them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket(pub(crate) u64);
