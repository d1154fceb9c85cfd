//! The two executors of the web: a pool of workers and, where there is none, time slices on the page's thread.

use std::cell::RefCell;
use std::num::NonZero;
use std::rc::{Rc, Weak};
use std::time::Duration;

use anyhow::Result;
use deepbrot_renderer::{Progress, Request, Scheduler, SimdLevel, Worker};
use web_time::Instant;

use super::page;
use super::remote::{News, Remote};

/// No new step begins after this, so that a slice ends at about 8 ms.
pub const SLICE: Duration = Duration::from_millis(7);
/// Each holds its own copy of the reference orbit.
const MOST_WORKERS: usize = 16;
/// Jobs sent ahead to each worker, which keep it busy while the page draws.
const QUEUE: usize = 32;
/// A worker that is ended from outside says nothing, so one that has work must answer within so many checks.
const CHECK_MILLISECONDS: u32 = 500;
const MOST_SILENCE: u32 = 8;
/// Lost workers are replaced this often in a row, for each place in the pool.
const RETRIES: usize = 2;

/// A scheduler and those who work for it.
pub struct Engine(Rc<RefCell<State>>);

struct State {
    this: Weak<RefCell<Self>>,
    scheduler: Scheduler,
    on_news: Box<dyn Fn()>,
    remotes: Vec<Remote>,
    started: u32,
    retries: usize,
    /// Works once no remote is left.
    local: Worker,
    is_ticking: bool,
}

impl Engine {
    /// `threads` defaults to one for each core, or to the address's `?threads=`. `on_news` is called when there
    /// is something to show.
    pub fn new(threads: Option<NonZero<usize>>, on_news: impl Fn() + 'static) -> Result<Self> {
        let cores = (page::window().navigator().hardware_concurrency() as usize).max(1);
        let most = page::query("threads").and_then(|count| count.parse().ok()).unwrap_or(cores).min(MOST_WORKERS);
        let state = Rc::new_cyclic(|this| {
            RefCell::new(State {
                this: this.clone(),
                scheduler: Scheduler::default(),
                on_news: Box::new(on_news),
                remotes: Vec::new(),
                started: 0,
                retries: 0,
                local: Worker::default(),
                is_ticking: false,
            })
        });
        (0..threads.map_or(most, |threads| threads.get().min(most))).for_each(|_| state.borrow_mut().hire());
        Ok(Self(state))
    }

    /// The browser sets its workers' priority.
    pub fn behind_interface(self) -> Self {
        self
    }

    /// Starts a frame in place of the one in progress, and returns at once.
    pub fn start(&self, request: Request) {
        let mut state = self.0.borrow_mut();
        state.scheduler.start(request);
        state.hand_out();
    }

    pub fn with<T>(&self, inspect: impl FnOnce(&mut Scheduler) -> T) -> T {
        inspect(&mut self.0.borrow_mut().scheduler)
    }

    /// A page cannot wait, so this only reports.
    pub fn wait(&self) -> Result<Progress> {
        let progress = self.0.borrow().scheduler.progress();
        progress.error.clone().map_or(Ok(progress), |error| Err(error.into()))
    }

    /// Who does the work, for the status line.
    pub fn describe(&self) -> String {
        match self.0.borrow().remotes.len() {
            0 => format!("a single thread, {}", SimdLevel::best()),
            1 => format!("1 worker, {}", SimdLevel::best()),
            workers => format!("{workers} workers, {}", SimdLevel::best()),
        }
    }
}

impl State {
    fn hire(&mut self) {
        self.started += 1;
        let (this, id) = (self.this.clone(), self.started);
        let on_news = move |news: News| {
            if let Some(state) = this.upgrade() {
                state.borrow_mut().hear(id, news);
            }
        };
        self.remotes.extend(Remote::start(id, on_news));
    }

    fn hear(&mut self, id: u32, news: News) {
        let Some(index) = self.remotes.iter().position(|remote| remote.id == id) else { return };
        self.remotes[index].silence = 0;
        match news {
            News::Outcomes(outcomes) => {
                for outcome in outcomes {
                    if outcome.is_final() {
                        self.remotes[index].answered(outcome.ticket());
                        self.retries = 0;
                    }
                    self.scheduler.submit(outcome);
                }
            }
            News::Failure => self.replace(index),
        }
        self.hand_out();
    }

    fn replace(&mut self, index: usize) {
        self.retries += 1;
        self.remotes.remove(index).withdraw(0, &mut self.scheduler);
        if self.retries <= RETRIES * (self.remotes.len() + 1) {
            self.hire();
        }
    }

    /// Runs on every message, not on every frame of the page, which a hidden tab hardly has.
    fn hand_out(&mut self) {
        self.remotes.iter_mut().for_each(|remote| remote.withdraw_unwanted(&mut self.scheduler));
        self.fill_queues();
        // An idle worker takes over half of the longest queue.
        if self.remotes.iter().any(|remote| remote.load() == 0)
            && let Some(busiest) =
                self.remotes.iter_mut().max_by_key(|remote| remote.load()).filter(|remote| remote.load() > 2)
        {
            busiest.withdraw(busiest.load() / 2 + 1, &mut self.scheduler);
            self.fill_queues();
        }
        if !self.scheduler.progress().finished && !std::mem::replace(&mut self.is_ticking, true) {
            wasm_bindgen_futures::spawn_local(tick(self.this.clone()));
        }
        (self.on_news)();
    }

    fn fill_queues(&mut self) {
        while let Some(remote) =
            self.remotes.iter_mut().min_by_key(|remote| remote.load()).filter(|remote| remote.load() < QUEUE)
            && let Some(job) = self.scheduler.next_job()
        {
            remote.enqueue(&job);
        }
        self.remotes.iter_mut().for_each(Remote::flush);
    }

    fn check_workers(&mut self) {
        for index in (0..self.remotes.len()).rev() {
            let remote = &mut self.remotes[index];
            remote.silence += u32::from(remote.load() > 0);
            if remote.silence > MOST_SILENCE {
                self.replace(index);
            }
        }
        self.hand_out();
    }

    fn work_for_a_slice(&mut self) {
        let started = Instant::now();
        while started.elapsed() < SLICE {
            if !self.local.ticket().is_some_and(|ticket| self.scheduler.wants(ticket)) {
                let Some(job) = self.scheduler.next_job() else { break };
                self.local.begin(job);
            }
            self.local.advance().into_iter().for_each(|outcome| self.scheduler.submit(outcome));
        }
        (self.on_news)();
    }
}

/// Watches the workers, or does their work, until the frame is finished.
async fn tick(state: Weak<RefCell<State>>) {
    let has_workers = |state: Rc<RefCell<State>>| !state.borrow().remotes.is_empty();
    while let Some(has_workers) = state.upgrade().map(has_workers) {
        page::pause(if has_workers { CHECK_MILLISECONDS } else { 0 }).await;
        let Some(state) = state.upgrade() else { return };
        let mut state = state.borrow_mut();
        if state.remotes.is_empty() {
            state.work_for_a_slice()
        } else {
            state.check_workers()
        }
        if state.scheduler.progress().finished {
            state.is_ticking = false;
            return;
        }
    }
}
