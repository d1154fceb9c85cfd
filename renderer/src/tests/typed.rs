//! Typed formulas against the exact kernel, and against the lines that compute the same.

use proptest::prelude::*;

use crate::channels::Channels;
use crate::frame::Area;
use crate::number::plain::{minus, modulus};
use crate::testing::*;
use crate::{Error, Frame, Lighting, Look, Pattern, Request, Search, SimdLevel, SpiralSearch, Texture, Verdict, View};

const LIMIT: u64 = 20_000;

fn at(text: &str, re: &str, im: &str, zoom: &str) -> View {
    view(re, im, zoom).with_formula(text.parse().unwrap())
}

fn home(text: &str) -> View {
    at(text, "0", "0", "1").home()
}

/// Zooms on into the sharpest edges among the quicker pixels, which takes it to cuts too. Later seeds set out
/// elsewhere and allow slower pixels, since some sets have smooth ridges on which a dive ends.
fn dive_to_edges(mut view: View, seed: usize, doublings: f64) -> Option<View> {
    const SIDE: usize = 12;
    view = view.panned([0.0, 0.013 * (seed / 3) as f64]);
    while view.log2_zoom() < doublings {
        let request = request(view.clone(), SIDE as u32, SIDE as u32, LIMIT);
        let counts = counts(&render(&request));
        let lowest = counts.iter().flatten().copied().reduce(f64::min)?;
        let count =
            |id: usize| counts[id].filter(|&count| count < lowest + if seed < 3 { 40.0 } else { lowest + 300.0 });
        let pairs = (0..SIDE * SIDE - SIDE).filter(|id| id % SIDE < SIDE - 1).flat_map(|id| [(id, 1), (id, SIDE)]);
        let mut edges: Vec<_> =
            pairs.filter_map(|(id, step)| Some(((count(id)? - count(id + step)?).abs(), id, step))).collect();
        edges.sort_by(|a, b| b.0.total_cmp(&a.0));
        let &(_, id, step) = edges.get((seed + view.log2_zoom() as usize) % 3).filter(|edge| edge.0 > 0.02)?;
        let middle =
            [(2 * (id % SIDE) + step % SIDE + 1), (2 * (id / SIDE) + step / SIDE + 1)].map(|twice| twice as f64 / 2.0);
        view = view.panned(request.size.position(middle)).zoomed(2.0, [0.0; 2]);
    }
    Some(view)
}

fn assert_right_below(start: &View, doublings: f64) {
    let is_seen_right = |seed| {
        let Some(place) = dive_to_edges(start.clone(), seed, doublings) else { return false };
        assert_right(&render(&request(place, 64, 36, LIMIT)), 18) >= 9
    };
    assert!((0..30).any(is_seen_right), "{} at 2^{doublings}", start.formula());
}

const KINDS: [&str; 14] = [
    "z^3 - z^2 + c",
    "c z (1 - z) from 0.5",
    "z^2 + c - 0.5p",
    "(|re(z)| + i|im(z)|)^2 - z + c",
    "z - (z^3 - 1)/(3z^2) until converge",
    "z - (z^3 - 1)/(3z^2) + c from 1 until converge",
    "z^3 + c/z^3 from c^(1/6)",
    "((z^2 + c - 1)/(2z + c - 2))^2 until either",
    "z^2.5 + c",
    "z^(2.3 + 0.1i) + c",
    "c sin(z) from pi/2",
    "z exp(z) + c from -1",
    "z^2 + 0.1|z| + c",
    "z^2 + 0.05 log(z + 3) + sqrt(c)",
];

#[test]
fn whole_sets_are_right_on_every_simd_level() {
    for text in KINDS {
        let request = request(home(text), 48, 28, 100);
        for level in SimdLevel::available() {
            let frame = render_on(&request, level);
            assert!(assert_right(&frame, 12) >= 9, "{text}");
            let escaped = counts(&frame).into_iter().flatten().count();
            assert!(escaped > 200, "{text}: {escaped}");
        }
    }
}

#[test]
fn every_kind_is_right_in_deep_views() {
    for text in KINDS {
        assert_right_below(&home(text), 110.0);
    }
}

#[test]
fn julia_sets_are_right_about_their_critical_points() {
    for (text, critical) in [("c z (1 - z) from 0.5", "0.5"), ("z^2.5 + c", "0"), ("z^3 - z^2 + c", "0")] {
        let c = dive_to_edges(home(text), 0, 70.0).unwrap();
        let julia = at(text, critical, "0", "1e9").with_julia(Some([&c.re(), &c.im()])).unwrap();
        assert_right_everywhere(&request(julia.panned([0.1, 0.2]), 32, 18, LIMIT), 12);
    }
}

/// The same place under z² + c and under a typed formula whose z is that plus a constant.
fn with_twin(place: &View, text: &str, width: u32, limit: u64) -> [Request; 2] {
    [place.clone(), place.clone().with_formula(text.parse().unwrap())]
        .map(|view| request(view, width, width * 9 / 16, limit))
}

#[test]
fn minibrots_off_the_centre_have_no_glitch_whichever_critical_point_they_have() {
    // The first starts at its critical point. The second starts after it, so that has to be found.
    for (text, earlier) in [("z^2 - 0.6z + 0.39 + c from 0.3", 0.0), ("z^2 - 0.6z + 0.39 + c from c + 0.3", 1.0)] {
        for doublings in [50.0, 560.0] {
            let minibrot = find(&dive(3, doublings)).unwrap();
            let place = minibrot.view().zoomed(-1.0, [0.0; 2]).panned([0.5, 0.3]);
            let requests = with_twin(&place, text, 48, 60 * minibrot.period());
            let frames = requests.each_ref().map(render);
            let [named, typed] = frames.each_ref().map(counts);
            let differs = |&id: &usize| match (named[id], typed[id]) {
                (Some(named), Some(typed)) => (named - typed - earlier).abs() > 0.1,
                (named, typed) => named != typed,
            };
            // Those that differ must be so near the edge that any rounding decides them.
            let differing: Vec<usize> = (0..named.len()).filter(differs).collect();
            for &id in differing.iter().step_by(1 + differing.len() / 8) {
                let verdict = verify(&frames[1], id as u32 % 48, id as u32 / 48);
                assert!(!matches!(verdict, Verdict::Wrong { .. }), "{text}, {doublings}: {id} is {verdict}");
            }
            let inside = typed.iter().filter(|count| count.is_none()).count();
            assert!(differing.len() * 20 < named.len() && inside > 10, "{text}, {doublings}: {differing:?}, {inside}");
        }
    }
}

#[test]
fn pixels_across_a_cut_or_beside_a_pole_get_other_orbits() {
    let newton = "z - (z^3 - 1)/(3z^2) until converge";
    for place in [
        // The first point, the start and a part that has only c each lie on the cut.
        at("z^2.5 + c", "-1.3", "0", "1e30"),
        at("z^3 + c/z^3 from c^(1/6) + 0.1i", "-0.5", "0", "1e30"),
        at("z^2 + sqrt(c) + 0.3 + 0.1i", "-0.81", "0", "1e400"),
        at(newton, "0", "0", "1e12"),
        at(newton, "-0.793700525984099737375852819636154130195746663949926504904143", "0", "1e20"),
    ] {
        let frame = render(&request(place.panned([0.0, 0.01]), 16, 10, 1000));
        assert_eq!(assert_right(&frame, 20), 20, "{}", place.formula());
        assert!(counts(&frame).iter().all(Option::is_some));
    }
}

#[test]
fn a_critical_point_that_no_polynomial_serves_falls_back_on_full_precision() {
    let minibrot = find(&dive(1, 40.0)).unwrap();
    let place = minibrot.view().clone().with_formula("conj(conj(z^2 - 0.6z)) + 0.39 + c from 0.3".parse().unwrap());
    assert!(assert_right(&render(&request(place, 8, 6, 20 * minibrot.period())), 24) >= 20);
}

fn channels(frame: &Frame) -> Channels {
    let (area, mut channels) = (Area::new(&(0..frame.request().size.width()), &frame.rows()), Channels::default());
    frame.excerpt(1, frame.rows.sources(1, area)).read_channels(area, &mut channels);
    channels
}

#[test]
fn slopes_and_textures_are_those_of_the_same_line() {
    let look = Look { lighting: Some(Lighting::default()), texture: Some(Texture::default()), ..Look::default() };
    for place in [dive(2, 10.0), dive(2, 90.0), find(&dive(2, 45.0)).unwrap().view().zoomed(-8.0, [0.2; 2])] {
        let [named, typed] = with_twin(&place, "z^2 + c + 0z", 32, LIMIT).map(|mut request| {
            look.prepare(&mut request);
            channels(&render(&request))
        });
        let judged: Vec<usize> =
            (0..named.slopes.len()).filter(|&id| (1e-6..10.0).contains(&named.slopes[id].nearness())).collect();
        assert!(judged.len() > 150, "{}", judged.len());
        for id in judged {
            let [ours, theirs] = [&typed, &named].map(|it| it.slopes[id].parts().map(f64::from));
            assert!(modulus(minus(ours, theirs)) < 0.02 * modulus(theirs), "{ours:?}, not {theirs:?}");
            assert!(
                (typed.textures[id] - named.textures[id]).abs() < 0.05,
                "{} {}",
                typed.textures[id],
                named.textures[id]
            );
        }
    }
}

#[test]
fn the_phase_is_even_around_a_root_on_the_real_axis() {
    let mut request = request(at("z - (z^3 - 1)/(3z^2) until converge", "1", "0", "10"), 32, 18, LIMIT);
    Look { texture: Some(Texture { pattern: Pattern::Phase, ..Texture::default() }), ..Look::default() }
        .prepare(&mut request);
    let textures = channels(&render(&request)).textures;
    assert!(textures.len() == 32 * 18 && textures.iter().all(|&texture| texture == textures[0]), "{textures:?}");
}

#[test]
fn a_deep_view_inside_a_bulb_is_decided_long_before_the_limit() {
    for place in [
        at("c z (1 - z) from 0.5", "3.2", "0.1", "1e40"),
        at("z^2 + c + 0z", "0.1", "0", "1e30").with_julia(Some(["-0.9", "0.1"])).unwrap(),
    ] {
        let frame = render(&request(place, 16, 9, 1_000_000_000));
        assert!(frame.rows().flat_map(|y| frame.row(y)).all(|sample| sample.is_inside()));
    }
}

#[test]
fn pixels_skip_the_rounds_of_a_cycle_that_repels() {
    let slices = |zoom: &str| {
        let mut scheduler = crate::Scheduler::default();
        scheduler.start(request(at("z^2 + c + 0z", "0", "1", zoom), 320, 180, LIMIT));
        drive(&mut scheduler, SimdLevel::best())
    };
    let [shallow, deep] = ["1e30", "1e200"].map(slices);
    assert!(deep < 2 * shallow, "{shallow}, {deep}");
}

#[test]
fn the_finders_say_why_not_and_a_point_shows_its_orbit() {
    let place = at("c z (1 - z) from 0.5", "5", "0", "1");
    assert_eq!(Search::new(&place).advance().unwrap().err(), Some(Error::TypedSearch));
    assert_eq!(SpiralSearch::new(&place, 10.0).advance().unwrap().err(), Some(Error::TypedSearch));
    let orbit = trace(&place, [0.0; 2]);
    assert_eq!(orbit.points[..2], [[1.25, 0.0], [-1.5625, 0.0]]);
    assert!((1.0..2.0).contains(&orbit.count.unwrap()));
}

#[test]
fn a_view_whose_single_steps_would_take_too_long_is_refused() {
    let place = at("c sin(z) from pi/2", "1", "1", "1e100000");
    let refusal = crate::render_request(request(place, 4, 4, 10), &Look::default()).err();
    assert!(matches!(refusal, Some(Error::TypedDepth(2000..9000))), "{refusal:?}");
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["z", "z", "z", "c", "p", "0.7", "(0.3-0.4i)", "2"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(3, 8, 2, |inner| {
        let functions = &["sin", "cos", "exp", "sqrt", "log", "conj", "abs", "re", "tanh", "-"][..];
        prop_oneof![
            (inner.clone(), prop::sample::select(&["+", "-", "*", "*", "/"][..]), inner.clone())
                .prop_map(|(a, sign, b)| format!("({a} {sign} {b})")),
            (inner.clone(), prop::sample::select(&["2", "3", "-1", "1.5", "0.7"][..]))
                .prop_map(|(a, power)| format!("({a})^{power}")),
            (prop::sample::select(functions), inner).prop_map(|(name, a)| format!("{name}({a})")),
        ]
    })
}

#[test]
fn random_expressions_are_right_at_random_depths() {
    let (mut runner, judged) = (proptest::test_runner::TestRunner::new(seeded(40)), std::cell::Cell::new(0));
    let check = |(term, doublings, is_julia): (String, f64, bool)| {
        let Ok(formula) = format!("z^2 + 0.2*{term} + c from 0.1").parse() else { return Ok(()) };
        let set = View::default().with_formula(formula).with_julia(is_julia.then_some(["-0.6", "0.7"])).unwrap();
        if let Some(place) = dive_to_edges(set.home(), 0, doublings) {
            judged.set(judged.get() + assert_right(&render(&request(place, 48, 27, 2000)), 10));
        }
        Ok(())
    };
    runner.run(&(expression(), 10.0..120.0f64, any::<bool>()), check).unwrap();
    assert!(judged.get() > 200, "{}", judged.get());
}
