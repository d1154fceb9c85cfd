//! Keeps the page's last slow reference orbits in memory, for all its engines.

use std::cell::RefCell;
use std::collections::VecDeque;

use deepbrot_renderer::{Job, KeptOrbit, Outcome, Scheduler, Ticket};
use web_time::Instant;

use crate::platform::slow_orbit::SLOW_ORBIT;

const MOST_BYTES: usize = 128 << 20;

thread_local! {
    /// The newest first.
    static KEPT: RefCell<VecDeque<KeptOrbit>> = RefCell::default();
}

/// Stands between one scheduler and its workers.
#[derive(Default)]
pub struct OrbitCache {
    /// The orbit that was handed out last, and when.
    running: Option<(Ticket, Instant)>,
}

impl OrbitCache {
    /// The next job that no kept orbit answers.
    pub fn next_job(&mut self, scheduler: &mut Scheduler) -> Option<Job> {
        loop {
            let job = scheduler.next_job()?;
            if !KeptOrbit::is_wanted_by(&job) {
                return Some(job);
            }
            let serves = |orbit: &&KeptOrbit| KeptOrbit::serves(&orbit.label, &job);
            let Some(outcome) = KEPT.with_borrow(|kept| kept.iter().find(serves)?.clone().answer(&job)) else {
                self.running = Some((job.ticket(), Instant::now()));
                return Some(job);
            };
            scheduler.submit(outcome);
        }
    }

    pub fn submit(&self, outcome: Outcome, scheduler: &mut Scheduler) {
        let is_slow =
            self.running.is_some_and(|(ticket, since)| ticket == outcome.ticket() && since.elapsed() > SLOW_ORBIT);
        if is_slow && let Some(orbit) = KeptOrbit::of(&outcome).filter(|orbit| orbit.data.len() <= MOST_BYTES) {
            KEPT.with_borrow_mut(|kept| {
                kept.push_front(orbit);
                while kept.iter().map(|orbit| orbit.data.len()).sum::<usize>() > MOST_BYTES {
                    kept.pop_back();
                }
            });
        }
        scheduler.submit(outcome);
    }
}
