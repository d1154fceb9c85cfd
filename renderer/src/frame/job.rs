//! The plain data that passes between a scheduler and its workers.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::packed;
use crate::kernel::Lattice;
use crate::orbit::{Anchor, Reference, Validity};
use crate::{Error, Sample};

/// Names a job. A scheduler never uses one twice, and numbers them in the order it hands them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket(pub(super) u64);

/// A piece of work for a [`crate::Worker`].
pub struct Job {
    pub(super) ticket: Ticket,
    pub(super) task: Task,
    pub(super) reference: Option<Arc<SharedReference>>,
}

impl Job {
    /// The name by which its scheduler knows it.
    pub fn ticket(&self) -> Ticket {
        self.ticket
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    Orbit { anchor: Anchor, limit: u64 },
    Tile(TileTask),
}

#[derive(Serialize, Deserialize)]
pub(super) struct TileTask {
    pub view: Arc<Anchor>,
    pub limit: u64,
    pub lattice: Lattice,
    pub fill: bool,
    pub interior: bool,
    /// The worker computes those that are unknown.
    #[serde(with = "packed::sparse")]
    pub samples: Vec<Sample>,
}

/// What a [`crate::Worker`] has to tell the scheduler.
pub struct Outcome {
    pub(super) ticket: Ticket,
    pub(super) report: Report,
}

impl Outcome {
    /// The job that it comes from.
    pub fn ticket(&self) -> Ticket {
        self.ticket
    }

    /// False for news from a job that goes on.
    pub fn is_final(&self) -> bool {
        !matches!(self.report, Report::OrbitReached(_))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum Report {
    OrbitReached(u64),
    OrbitTooLong,
    Unreadable,
    Orbit(Arc<SharedReference>),
    Tile {
        #[serde(with = "packed::dense")]
        samples: Vec<Sample>,
        iterations: f64,
        work: u64,
    },
}

/// A reference as data, as bytes, or both. A scheduler that only passes it on never decodes it.
#[derive(Serialize, Deserialize)]
pub(super) struct SharedReference {
    /// The job that made it.
    pub origin: Ticket,
    pub validity: Validity,
    #[serde(skip)]
    pub decoded: OnceLock<Option<Arc<Reference>>>,
    #[serde(skip)]
    pub encoded: OnceLock<Vec<u8>>,
}

impl SharedReference {
    pub fn new(origin: Ticket, reference: Reference) -> Self {
        let validity = reference.validity.clone();
        Self { origin, validity, decoded: Some(Arc::new(reference)).into(), encoded: OnceLock::new() }
    }

    pub fn data(&self) -> Result<Arc<Reference>, Error> {
        self.decoded.get_or_init(|| postcard::from_bytes(self.encoded.get()?).ok()).clone().ok_or(Error::Message)
    }
}
