//! Jobs and outcomes as bytes, for workers that share no memory with the scheduler.
//!
//! A message is any number of records. Each is a header, then the length of a reference, then that reference if the
//! other side lacks it. Only the same build can read it.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::job::{Job, Outcome, Report, SharedReference, Task, Ticket};
use crate::Error;

fn encode(header: &impl Serialize, reference: Option<&SharedReference>, message: &mut Vec<u8>) {
    const INFALLIBLE: &str = "plain data encodes into a vector";
    postcard::to_io(header, &mut *message).expect(INFALLIBLE);
    let slot = message.len()..message.len() + size_of::<usize>();
    message.resize(slot.end, 0);
    match reference.map(|shared| (shared.encoded.get(), shared)) {
        Some((Some(encoded), _)) => message.extend_from_slice(encoded),
        Some((None, shared)) => {
            postcard::to_io(&shared.data().expect(INFALLIBLE), &mut *message).expect(INFALLIBLE);
        }
        None => {}
    }
    let length = message.len() - slot.end;
    message[slot].copy_from_slice(&length.to_le_bytes());
}

/// Takes a header and its reference's bytes off the front of a message.
fn decode<'a, Header: DeserializeOwned>(message: &mut &'a [u8]) -> Option<(Header, &'a [u8])> {
    let (header, rest) = postcard::take_from_bytes(message).ok()?;
    let (length, rest) = rest.split_first_chunk()?;
    let (reference, rest) = rest.split_at_checked(usize::from_le_bytes(*length))?;
    *message = rest;
    Some((header, reference))
}

/// Writes the jobs for one remote worker, and sends it each reference once.
#[derive(Default)]
pub struct JobWriter {
    sent: Option<Ticket>,
}

impl JobWriter {
    /// Appends a job to a message. Messages must reach the worker's [`JobReader`] in the order they were written.
    pub fn write(&mut self, job: &Job, message: &mut Vec<u8>) {
        let origin = job.reference.as_ref().map(|shared| shared.origin);
        let new = job.reference.as_deref().filter(|_| origin != self.sent);
        self.sent = origin.or(self.sent);
        encode(&(job.ticket, &job.task, origin), new, message);
    }
}

/// Reads the jobs of one [`JobWriter`].
#[derive(Default)]
pub struct JobReader {
    reference: Option<Arc<SharedReference>>,
}

impl JobReader {
    /// Takes the first job off a message. Every job must be read, even if it will not be run.
    pub fn read(&mut self, message: &mut &[u8]) -> Result<Job, Error> {
        let ((ticket, task, origin), new): ((Ticket, Task, Option<Ticket>), _) =
            decode(message).ok_or(Error::Message)?;
        let Some(origin) = origin else { return Ok(Job { ticket, task, reference: None }) };
        if !new.is_empty() {
            self.reference = None;
            let reference = postcard::from_bytes(new).map_err(|_| Error::Message)?;
            self.reference = Some(Arc::new(SharedReference::new(origin, reference)));
        }
        let reference = self.reference.clone().filter(|shared| shared.origin == origin).ok_or(Error::Message)?;
        Ok(Job { ticket, task, reference: Some(reference) })
    }
}

impl Outcome {
    /// Appends this to a message.
    pub fn write(&self, message: &mut Vec<u8>) {
        let reference = if let Report::Orbit(shared) = &self.report { Some(&**shared) } else { None };
        encode(&(self.ticket, &self.report), reference, message);
    }

    /// Takes the first outcome off a message.
    pub fn read(message: &mut &[u8]) -> Result<Self, Error> {
        let ((ticket, report), reference) = decode(message).ok_or(Error::Message)?;
        if let Report::Orbit(shared) = &report {
            shared.encoded.get_or_init(|| reference.to_vec());
        }
        Ok(Self { ticket, report })
    }
}
