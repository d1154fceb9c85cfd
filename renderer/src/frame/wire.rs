//! Jobs and outcomes as bytes, for workers that share no memory with the scheduler.
//!
//! A message is a header, then a reference if the other side lacks it. Only the same build can read it.

use std::sync::Arc;

use serde::Serialize;

use super::job::{Job, Outcome, Report, SharedReference, Task, Ticket};
use crate::Error;

fn encode(header: &impl Serialize, reference: Option<&SharedReference>) -> Vec<u8> {
    const INFALLIBLE: &str = "plain data encodes into a vector";
    let mut bytes = postcard::to_stdvec(header).expect(INFALLIBLE);
    match reference.map(|shared| (shared.encoded.get(), shared)) {
        Some((Some(encoded), _)) => bytes.extend_from_slice(encoded),
        Some((None, shared)) => {
            bytes = postcard::to_extend(&shared.data().expect(INFALLIBLE), bytes).expect(INFALLIBLE)
        }
        None => {}
    }
    bytes
}

/// Writes the jobs for one remote worker, and sends it each reference once.
#[derive(Default)]
pub struct JobWriter {
    sent: Option<Ticket>,
}

impl JobWriter {
    /// The bytes must reach the worker's [`JobReader`], in the order they were written.
    pub fn write(&mut self, job: &Job) -> Vec<u8> {
        let origin = job.reference.as_ref().map(|shared| shared.origin);
        let new = job.reference.as_deref().filter(|_| origin != self.sent);
        self.sent = origin.or(self.sent);
        encode(&(job.ticket, &job.task, origin), new)
    }
}

/// Reads the jobs of one [`JobWriter`].
#[derive(Default)]
pub struct JobReader {
    reference: Option<Arc<SharedReference>>,
}

impl JobReader {
    /// Call it for every message, even if its job will not be run.
    pub fn read(&mut self, bytes: &[u8]) -> Result<Job, Error> {
        let ((ticket, task, origin), rest): ((Ticket, Task, Option<Ticket>), _) =
            postcard::take_from_bytes(bytes).map_err(|_| Error::Message)?;
        let Some(origin) = origin else { return Ok(Job { ticket, task, reference: None }) };
        if !rest.is_empty() {
            self.reference = None;
            let reference = postcard::from_bytes(rest).map_err(|_| Error::Message)?;
            self.reference = Some(Arc::new(SharedReference::new(origin, reference)));
        }
        let reference = self.reference.clone().filter(|shared| shared.origin == origin).ok_or(Error::Message)?;
        Ok(Job { ticket, task, reference: Some(reference) })
    }
}

impl Outcome {
    /// For [`Self::from_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        let reference = if let Report::Orbit(shared) = &self.report { Some(&**shared) } else { None };
        encode(&(self.ticket, &self.report), reference)
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let ((ticket, report), rest) = postcard::take_from_bytes(bytes).map_err(|_| Error::Message)?;
        if let Report::Orbit(shared) = &report {
            shared.encoded.get_or_init(|| rest.to_vec());
        }
        Ok(Self { ticket, report })
    }
}
