//! Helpers that the tests share.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use proptest::test_runner::{Config, RngSeed};

use crate::channels::{Channels, WantedChannels};
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::lattice::Lattice;
use crate::kernel::route::Route;
use crate::reference::builder::ReferenceBuilder;
use crate::reference::finished::Reference;
use crate::reference::orbit_builder::Switches;
use crate::{
    Frame, Iterations, Minibrot, PointOrbit, PointTrace, Request, Sample, Scheduler, Search, SimdLevel, Size, Verdict,
    View, Worker,
};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20), failure_persistence: None, max_shrink_iters: 0, ..Config::default() }
}

pub fn view(re: &str, im: &str, zoom: &str) -> View {
    View::new(re, im, zoom).unwrap()
}

pub fn request(view: View, width: u32, height: u32, limit: u64) -> Request {
    Request { iterations: Iterations::fixed(limit).unwrap(), ..Request::new(view, Size::new(width, height).unwrap()) }
}

/// Runs the scheduler's frame to its end, and returns the slices that took.
pub fn drive(scheduler: &mut Scheduler, simd_level: SimdLevel) -> usize {
    let (mut worker, mut slices) = (Worker::new(simd_level), 0);
    while let Some(job) = scheduler.next_job() {
        worker.begin(job);
        while worker.ticket().is_some() {
            slices += 1;
            if let Some(outcome) = worker.advance() {
                scheduler.submit(outcome);
            }
        }
    }
    assert!(scheduler.progress().finished);
    assert_eq!(scheduler.progress().error, None);
    slices
}

pub fn render_on(request: &Request, simd_level: SimdLevel) -> Frame {
    let mut scheduler = Scheduler::default();
    scheduler.start(request.clone());
    drive(&mut scheduler, simd_level);
    scheduler.frame().unwrap().clone()
}

pub fn render(request: &Request) -> Frame {
    render_on(request, SimdLevel::best())
}

pub fn reference(builder: &mut ReferenceBuilder) -> Reference {
    std::iter::repeat_with(|| builder.advance(SimdLevel::best(), &mut Fuel::slice()).unwrap()).flatten().next().unwrap()
}

pub fn builder(request: &Request) -> ReferenceBuilder {
    let anchor = request.anchor();
    ReferenceBuilder::new(Switches::for_view(&anchor), anchor, request.iterations.limit().unwrap(), None)
}

/// Its orbits are cut into chunks, and their periods interpolated, however short they are.
pub fn chunking_builder(request: &Request) -> ReferenceBuilder {
    let switches = Switches { to_chunks: 0, to_interpolation: 0, to_optional: u64::MAX };
    ReferenceBuilder::new(switches, request.anchor(), request.iterations.limit().unwrap(), None)
}

/// Every `stride`-th pixel of every `stride`-th row, in one batch on this reference.
pub fn samples_with(request: &Request, stride: u32, reference: &Arc<Reference>, simd_level: SimdLevel) -> Vec<Sample> {
    let (size, axes, limit) = (request.size, request.axes(), request.iterations.limit().unwrap());
    let route = Route::new(&request.anchor(), axes, limit, WantedChannels::default(), Some(reference.clone()));
    let [columns, rows] = [size.width(), size.height()].map(|side| side.div_ceil(stride));
    let lattice = Lattice::new(size, [0; 2], stride, columns as usize, axes);
    let ids: Vec<u32> = (0..columns * rows).collect();
    let (mut samples, mut batch) = (vec![Sample::UNKNOWN; ids.len()], Batch::default());
    while !batch.prepare(&route) {}
    batch.begin(&ids);
    while !batch.advance(simd_level, &route, &lattice, (&mut samples, &mut Channels::default()), &mut Fuel::slice()) {}
    samples
}

pub fn counts(frame: &Frame) -> Vec<Option<f64>> {
    let samples = frame.rows().flat_map(|y| frame.row(y));
    samples.inspect(|sample| assert!(sample.is_known())).map(|sample| sample.count()).collect()
}

pub fn verify(frame: &Frame, x: u32, y: u32) -> Verdict {
    frame.verify(x, y, &AtomicBool::new(false)).unwrap()
}

pub fn judge(frame: &Frame, x: u32, y: u32, found: Option<f64>) -> Verdict {
    frame.judge(x, y, found, &AtomicBool::new(false))
}

/// Holds a spread of pixels against the exact kernel, and returns how many could be judged.
pub fn assert_right(frame: &Frame, pixels: u32) -> u32 {
    let (request, mut judged) = (frame.request(), 0);
    let (width, height) = (request.size.width(), request.size.height());
    for step in 0..pixels {
        // The first is the middle pixel, whose offset may be exactly zero.
        let (x, y) = ((width / 2 + step * 7919) % width, (height / 2 + step * 104_729) % height);
        let verdict = verify(frame, x, y);
        let view = &request.view;
        let (re, im, zoom) = (view.re(), view.im(), view.zoom());
        let set = format!("{} {:?} {:?}", view.formula(), view.julia(), view.stretch());
        assert!(!matches!(verdict, Verdict::Wrong { .. }), "({x}, {y}) is {verdict} at {re} {im} {zoom} of {set}");
        judged += u32::from(verdict == Verdict::Right);
    }
    judged
}

/// Holds the counts of every `stride`-th pixel against the exact kernel, and returns how many could be judged.
pub fn count_right_samples(request: &Request, stride: u32, samples: &[Sample]) -> usize {
    let mut scheduler = Scheduler::default();
    scheduler.start(request.clone());
    let columns = request.size.width().div_ceil(stride);
    let verdicts = samples.iter().zip(0..).map(|(sample, id)| {
        let verdict = judge(scheduler.frame().unwrap(), id % columns * stride, id / columns * stride, sample.count());
        assert!(!matches!(verdict, Verdict::Wrong { .. }), "sample {id} is {verdict} in {:?}", request.view);
        verdict
    });
    verdicts.filter(|verdict| *verdict == Verdict::Right).count()
}

/// Renders on every SIMD level, and asserts that none of the pixels tried is wrong. Returns whether enough could be
/// judged.
pub fn is_seen_right_everywhere(request: &Request, pixels: u32) -> bool {
    let judged =
        SimdLevel::available().into_iter().map(|simd_level| assert_right(&render_on(request, simd_level), pixels));
    judged.min().unwrap() >= pixels / 3
}

pub fn assert_right_everywhere(request: &Request, pixels: u32) {
    assert!(is_seen_right_everywhere(request, pixels), "too few pixels judged in {:?}", request.view);
}

pub fn find(view: &View) -> Option<Minibrot> {
    let mut search = Search::new(view);
    std::iter::repeat_with(|| search.advance()).flatten().next().unwrap().ok()
}

pub fn trace(view: &View, at: [f64; 2]) -> PointOrbit {
    let mut trace = PointTrace::new(view, at, 100_000);
    std::iter::repeat_with(|| trace.advance()).flatten().next().unwrap()
}

/// Zooms from the whole Mandelbrot set to `2^doublings`.
pub fn dive(seed: u64, doublings: f64) -> View {
    dive_from(View::default(), seed, doublings).unwrap()
}

/// Zooms on to `2^doublings` along sparse filaments, where nearly every pixel can be judged.
pub fn dive_from(view: View, seed: u64, doublings: f64) -> Option<View> {
    dive_below(view, seed, doublings, 1 << 17, |lowest| lowest + 30.0)
}

/// The same towards the slowest pixels that leave room below `limit`: into cusps, thickets and cascades.
pub fn dense_dive_from(view: View, seed: u64, doublings: f64, limit: u64) -> Option<View> {
    let steps_left = (doublings - view.log2_zoom()) / 2.0;
    dive_below(view, seed, doublings, limit, |lowest| lowest + (limit as f64 - lowest) * (2.0 / steps_left).min(0.3))
}

/// Each time it zooms into one of the slowest escaping pixels below a ceiling, which follows from the lowest count, and
/// unskews the view where it can. `None` if it loses the set's edge.
pub fn dive_below(mut view: View, seed: u64, doublings: f64, limit: u64, ceiling: impl Fn(f64) -> f64) -> Option<View> {
    let mut random = seed;
    while view.log2_zoom() < doublings - 1e-9 {
        let request = request(view.clone(), 16, 16, limit);
        let mut escaped: Vec<_> =
            counts(&render(&request)).into_iter().zip(0..).filter_map(|(count, id)| Some((count?, id))).collect();
        escaped.sort_by(|a, b| b.0.total_cmp(&a.0));
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let ceiling = ceiling(escaped.last()?.0);
        escaped.retain(|(count, _)| *count <= ceiling);
        let (_, id) = escaped[(random >> 33) as usize % escaped.len().min(3)];
        let target = request.size.position([f64::from(id % 16) + 0.5, f64::from(id / 16) + 0.5]);
        view = view.panned(target).zoomed((doublings - view.log2_zoom()).min(2.0), [0.0; 2]);
        if !view.formula().is_analytic() {
            let stretch = trace(&view, [0.0; 2]).stretch.filter(|stretch| stretch.strength() < 1e4);
            view = view.clone().with_stretch(stretch.unwrap_or(view.stretch()));
        }
    }
    Some(view)
}
