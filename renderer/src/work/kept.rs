//! A reference orbit as bytes, for an executor that keeps the slow ones.

use std::sync::{Arc, OnceLock};

use super::job::{Job, OrbitTask, Outcome, Report, Task};
use super::scene::SharedReference;
use crate::reference::anchor::Validity;
use crate::reference::orbit_builder::Switches;

/// Orbits that are stored in full are not kept beyond this many steps in all, which take a few hundred megabytes.
const LONGEST_STORED: u64 = 1 << 23;

/// A reference orbit that can answer a later job in the place of a [`crate::Worker`]. Only the same build can read it.
///
/// The frames of a dive take only the very orbit that they would compute, so they are the same with it or without. Any
/// other frame takes one that is near enough and deep enough, as it would take that of the frame before.
///
/// Whoever stores one must keep a checksum of both parts. Damaged bytes may still decode, and then give a wrong picture
/// or a panic.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias("reference orbit"))]
pub struct KeptOrbit {
    /// Says which views it serves. It is short.
    pub label: Vec<u8>,
    /// The orbit and its tables.
    pub data: Vec<u8>,
}

impl OrbitTask {
    fn accepts(&self, kept: &Validity) -> bool {
        match self.needed {
            Some(limit) => kept.anchor.suits(&self.anchor) && kept.covers(&self.anchor, limit),
            None => kept.anchor == self.anchor && kept.results_from(self.limit),
        }
    }
}

impl KeptOrbit {
    /// From the parts of one that was stored.
    pub fn new(label: Vec<u8>, data: Vec<u8>) -> Self {
        Self { label, data }
    }

    /// Whether this job computes an orbit.
    pub fn is_wanted_by(job: &Job) -> bool {
        matches!(job.task, Task::Orbit(_))
    }

    /// The orbit that an outcome brings, if it brings one of a size to keep.
    pub fn of(outcome: &Outcome) -> Option<Self> {
        let Report::Orbit(shared) = &outcome.report else { return None };
        let Validity { anchor, length, .. } = &shared.validity;
        let is_whole = *length <= Switches::for_view(anchor).to_chunks;
        if is_whole && length * anchor.fractal.formula.lines().len() as u64 > LONGEST_STORED {
            return None;
        }
        let data = shared.encoded.get().cloned().or_else(|| postcard::to_stdvec(&shared.data().ok()?).ok())?;
        Some(Self { label: postcard::to_stdvec(&shared.validity).ok()?, data })
    }

    /// Whether the orbit with this label can answer the job.
    pub fn serves(label: &[u8], job: &Job) -> bool {
        let Task::Orbit(task) = &job.task else { return false };
        postcard::from_bytes(label).is_ok_and(|kept| task.accepts(&kept))
    }

    /// The job's outcome, if this orbit serves it.
    pub fn answer(self, job: &Job) -> Option<Outcome> {
        let validity = postcard::from_bytes(&self.label).ok().filter(|_| Self::serves(&self.label, job))?;
        let shared =
            SharedReference { origin: job.ticket, validity, decoded: OnceLock::new(), encoded: self.data.into() };
        Some(Outcome { ticket: job.ticket, report: Report::Orbit(Arc::new(shared)) })
    }
}
