//! The renderer behind web/worker.js.
//!
//! Its exports are plain functions, so that the page compiles it once for all workers, with no generated script.

#![cfg(target_arch = "wasm32")]
#![expect(unsafe_code, reason = "`no_mangle` is safe while nothing else in the module has these names")]

use std::cell::RefCell;
use std::collections::VecDeque;

use deepbrot_renderer::{Job, JobReader, Worker};

#[derive(Default)]
struct State {
    inbox: Vec<u8>,
    outbox: Vec<u8>,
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

/// Makes room for a job's bytes, and returns their address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.inbox = vec![0; length];
        state.inbox.as_mut_ptr()
    })
}

/// Queues the job whose bytes were written there.
#[unsafe(no_mangle)]
pub extern "C" fn accept() {
    STATE.with_borrow_mut(|state| {
        let job = state.reader.read(&std::mem::take(&mut state.inbox)).expect("the page is of the same build");
        state.queue.push_back((state.arrived, job));
        state.arrived += 1;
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

/// Works for a slice, and returns the length of the outcome at [`outbox`], or 0 for none.
#[unsafe(no_mangle)]
pub extern "C" fn advance() -> usize {
    STATE.with_borrow_mut(|state| {
        if state.worker.ticket().is_none()
            && let Some((number, job)) = state.queue.pop_front()
        {
            state.running = number;
            state.worker.begin(job);
        }
        state.outbox = state.worker.advance().map(|outcome| outcome.to_bytes()).unwrap_or_default();
        state.outbox.len()
    })
}

/// The address of the last outcome.
#[unsafe(no_mangle)]
pub extern "C" fn outbox() -> *const u8 {
    STATE.with_borrow(|state| state.outbox.as_ptr())
}
