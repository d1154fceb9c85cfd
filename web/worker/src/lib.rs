//! The renderer behind web/worker.js.
//!
//! Its exports are plain functions, so that the page compiles it once for all workers, with no generated script.

#![cfg(target_arch = "wasm32")]
#![expect(unsafe_code, reason = "`no_mangle` is safe while nothing else in the module has these names")]

use std::cell::RefCell;
use std::collections::VecDeque;

use deepbrot_renderer::{Job, JobReader, Worker};

/// The outbox keeps this much memory: room for many tiles, but not for a long orbit.
const KEPT_BYTES: usize = 1 << 21;

#[derive(Default)]
struct State {
    inbox: Vec<u8>,
    outbox: Vec<u8>,
    /// Outcomes in the outbox.
    unsent: usize,
    reader: JobReader,
    worker: Worker,
    /// Jobs are numbered from 0, in the order they arrive.
    arrived: u32,
    running: u32,
    queue: VecDeque<(u32, Job)>,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

/// Makes room for a message, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.inbox = vec![0; length];
        state.inbox.as_mut_ptr()
    })
}

/// Queues the jobs that were written there.
#[unsafe(no_mangle)]
pub extern "C" fn accept() {
    STATE.with_borrow_mut(|state| {
        let message = std::mem::take(&mut state.inbox);
        let mut rest = &message[..];
        while !rest.is_empty() {
            let job = state.reader.read(&mut rest).expect("the page is of the same build");
            state.queue.push_back((state.arrived, job));
            state.arrived += 1;
        }
    });
}

/// Drops the jobs from number `first` on.
#[unsafe(no_mangle)]
pub extern "C" fn withdraw(first: u32) {
    STATE.with_borrow_mut(|state| {
        state.queue.retain(|(number, _)| *number < first);
        if state.running >= first {
            state.worker.cancel();
        }
    });
}

/// Whether any job is left.
#[unsafe(no_mangle)]
pub extern "C" fn is_busy() -> bool {
    STATE.with_borrow(|state| state.worker.ticket().is_some() || !state.queue.is_empty())
}

/// Works for a slice. Returns false once half of the jobs are done, so that more can arrive before the rest are.
#[unsafe(no_mangle)]
pub extern "C" fn advance() -> bool {
    STATE.with_borrow_mut(|state| {
        if state.worker.ticket().is_none()
            && let Some((number, job)) = state.queue.pop_front()
        {
            state.running = number;
            state.worker.begin(job);
        }
        if let Some(outcome) = state.worker.advance() {
            outcome.write(&mut state.outbox);
            state.unsent += 1;
        }
        state.unsent < state.queue.len() + usize::from(state.worker.ticket().is_some())
    })
}

/// The address of the outcomes since [`clear_outbox`].
#[unsafe(no_mangle)]
pub extern "C" fn outbox() -> *const u8 {
    STATE.with_borrow(|state| state.outbox.as_ptr())
}

/// Their length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn outbox_length() -> usize {
    STATE.with_borrow(|state| state.outbox.len())
}

/// Forgets the outcomes, once they are sent.
#[unsafe(no_mangle)]
pub extern "C" fn clear_outbox() {
    STATE.with_borrow_mut(|state| {
        state.outbox.clear();
        state.outbox.shrink_to(KEPT_BYTES);
        state.unsent = 0;
    });
}
