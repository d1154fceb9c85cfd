//! Slopes against the exact kernel, and textures against their definitions on the exact orbit.

use std::sync::atomic::AtomicBool;

use crate::channels::{Channels, Slope};
use crate::frame::Area;
use crate::kernel::exact;
use crate::number::Point;
use crate::number::plain::modulus;
use crate::testing::{counts, dense_dive_from, dive, dive_from, drive, find, render, render_on, request, view};
use crate::{Filaments, Formula, Frame, Look, Pattern, Request, Scheduler, SimdLevel, Texture, View};

const SIZE: [u32; 2] = [48, 27];
/// Nearer to the set than this many pixels, a thousandth of a pixel changes a slope by over 3%.
const JUDGED_DISTANCE: f64 = 0.03;

fn with_channels(view: View, limit: u64, texture: Option<Texture>) -> Request {
    let mut request = request(view, SIZE[0], SIZE[1], limit);
    Look { filaments: Some(Filaments::default()), texture, ..Look::default() }.prepare(&mut request);
    request
}

#[derive(Clone, Copy)]
struct Pixel {
    slope: Slope,
    texture: f32,
}

fn channels(frame: &Frame) -> Vec<Pixel> {
    let (area, mut channels) = (Area::new(&(0..frame.request().size.width()), &frame.rows()), Channels::default());
    frame.excerpt(1, frame.rows.sources(1, area)).read_channels(area, &mut channels);
    channels.textures.resize(area.len(), 0.0);
    channels.slopes.into_iter().zip(channels.textures).map(|(slope, texture)| Pixel { slope, texture }).collect()
}

/// A spread of pixels that escaped, each with its point, its exact slope on the screen, and its channels.
fn judged(frame: &Frame, step: usize) -> Vec<(Point, [f64; 2], Pixel)> {
    let (request, counts) = (frame.request(), counts(frame));
    let (view, width) = (&request.view, request.size.width() as usize);
    let bits = (96 - view.fractal.power_of_offsets() * request.anchor().pixel.exponent.min(0)) as usize;
    let judge = |(id, channels): (usize, Pixel)| {
        counts[id]?;
        let point = view.point_at(request.size.position([id % width, id / width].map(|it| it as f64 + 0.5)), bits);
        let gradient = exact::escape(&view.fractal, &point, frame.limit(), &AtomicBool::new(false))?.gradient;
        let [re, im] = (gradient * request.pixel()).to_f64();
        let slope = [view.axes().right, view.axes().up].map(|axis| axis[0] * re + axis[1] * im);
        (modulus(slope) * JUDGED_DISTANCE < 1.0).then_some((point, slope, channels))
    };
    // In a dense view few pixels can be judged, so as many again are taken from those that seem far enough.
    let all: Vec<(usize, Pixel)> = channels(frame).into_iter().enumerate().collect();
    let far: Vec<_> =
        all.iter().filter(|(id, channels)| counts[*id].is_some() && channels.slope.nearness() < 20.0).collect();
    let far = far.iter().step_by(1 + step * far.len() / all.len()).copied();
    all.iter().step_by(step).chain(far).copied().filter_map(judge).collect()
}

/// Returns how many pixels were judged.
fn assert_slopes(frame: &Frame, step: usize) -> usize {
    let judged = judged(frame, step);
    for (_, exact, Pixel { slope, .. }) in &judged {
        let miss = modulus([0, 1].map(|part| f64::from(slope.parts()[part]) - exact[part]));
        assert!(miss < 0.05 * modulus(*exact), "{slope:?}, not {exact:?}, in {:?}", frame.request().view);
    }
    judged.len()
}

fn home(formula: &str, julia: Option<[&str; 2]>) -> View {
    View::default().with_formula(formula.parse::<Formula>().unwrap()).with_julia(julia).unwrap().home()
}

/// Views that between them take every kernel but the higher-order steps.
fn places() -> Vec<View> {
    let mut places =
        vec![View::default(), view("0", "1", "1e1000"), view("-1.25", "0", "3").with_rotation(180.0).unwrap()];
    for (seed, doublings) in [(1, 20.0), (2, 45.0), (3, 70.0)] {
        let place = dive(seed, doublings);
        let minibrot = find(&place).unwrap().view().clone();
        places.extend([place, minibrot.zoomed(-doublings / 2.0, [0.0; 2]), minibrot.zoomed(-1.0, [0.0; 2])]);
    }
    places.push(find(&view("0", "1", "1e200")).unwrap().view().clone());
    let sets = [
        home("burning-ship", None),
        home("celtic", None),
        home("buffalo 3", None),
        home("tricorn 5", None),
        home("mandelbrot 4", None),
        home("sqr add; absx absy sqr mul add", None),
        home("store absx absy mul rot{20} add", None),
        home("mandelbrot", Some(["0", "1"])),
        home("burning-ship 3", Some(["0.9", "0.3"])),
    ];
    for set in sets {
        let deep = (0..9).find_map(|seed| dive_from(set.clone(), seed, 56.0)).unwrap();
        places.extend(find(&deep).map(|minibrot| minibrot.view().zoomed(-2.0, [0.0; 2])));
        places.extend([set, deep.with_rotation(30.0).unwrap()]);
    }
    let ship = view("0", "-1", "1e400").with_formula("burning-ship".parse().unwrap());
    places.extend([ship, view("0", "0", "1e200").with_julia(Some(["0", "1"])).unwrap()]);
    places
}

#[test]
fn slopes_are_those_of_the_exact_kernel_on_every_route() {
    let places = places();
    let mut seen = 0;
    for place in &places {
        for simd_level in [SimdLevel::best(), *SimdLevel::available().last().unwrap()] {
            let frame = render_on(&with_channels(place.clone(), 200_000, None), simd_level);
            seen += usize::from(assert_slopes(&frame, 53) >= 5);
        }
    }
    assert!(seen >= 2 * places.len() - 4, "{seen} of twice {}: the others are all dust", places.len());
}

#[test]
fn slopes_are_carried_across_higher_order_steps() {
    let mut judged = 0;
    let cusp = view("0.2500001", "0.00000000005", "1e10");
    let dives = (0..4).filter_map(|seed| dense_dive_from(View::default(), seed, 44.0, 30_000));
    for place in dives.chain([cusp, view("0.2500612710671293", "-0.0000007752127428872768", "1e14")]) {
        let mut request = with_channels(place, 100_000, None);
        request.size = crate::Size::new(160, 90).unwrap();
        let mut scheduler = Scheduler::default();
        scheduler.start(request);
        drive(&mut scheduler, SimdLevel::best());
        let here = assert_slopes(scheduler.frame().unwrap(), 199);
        judged += if scheduler.has_higher_order_bla() { here } else { 0 };
    }
    assert!(judged > 50, "{judged} pixels took that route");
}

/// By docs/colours.md, on every point of the exact orbit.
fn averaged(view: &View, point: &Point, Texture { pattern, detail, memory, .. }: Texture) -> f64 {
    let (formula, detail) = (view.formula(), f64::from(detail));
    let (mut z, c) = match view.fractal.constant(point.bits()) {
        Some(c) => (point.clone(), c),
        None => (Point::zero(point.bits()), point.clone()),
    };
    let ([c_re, c_im], degree) = (c.to_floatexp().to_f64(), formula.degree());
    let mut value = 0.0;
    for steps in 0.. {
        let [re, im] = z.to_floatexp().to_f64();
        let (size, turns) = (re.hypot(im), (im.atan2(re) / std::f64::consts::TAU).rem_euclid(1.0));
        if size > 256.0 {
            return match pattern {
                Pattern::Phase => (turns * detail).fract(),
                Pattern::Stalks | Pattern::Rings => value,
                _ => value * memory.sqrt(),
            };
        }
        let clear = (size / 1e-4f64.powf(1.0 / f64::from(degree))).powi(degree as i32 / 2 * 2);
        let counts = 1.0 / (1.0 + size * size / 200.0);
        let trap = |gap: f64| (value * (1.0 - counts / memory)).max(counts - (gap * detail / 0.3).powi(2));
        let is_averaged = |term: f64| value + (term - value) * counts / memory;
        let sides = [(re - c_re).hypot(im - c_im), c_re.hypot(c_im)];
        value = match pattern {
            Pattern::Stalks => trap(re.abs().min(im.abs())),
            Pattern::Rings => trap((size * size - 1.0).abs() / 2.0),
            Pattern::Triangles => is_averaged((size - sides[0].max(sides[1])) / (sides[0].min(sides[1]) + 1e-3)),
            _ => is_averaged((2.0 * detail * im.atan2(re)).cos()),
        } * (clear / (1.0 + clear));
        formula.line(steps).step_exactly(&mut z, &c, &mut Vec::new());
    }
    unreachable!("the point escapes")
}

/// So they have no seam between kernels, and do not depend on the view.
#[test]
fn textures_are_those_of_the_exact_orbit_on_every_route() {
    let patterns = [Pattern::Stripes, Pattern::Triangles, Pattern::Stalks, Pattern::Rings, Pattern::Phase];
    let mut seen = 0;
    for (index, place) in places().into_iter().enumerate() {
        for (pattern, memory) in [(patterns[index % 5], 6.0), (patterns[index % 2], 40.0)] {
            let texture = Texture { pattern, memory, ..Texture::default() };
            let frame = render(&with_channels(place.clone(), 200_000, Some(texture)));
            // A texture can be far steeper than the count, so it is judged further from the set.
            for (point, _, channels) in judged(&frame, 53).iter().filter(|(_, slope, _)| modulus(*slope) < 2.0) {
                let exact = averaged(&place, point, texture);
                let miss = (f64::from(channels.texture) - exact).abs();
                let miss = if pattern == Pattern::Phase { miss.min(1.0 - miss) } else { miss };
                assert!(miss < 0.02, "{} for {exact}: {texture:?} in {place:?}", channels.texture);
                seen += 1;
            }
        }
    }
    assert!(seen > 800, "{seen}");
}

#[test]
fn textures_are_those_of_the_exact_orbit_across_higher_order_steps() {
    let mut seen = 0;
    let cubic = home("mandelbrot 3", None);
    let dives = (0..6).filter_map(|seed| {
        dense_dive_from([View::default(), cubic.clone()][seed as usize % 2].clone(), seed, 48.0, 30_000)
    });
    for (index, place) in dives.chain([view("0.2500612710671293", "-0.0000007752127428872768", "1e14")]).enumerate() {
        let pattern = [Pattern::Stripes, Pattern::Triangles, Pattern::Stalks][index % 3];
        let texture = Texture { pattern, memory: [6.0, 30.0][index % 2], ..Texture::default() };
        let mut request = with_channels(place.clone(), 100_000, Some(texture));
        request.size = crate::Size::new(160, 90).unwrap();
        let mut scheduler = Scheduler::default();
        scheduler.start(request);
        drive(&mut scheduler, SimdLevel::best());
        if !scheduler.has_higher_order_bla() {
            continue;
        }
        let pixels = judged(scheduler.frame().unwrap(), 29);
        for (point, _, channels) in pixels.iter().filter(|(_, slope, _)| modulus(*slope) < 2.0) {
            let exact = averaged(&place, point, texture);
            assert!(
                (f64::from(channels.texture) - exact).abs() < 0.02,
                "{} for {exact} in {place:?}",
                channels.texture
            );
            seen += 1;
        }
    }
    assert!(seen > 50, "{seen} pixels took that route");
}

#[test]
fn textures_keep_their_contrast_at_any_depth() {
    for pattern in [Pattern::Stripes, Pattern::Triangles, Pattern::Stalks, Pattern::Rings, Pattern::Cells] {
        let [shallow, deep] = ["1e3", "1e1000"].map(|zoom| {
            let texture = Texture { pattern, ..Texture::default() };
            let channels = channels(&render(&with_channels(view("0", "1", zoom), 10_000, Some(texture))));
            let mean =
                |power: i32| channels.iter().map(|it| it.texture.powi(power)).sum::<f32>() / channels.len() as f32;
            (mean(2) - mean(1).powi(2)).sqrt()
        });
        assert!(deep > 0.1 && deep > 0.7 * shallow, "{pattern:?}: {shallow} and {deep}");
    }
}

#[test]
fn channels_change_no_count_and_follow_a_pan_across_the_mirror() {
    let place = view("-0.75", "0", "2");
    let [below, above] =
        [4.0, -6.0].map(|rows| with_channels(place.panned([0.0, rows / f64::from(SIZE[1])]), 500, None));
    let mut scheduler = Scheduler::default();
    // A frame without channels has nothing to pass on.
    for request in [request(below.view.clone(), SIZE[0], SIZE[1], 500), below, above.clone()] {
        scheduler.start(request);
        crate::testing::drive(&mut scheduler, SimdLevel::best());
    }
    assert!(assert_slopes(scheduler.frame().unwrap(), 1) > 500);
    assert_eq!(counts(&render(&above)), counts(&render(&request(above.view, SIZE[0], SIZE[1], 500))));
}
