//! The state machine that hands out jobs and takes their results. It has no thread and no clock.

use super::job::{Job, Outcome, Report, Task, Ticket};
use super::run::Run;
use super::supply::Supply;
use super::{Frame, Patch, Request, auto_limit};
use crate::{Error, Sample};

/// How far a frame has come.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Steps of the reference orbit so far, while the pixels wait for it.
    pub orbit: Option<u64>,
    /// Whether the first stage is complete, and with it the choice of an automatic limit.
    pub surveyed: bool,
    /// Whether every pixel has its first sample, so that only antialiasing is left.
    pub sharp: bool,
    /// The share of the work that is done, from 0 to 1.
    pub share: f64,
    /// The sum of the escape counts computed for this frame, skipped iterations included.
    pub iterations: f64,
    /// Whether nothing is left to do: the frame is complete, has failed or was stopped.
    pub finished: bool,
    /// Why the frame could not be completed.
    pub error: Option<Error>,
}

/// Renders one frame after another, reusing the reference and the samples where they still hold.
///
/// An executor takes jobs from [`Self::next_job`], runs each on a [`crate::Worker`] for as long as
/// [`Self::wants`] it, and passes the outcomes to [`Self::submit`].
#[derive(Default)]
pub struct Scheduler {
    run: Option<Run>,
    supply: Supply,
    tickets: u64,
    spare_storage: Vec<Sample>,
}

impl Scheduler {
    /// Starts a frame, and gives up the one in progress.
    pub fn start(&mut self, request: Request) {
        let limit = request.iterations.limit().unwrap_or(auto_limit::LEAST);
        let mut frame = Frame::new(request, limit, std::mem::take(&mut self.spare_storage));
        if let Some(mut earlier) = self.run.take() {
            frame.inherit(&mut earlier.frame);
            self.spare_storage = earlier.frame.into_storage();
        }
        self.run = Some(Run::new(frame, &mut self.supply));
    }

    /// Gives up the frame in progress. What has been computed stays.
    pub fn stop(&mut self) {
        self.supply.cancel();
        self.run.iter_mut().for_each(Run::stop);
    }

    /// The next job, if one can start now. More may follow any call to [`Self::submit`].
    pub fn next_job(&mut self) -> Option<Job> {
        let run = self.run.as_mut()?;
        self.tickets += 1;
        let ticket = Ticket(self.tickets);
        loop {
            if self.supply.awaited().is_some() {
                return self.supply.hand_out(ticket).map(|task| Job { ticket, task, reference: None });
            }
            if let Some(task) = run.hand_out(ticket, &mut self.supply)? {
                return Some(Job { ticket, task: Task::Tile(task), reference: self.supply.reference().cloned() });
            }
        }
    }

    /// Whether this job's result would still be used.
    pub fn wants(&self, ticket: Ticket) -> bool {
        self.supply.awaits(ticket) || self.run.as_ref().is_some_and(|run| run.awaits(ticket))
    }

    /// Takes a worker's outcome. One that is no longer wanted is dropped.
    pub fn submit(&mut self, Outcome { ticket, report }: Outcome) {
        let wanted = self.wants(ticket);
        let Some(run) = self.run.as_mut().filter(|_| wanted) else { return };
        match report {
            Report::OrbitReached(reached) => self.supply.note_progress(reached),
            Report::Orbit(reference) => {
                self.supply.deliver(reference);
                run.require_reference(&mut self.supply);
            }
            Report::Tile { samples, iterations, work } => {
                run.progress.iterations += iterations;
                run.deliver(ticket, &samples, work, &mut self.supply);
            }
            Report::OrbitTooLong | Report::Unreadable => {
                let too_long = matches!(report, Report::OrbitTooLong);
                run.progress.error = Some(if too_long { Error::OrbitTooLong } else { Error::Message });
                self.stop();
            }
        }
    }

    /// Takes back a job whose worker was lost, to hand it out again.
    pub fn abandon(&mut self, ticket: Ticket) {
        if self.supply.awaits(ticket) {
            self.supply.take_back();
        } else if let Some(run) = &mut self.run {
            run.take_back(ticket);
        }
    }

    /// The latest frame, finished or not.
    pub fn frame(&self) -> Option<&Frame> {
        self.run.as_ref().map(|run| &run.frame)
    }

    /// How far the latest frame has come.
    pub fn progress(&self) -> Progress {
        match &self.run {
            Some(run) => Progress { orbit: self.supply.awaited(), ..run.progress.clone() },
            None => Progress { finished: true, ..Progress::default() },
        }
    }

    /// The parts of the latest frame that were completed since the last call.
    pub fn take_patches(&mut self) -> Vec<Patch> {
        self.run.as_mut().map(|run| std::mem::take(&mut run.fresh)).unwrap_or_default()
    }
}
