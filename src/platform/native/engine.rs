//! The rayon executor: each job is one task on the pool.

use std::cell::RefCell;
use std::num::NonZero;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use anyhow::{Context, Result};
use deepbrot_renderer::{Job, Progress, Request, Scheduler, SimdLevel, Worker};

const LONGEST_WAIT: Duration = Duration::from_millis(20);

thread_local! {
    static WORKER: RefCell<Worker> = RefCell::default();
}

/// A scheduler and the threads that work for it.
pub struct Engine {
    pool: rayon::ThreadPool,
    shared: Arc<Shared>,
}

struct Shared {
    state: Mutex<State>,
    finished: Condvar,
    on_news: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
struct State {
    scheduler: Scheduler,
    running: usize,
}

impl Engine {
    /// `threads` defaults to one for each core. They call `on_news` when there is something to show.
    pub fn new(threads: Option<NonZero<usize>>, on_news: impl Fn() + Send + Sync + 'static) -> Result<Self> {
        let threads = threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().context("cannot start the threads")?;
        let shared = Shared { state: Mutex::default(), finished: Condvar::new(), on_news: Box::new(on_news) };
        Ok(Self { pool, shared: Arc::new(shared) })
    }

    /// Lets the interface's thread go first when every core is busy. Only Linux has a niceness for each thread.
    pub fn behind_interface(self) -> Self {
        #[cfg(target_os = "linux")]
        self.pool.spawn_broadcast(|_| _ = rustix::process::nice(10));
        self
    }

    /// Starts a frame in place of the one in progress, and returns at once.
    pub fn start(&self, request: Request) {
        self.shared.lock().scheduler.start(request);
        let shared = self.shared.clone();
        self.pool.spawn(move || shared.hand_out(shared.lock()));
    }

    /// Keep `inspect` short: the threads wait for it between their slices.
    pub fn with<T>(&self, inspect: impl FnOnce(&mut Scheduler) -> T) -> T {
        inspect(&mut self.shared.lock().scheduler)
    }

    /// Waits for the frame to finish, but only for a moment, so that the caller can report or give up.
    pub fn wait(&self) -> Result<Progress> {
        let unfinished = |state: &mut State| !state.scheduler.progress().finished;
        let waited = self.shared.finished.wait_timeout_while(self.shared.lock(), LONGEST_WAIT, unfinished);
        let progress = waited.expect(NEVER_POISONED).0.scheduler.progress();
        progress.error.clone().map_or(Ok(progress), |error| Err(error.into()))
    }

    /// Who does the work, for the status line.
    pub fn describe(&self) -> String {
        match self.pool.current_num_threads() {
            1 => format!("1 thread, {}", SimdLevel::best()),
            threads => format!("{threads} threads, {}", SimdLevel::best()),
        }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        if let Ok(mut state) = self.shared.state.lock() {
            state.scheduler.stop();
        }
    }
}

const NEVER_POISONED: &str = "a panic on the pool ends the process";

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect(NEVER_POISONED)
    }

    /// Gives every idle thread a job. Runs on the pool.
    fn hand_out(self: &Arc<Self>, mut state: MutexGuard<State>) {
        while state.running < rayon::current_num_threads()
            && let Some(job) = state.scheduler.next_job()
        {
            state.running += 1;
            let shared = self.clone();
            rayon::spawn(move || WORKER.with_borrow_mut(|worker| shared.run(worker, job)));
        }
        let finished = state.scheduler.progress().finished;
        drop(state);
        if finished {
            self.finished.notify_all();
        }
        (self.on_news)();
    }

    fn run(self: &Arc<Self>, worker: &mut Worker, job: Job) {
        let ticket = job.ticket();
        worker.begin(job);
        loop {
            let outcome = worker.advance();
            let mut state = self.lock();
            let is_news = outcome.map(|outcome| state.scheduler.submit(outcome)).is_some();
            if !state.scheduler.wants(ticket) {
                state.running -= 1;
                self.hand_out(state);
                return worker.cancel();
            }
            drop(state);
            if is_news {
                (self.on_news)();
            }
        }
    }
}
