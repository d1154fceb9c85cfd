//! The state machine that hands out jobs and takes their results. It has no thread and no clock.

use std::ops::Range;
use std::sync::Arc;

use super::encode_queue::EncodeQueue;
use super::limit::doubling;
use super::output::{Colouring, Encoding};
use super::paint_queue::PaintQueue;
use super::progress::Progress;
use super::reference_cache::ReferenceCache;
use super::rendering::{Offer, Rendering, Tile};
use crate::color::Brush;
use crate::kernel::typed::route::check_depth;
use crate::work::{Report, Ticket};
use crate::{Error, Fit, Frame, Job, Outcome, Painted, Painter, Patch, Request, Strip};

/// What the workers make of the samples. An order waits for the first stage, which its colours are fitted to.
#[derive(Default)]
enum Output {
    #[default]
    None,
    PaintingOrdered(Colouring),
    EncodingOrdered(Encoding, Range<u32>),
    PaintQueue(PaintQueue),
    EncodeQueue(EncodeQueue),
}

/// Renders one frame after another, reusing the reference and the samples where they still hold.
///
/// An executor takes jobs from [`Self::next_job`], runs each on a [`crate::Worker`] for as long as
/// [`Self::wants`] it, and passes the outcomes to [`Self::submit`]. No call copies or paints pixels, so many threads
/// can share a scheduler behind one lock.
#[derive(Default)]
pub struct Scheduler {
    rendering: Option<Rendering>,
    references: ReferenceCache,
    output: Output,
    /// Kept from frame to frame for its colour table.
    painter: Option<Painter>,
    /// The fit that suits this frame, once there is an output with colours.
    suited_fit: Option<Fit>,
    tickets: u64,
}

impl Scheduler {
    /// Starts a frame, and gives up the one in progress with all that was ordered of it.
    pub fn start(&mut self, request: Request) {
        let limit = doubling::first(request.iterations);
        let (earlier, remains) = self.rendering.take().map(Rendering::into_parts).unzip();
        let mut remains = remains.unwrap_or_default();
        let frame = Frame::after(earlier, request, limit, &mut remains);
        self.output = Output::None;
        self.suited_fit = None;
        self.rendering = Some(Rendering::new(frame, remains, &mut self.references));
    }

    /// Like [`Self::start`], but goes on with a frame from [`Frame::read`]. A complete one is finished at once.
    pub fn resume(&mut self, frame: Frame) {
        self.output = Output::None;
        self.suited_fit = None;
        self.rendering = Some(Rendering::resumed(frame, &mut self.references));
    }

    /// Has the workers paint the latest frame as it is computed, for [`Self::take_painted`].
    /// Called again, it drops what has not been taken, and has the frame painted anew.
    pub fn paint(&mut self, colouring: Colouring) {
        self.output = Output::PaintingOrdered(colouring);
        self.begin_output();
    }

    /// Has the workers encode some rows of the latest frame instead, for [`Self::take_strips`].
    /// They go from the top down, so they overlap best with a frame whose focus is far above it.
    pub fn encode(&mut self, encoding: Encoding, rows: Range<u32>) {
        self.output = Output::EncodingOrdered(encoding, rows);
        self.begin_output();
    }

    /// Gives up the frame in progress. What has been computed stays.
    pub fn stop(&mut self) {
        self.references.cancel();
        self.output = Output::None;
        if let Some(rendering) = &mut self.rendering {
            rendering.stop();
        }
    }

    /// The next job, if one can start now. More may follow any call to [`Self::submit`].
    pub fn next_job(&mut self) -> Option<Job> {
        loop {
            if let Some(job) = self.next_painting_job().or_else(|| self.next_encoding_job()) {
                return Some(job);
            }
            let (ticket, rendering) = (self.new_ticket(), self.rendering.as_mut()?);
            if self.references.awaited().is_some() {
                return self.references.hand_out(ticket).map(|task| Job { ticket, task, scene: None, brush: None });
            }
            match rendering.offer(ticket, &mut self.references) {
                Offer::Job(task, scene) => return Some(Job { ticket, task, scene: Some(scene), brush: None }),
                Offer::Skipped(tile) => self.note_points(tile, 0),
                Offer::Nothing => return None,
            }
        }
    }

    /// The next job if it only paints. Those are short, so an executor can run them between the slices of a long one.
    pub fn next_painting_job(&mut self) -> Option<Job> {
        let ticket = self.new_ticket();
        let (Output::PaintQueue(paint_queue), Some(rendering)) = (&mut self.output, &self.rendering) else {
            return None;
        };
        Some(Job {
            ticket,
            task: paint_queue.hand_out(ticket, rendering)?,
            scene: None,
            brush: Some(paint_queue.brush.clone()),
        })
    }

    /// A job that shares the wide products of the orbit in progress, for a core that has nothing else to do. It has no
    /// outcome and goes on for as long as it is wanted, and its worker must share memory with the orbit's.
    pub fn next_helping_job(&mut self) -> Option<Job> {
        let ticket = self.new_ticket();
        Some(Job { ticket, task: self.references.hand_out_help(ticket)?, scene: None, brush: None })
    }

    fn next_encoding_job(&mut self) -> Option<Job> {
        let ticket = self.new_ticket();
        let (Output::EncodeQueue(encode_queue), Some(rendering)) = (&mut self.output, &self.rendering) else {
            return None;
        };
        Some(Job {
            ticket,
            task: encode_queue.hand_out(ticket, rendering)?,
            scene: None,
            brush: encode_queue.brush.clone(),
        })
    }

    fn new_ticket(&mut self) -> Ticket {
        self.tickets += 1;
        Ticket(self.tickets)
    }

    /// Whether this job's result would still be used.
    pub fn wants(&self, ticket: Ticket) -> bool {
        let is_output = match &self.output {
            Output::PaintQueue(paint_queue) => paint_queue.awaits(ticket),
            Output::EncodeQueue(encode_queue) => encode_queue.awaits(ticket),
            _ => false,
        };
        is_output
            || self.references.awaits(ticket)
            || self.rendering.as_ref().is_some_and(|rendering| rendering.awaits(ticket))
    }

    /// Takes a worker's outcome. One that is no longer wanted is dropped.
    pub fn submit(&mut self, Outcome { ticket, report }: Outcome) {
        let wanted = self.wants(ticket);
        let Some(rendering) = self.rendering.as_mut().filter(|_| wanted) else { return };
        match (report, &mut self.output) {
            (Report::OrbitReached(reached), _) => self.references.note_progress(reached),
            (Report::Orbit(reference), _) => {
                self.references.deliver(reference);
                rendering.require_reference(&mut self.references);
            }
            (Report::Points(block, effort), _) => {
                if let Some(tile) = rendering.deliver_points(ticket, block, effort, &mut self.references) {
                    self.note_points(tile, effort.work);
                }
            }
            (Report::Lookahead(result), _) => {
                rendering.deliver_lookahead(ticket, result, &mut self.references);
                self.begin_output();
            }
            (Report::Antialiasing(extras, effort), output) => {
                let changed = rendering.deliver_extras(ticket, extras, effort, &mut self.references);
                if let (Some(tile), Output::PaintQueue(paint_queue)) = (changed, output) {
                    paint_queue.enqueue(tile);
                }
            }
            (Report::Paint(pixels), Output::PaintQueue(paint_queue)) => {
                paint_queue.deliver(ticket, pixels.into_iter().map(Painted::from))
            }
            (Report::Strip(strip), Output::EncodeQueue(encode_queue)) => encode_queue.deliver(ticket, strip),
            (report, _) => {
                let is_too_long = matches!(report, Report::OrbitTooLong);
                let refusal = check_depth(&rendering.frame.request().anchor()).err().unwrap_or(Error::Message);
                rendering.progress.error = Some(if is_too_long { Error::OrbitTooLong } else { refusal });
                self.stop();
            }
        }
    }

    fn note_points(&mut self, tile: Tile, work: u64) {
        match (&mut self.output, &self.rendering) {
            (Output::PaintQueue(paint_queue), Some(rendering)) => paint_queue.note_points(rendering, tile, work),
            _ => self.begin_output(),
        }
    }

    /// Begins what was ordered, if the first stage is complete.
    fn begin_output(&mut self) {
        let Some(rendering) = self.rendering.as_ref().filter(|rendering| rendering.progress.surveyed) else { return };
        let mut brush = |Colouring { look, middle, easing }: &Colouring| -> Arc<Brush> {
            let frame = &rendering.frame;
            let fitted = || Fit::of_middle(frame, middle.unwrap_or(frame.request().size), look.shading);
            let suited = self.suited_fit.insert(look.fit.clone().unwrap_or_else(fitted));
            let eased = easing.as_ref().map(|(earlier, share)| earlier.towards(suited, *share));
            let fit = eased.filter(|eased| !eased.is_near(suited)).unwrap_or_else(|| suited.clone());
            let painter = self.painter.get_or_insert_with(|| Painter::new(look, fit.clone()));
            painter.update(look, fit);
            painter.brush().clone()
        };
        self.output = match &self.output {
            Output::PaintingOrdered(colouring) => Output::PaintQueue(PaintQueue::new(brush(colouring), rendering)),
            Output::EncodingOrdered(encoding, rows) => {
                let brush = encoding.colouring().map(brush);
                Output::EncodeQueue(EncodeQueue::new(brush, encoding.packing(), rows.clone(), rendering))
            }
            Output::None | Output::PaintQueue(_) | Output::EncodeQueue(_) => return,
        };
    }

    /// Takes back a job whose worker was lost, to hand it out again.
    pub fn abandon(&mut self, ticket: Ticket) {
        self.references.take_back(ticket);
        if let Some(rendering) = &mut self.rendering {
            rendering.take_back(ticket);
        }
        match &mut self.output {
            Output::PaintQueue(paint_queue) => paint_queue.take_back(ticket),
            Output::EncodeQueue(encode_queue) => encode_queue.take_back(ticket),
            _ => {}
        }
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub(crate) fn has_higher_order_bla(&self) -> bool {
        let reference = self.references.reference().and_then(|shared| shared.data().ok());
        reference.is_some_and(|reference| reference.orbits.iter().any(|orbit| orbit.higher_order.is_some()))
    }

    /// The latest frame, finished or not.
    pub fn frame(&self) -> Option<&Frame> {
        self.rendering.as_ref().map(Rendering::wanted_frame)
    }

    /// The fit that the latest frame is painted with, and the one that suits it. They differ while a fit is easing.
    pub fn fits(&self) -> Option<[&Fit; 2]> {
        Some([self.painter.as_ref()?.fit(), self.suited_fit.as_ref()?])
    }

    /// How far the latest frame has come.
    pub fn progress(&self) -> Progress {
        let Some(Rendering { progress, frame, .. }) = &self.rendering else {
            return Progress { finished: true, idle: true, ..Progress::default() };
        };
        let mut progress = Progress { orbit: self.references.awaited(), idle: progress.finished, ..progress.clone() };
        match &self.output {
            Output::PaintQueue(paint_queue) => {
                progress.idle &= paint_queue.is_idle();
                progress.painted = paint_queue.finest_painted_stage().map(|stage| frame.stages[stage].stride);
                progress.repainting = paint_queue.is_repainting();
            }
            Output::EncodeQueue(encode_queue) => {
                // An `encode` after a `stop` waits for rows that will never be computed.
                progress.idle &= encode_queue.is_idle() || progress.share < 1.0;
                progress.has_strips = encode_queue.has_strips();
            }
            _ => {}
        }
        progress
    }

    /// The parts of the latest frame that were completed since the last call.
    pub fn take_patches(&mut self) -> Vec<Patch> {
        self.rendering.as_mut().map(|rendering| std::mem::take(&mut rendering.fresh)).unwrap_or_default()
    }

    /// The parts that were painted since the last call. A part may come again, and then the later one holds.
    pub fn take_painted(&mut self) -> Vec<Painted> {
        if let Output::PaintQueue(paint_queue) = &mut self.output {
            std::mem::take(&mut paint_queue.painted)
        } else {
            Vec::new()
        }
    }

    /// The strips that were encoded since the last call, in the order of their rows and without gaps.
    pub fn take_strips(&mut self) -> Vec<Strip> {
        if let Output::EncodeQueue(encode_queue) = &mut self.output { encode_queue.take() } else { Vec::new() }
    }
}
