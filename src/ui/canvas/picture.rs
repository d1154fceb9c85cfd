//! Decides when to start a frame, and paints what the engine delivers, a little in each frame of the interface.

use std::collections::VecDeque;
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use anyhow::Result;
use deepbrot_renderer::{Error, Fit, Look, Painter, Patch, Precision, Progress, Request, Size, View};
use egui::{ColorImage, Context, Ui};
use web_time::Instant;

use super::image_of;
use super::layers::Layers;
use crate::library::framing::{framed, shorter_side};
use crate::platform::Engine;
use crate::ui::explore::{Aim, Sight, Survey};
use crate::ui::screen::Screen;
use crate::ui::theme;

/// The share of the interface's usual frame time that goes to painting, and the seconds it may come to.
const PAINT_SHARE: f64 = 0.15;
const PAINT_SECONDS: RangeInclusive<f64> = 0.0025..=0.03;
/// Tiles in new colours would show as blocks on the old picture, so they wait this long for their whole stage.
const MOST_HIDDEN: Duration = Duration::from_millis(600);
/// While the view keeps changing, a frame may sharpen for this long.
const PATIENCE: Duration = Duration::from_millis(120);
/// A frame with nothing to show yet is given up once the view is this many doublings or heights away.
const OUT_OF_REACH: f64 = 3.0;
/// Seconds in which the colours go all but 1/e of the way to a new fit.
const FIT_EASING: f64 = 0.25;

/// Figures of the latest frame.
#[derive(Clone, Default)]
pub struct Report {
    pub progress: Progress,
    pub limit: u64,
    pub precision: Option<Precision>,
    /// From its start until now, or until it was finished.
    pub time: Duration,
    /// Whether all of it is on screen, in its final colours.
    pub is_done: bool,
}

struct Running {
    request: Request,
    started: Instant,
    is_paced: bool,
    has_new_colours: bool,
    /// The fit that suits it, once its first stage is complete.
    fit: Option<Fit>,
}

pub struct Picture {
    engine: Engine,
    running: Option<Running>,
    /// What was wanted one frame of the interface ago.
    last_wish: Option<Request>,
    look: Look,
    painter: Option<(Painter, Instant)>,
    unpainted: VecDeque<Patch>,
    /// How many of those belong to a change of colours, which is shown all at once.
    recolouring: usize,
    painted: Vec<(Patch, ([usize; 2], ColorImage))>,
    layers: Layers,
    survey: Option<Survey>,
    blur: f64,
    /// Seconds between frames of the interface, smoothed.
    frame_time: f64,
    report: Report,
}

impl Picture {
    pub fn new(ctx: &Context) -> Result<Self> {
        let ctx = ctx.clone();
        Ok(Self {
            engine: Engine::new(None, move || ctx.request_repaint())?.behind_interface(),
            running: None,
            last_wish: None,
            look: Look::default(),
            painter: None,
            unpainted: VecDeque::new(),
            recolouring: 0,
            painted: Vec::new(),
            layers: Layers::default(),
            survey: None,
            blur: f64::INFINITY,
            frame_time: 0.0,
            report: Report::default(),
        })
    }

    pub fn sight(&self) -> Option<Sight<'_>> {
        self.survey.as_ref().map(|survey| Sight { blur: self.blur, survey })
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The fit on screen.
    pub fn fit(&self) -> Option<&Fit> {
        self.painter.as_ref().map(|(painter, _)| painter.fit())
    }

    pub fn describe_engine(&self) -> String {
        self.engine.describe()
    }

    /// Returns, once, why a frame failed. Colours are fitted to the middle `window` of a frame, and a new one
    /// sharpens outward from `focus`.
    pub fn update(&mut self, ctx: &Context, aim: Aim, window: Size, focus: [f64; 2]) -> Option<Error> {
        self.frame_time += 0.1 * (f64::from(ctx.input(|input| input.stable_dt)).min(0.2) - self.frame_time);
        let budget = (PAINT_SHARE * self.frame_time).clamp(*PAINT_SECONDS.start(), *PAINT_SECONDS.end());
        let deadline = Instant::now() + Duration::from_secs_f64(budget);
        let error = self.collect(window);
        let is_current = self.running.as_ref().is_some_and(|running| running.request == aim.request);
        if self.recolouring == 0 && (is_current || !aim.is_paced) {
            self.recolour(&aim.look, is_current, window);
        }
        let is_steady = self.last_wish.replace(aim.request.clone()).as_ref() == Some(&aim.request);
        // Starting a frame takes the time that painting would.
        self.paint(ctx, if !is_current && self.may_give_way(&aim, is_steady) { Instant::now() } else { deadline });
        if !is_current && self.may_give_way(&aim, is_steady) {
            self.start(aim, focus.map(|part| part * shorter_side(window)));
        }
        let is_settled = is_current && self.unpainted.is_empty() && self.is_fitted();
        self.report.is_done = is_settled && self.report.progress.finished;
        if !is_settled {
            ctx.request_repaint();
        }
        error
    }

    pub fn draw(&mut self, ui: &Ui, screen: Screen, view: &View) {
        let painter = ui.ctx().layer_painter(egui::LayerId::background()).with_clip_rect(screen.rect);
        if self.painter.is_none() {
            painter.rect_filled(screen.rect, 0, theme::NIGHT);
        }
        self.blur = self.layers.draw(&painter, screen, &framed(view, screen.size));
    }

    fn is_fitted(&self) -> bool {
        let target = self.running.as_ref().and_then(|running| running.fit.as_ref());
        self.look.fit.is_some() || target.is_none_or(|target| self.fit() == Some(target))
    }

    fn may_give_way(&self, aim: &Aim, is_steady: bool) -> bool {
        let Some(running) = &self.running else { return true };
        let (progress, ours, theirs) = (&self.report.progress, &running.request.view, &aim.request.view);
        let [right, up] = ours.locate(theirs, [0.0; 2]);
        let is_in_reach = right.hypot(up) + (theirs.log2_zoom() - ours.log2_zoom()).abs() < OUT_OF_REACH;
        let is_exhausted = (progress.sharp || progress.finished) && self.unpainted.len() == self.recolouring;
        if is_exhausted || !is_in_reach {
            true
        } else if aim.is_paced && running.is_paced {
            false
        } else {
            is_steady || aim.is_paced || (running.fit.is_some() && running.started.elapsed() > PATIENCE)
        }
    }

    fn start(&mut self, Aim { request, look, is_paced }: Aim, focus: [f64; 2]) {
        let mut focused = request.clone();
        focused.focus = focus;
        self.engine.start(focused);
        // An automatic limit starts low in every frame, so an earlier one stands until this frame has chosen its own.
        if self.report.limit == 0 {
            self.report.limit = self.engine.with(|scheduler| scheduler.frame().map_or(0, |frame| frame.limit()));
        }
        self.layers.begin_frame();
        self.unpainted.clear();
        self.painted.clear();
        self.report = Report { limit: self.report.limit, precision: Some(request.precision()), ..Report::default() };
        (self.look, self.recolouring) = (look, 0);
        self.running = Some(Running { request, started: Instant::now(), is_paced, has_new_colours: false, fit: None });
    }

    /// Takes the engine's news.
    fn collect(&mut self, window: Size) -> Option<Error> {
        let running = self.running.as_mut().filter(|_| !self.report.progress.finished)?;
        let was_surveyed = running.fit.is_some();
        self.engine.with(|scheduler| {
            let patches = scheduler.take_patches();
            self.report.progress = scheduler.progress();
            if let Some((frame, first)) = scheduler.frame().zip(patches.first()).filter(|_| !was_surveyed) {
                let fit = running.fit.insert(Fit::of_middle(frame, window, self.look.shading));
                running.has_new_colours = self.look.fit.is_none()
                    && self.painter.as_ref().is_some_and(|(painter, _)| !painter.fit().is_near(fit));
                self.report.limit = frame.limit();
                self.survey = Some(Survey::of(frame, first.stride));
            }
            self.unpainted.extend(patches);
        });
        self.report.time = running.started.elapsed();
        if !was_surveyed {
            self.refit();
        }
        self.report.progress.error.clone()
    }

    /// Moves the colours towards the present frame's fit, and returns whether they changed.
    fn refit(&mut self) -> bool {
        let Some(target) = self.running.as_ref().and_then(|running| running.fit.as_ref()) else { return false };
        let (painter, since) =
            self.painter.get_or_insert_with(|| (Painter::new(&self.look, target.clone()), Instant::now()));
        let seconds = std::mem::replace(since, Instant::now()).elapsed().as_secs_f64().min(FIT_EASING);
        let fit = painter.fit().towards(target, -(-seconds / FIT_EASING).exp_m1());
        painter.update(&self.look, if fit.is_near(target) { target.clone() } else { fit })
    }

    fn recolour(&mut self, look: &Look, is_current: bool, window: Size) {
        // Earlier frames cannot be recoloured; a change of offset alone is too slight to drop them for.
        let mut shifted = self.look.clone();
        shifted.offset = look.offset;
        let is_new_look = *look != shifted;
        if !is_current && self.look == *look {
            return;
        }
        if let Some(running) =
            self.running.as_mut().filter(|running| running.fit.is_some() && look.shading != self.look.shading)
        {
            running.fit = self.engine.with(|scheduler| Some(Fit::of_middle(scheduler.frame()?, window, look.shading)));
        }
        self.look = look.clone();
        if is_current && self.refit() {
            if is_new_look {
                self.layers.forget_earlier();
            }
            for patch in self.layers.painted() {
                self.unpainted.push_front(patch);
                self.recolouring += 1;
            }
        }
    }

    fn paint(&mut self, ctx: &Context, deadline: Instant) {
        let Some((running, (painter, _))) = self.running.as_ref().zip(self.painter.as_ref()) else { return };
        let size = running.request.size;
        while let Some(patch) = self.unpainted.pop_front() {
            // The shading of the points around it depends on it.
            let mut area = Patch::within(patch.stride, 0..size.width(), 0..size.height());
            let wider = |span: &Range<u32>, end: u32| span.start.saturating_sub(1)..end.min(span.end + 1);
            (area.columns, area.rows) = (wider(&patch.columns, area.columns.end), wider(&patch.rows, area.rows.end));
            if let Some(pixels) = self.engine.with(|scheduler| Some(painter.paint(scheduler.frame()?, &area))) {
                self.painted
                    .push((patch, ([area.columns.start as usize, area.rows.start as usize], image_of(&area, pixels))));
            }
            self.recolouring = self.recolouring.saturating_sub(1);
            if Instant::now() > deadline {
                break;
            }
        }
        let now = ctx.input(|input| input.time);
        let fades_in = running.is_paced || (running.has_new_colours && running.started.elapsed() < MOST_HIDDEN);
        if !fades_in {
            self.layers.reveal(now);
        }
        if self.recolouring == 0 {
            for (patch, image) in self.painted.drain(..) {
                self.layers.put(ctx, &running.request, patch, image, fades_in);
            }
        }
        if self.report.progress.sharp && self.unpainted.is_empty() {
            self.layers.complete(now);
        }
    }
}
