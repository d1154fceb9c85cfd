//! Jobs and outcomes as bytes, for workers that share no memory with the scheduler.
//!
//! A message is any number of records. Each is a header, then the length of a reference, then that reference if the
//! other side lacks it. A scene and a brush are also sent only when they change. Only the same build can read it.

use std::sync::{Arc, Weak};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job::{Job, Outcome, Report, Task};
use super::scene::{Scene, SharedReference};
use super::ticket::Ticket;
use crate::Error;
use crate::color::Brush;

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

/// Something that many jobs in a row have in common.
#[derive(Serialize, Deserialize)]
enum Common<T> {
    None,
    AsBefore,
    New(T),
}

impl<'a, T> Common<&'a T> {
    fn of(shared: Option<&'a Arc<T>>, sent: &mut Weak<T>) -> Self {
        let Some(shared) = shared else { return Self::None };
        let before = std::mem::replace(sent, Arc::downgrade(shared));
        if before.ptr_eq(sent) { Self::AsBefore } else { Self::New(shared) }
    }
}

impl<T> Common<T> {
    fn resolve(self, last: &mut Option<Arc<T>>) -> Result<Option<Arc<T>>, Error> {
        match self {
            Self::None => Ok(None),
            Self::AsBefore => last.clone().ok_or(Error::Message).map(Some),
            Self::New(new) => Ok(Some(last.insert(Arc::new(new)).clone())),
        }
    }
}

/// Writes the jobs for one remote worker, and sends it each reference once.
#[derive(Default)]
pub struct JobWriter {
    reference: Option<Ticket>,
    scene: Weak<Scene>,
    brush: Weak<Brush>,
}

impl JobWriter {
    /// Appends a job to a message. Messages must reach the worker's [`JobReader`] in the order they were written.
    pub fn write(&mut self, job: &Job, message: &mut Vec<u8>) {
        let reference = job.scene.as_ref().and_then(|scene| scene.reference.as_deref());
        let origin = reference.map(|shared| shared.origin);
        let new = reference.filter(|_| origin != self.reference);
        self.reference = origin.or(self.reference);
        let (scene, brush) =
            (Common::of(job.scene.as_ref(), &mut self.scene), Common::of(job.brush.as_ref(), &mut self.brush));
        encode(&(job.ticket, &job.task, scene, brush, origin), new, message);
    }
}

/// Reads the jobs of one [`JobWriter`].
#[derive(Default)]
pub struct JobReader {
    reference: Option<Arc<SharedReference>>,
    scene: Option<Arc<Scene>>,
    brush: Option<Arc<Brush>>,
}

impl JobReader {
    /// Takes the first job off a message. Every job must be read, even if it will not be run.
    pub fn read(&mut self, message: &mut &[u8]) -> Result<Job, Error> {
        type Header = (Ticket, Task, Common<Scene>, Common<Brush>, Option<Ticket>);
        let ((ticket, task, mut scene, brush, origin), new): (Header, _) = decode(message).ok_or(Error::Message)?;
        if let (Common::New(scene), Some(origin)) = (&mut scene, origin) {
            if !new.is_empty() {
                // The old one goes first, since both may not fit.
                self.scene = None;
                self.reference = None;
                let reference = postcard::from_bytes(new).map_err(|_| Error::Message)?;
                self.reference = Some(Arc::new(SharedReference::new(origin, reference)));
            }
            scene.reference =
                Some(self.reference.clone().filter(|shared| shared.origin == origin).ok_or(Error::Message)?);
        }
        Ok(Job { ticket, task, scene: scene.resolve(&mut self.scene)?, brush: brush.resolve(&mut self.brush)? })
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
