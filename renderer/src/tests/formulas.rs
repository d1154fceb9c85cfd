//! Random formulas, Julia sets, stretches and depths, on every SIMD level, against the exact kernel.

use proptest::prelude::*;
use proptest::sample::select;

use crate::testing::*;
use crate::{Error, Family, Formula, Request, Search, SimdLevel, Stretch, Verdict, View};

const LIMIT: u64 = 20_000;

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn home(formula: &Formula) -> View {
    View::default().with_formula(formula.clone()).home()
}

fn named() -> impl Strategy<Value = Formula> {
    let power = prop_oneof![4 => 2..4u32, 2 => 4..7u32, 1 => 7..=12u32];
    (0..Family::ALL.len(), power).prop_map(|(family, power)| Formula::of(&Family::ALL[family], power).unwrap())
}

fn any_line() -> impl Strategy<Value = String> {
    let words = vec!["sqr", "sqr", "store", "mul", "absx", "absy", "negx", "negy", "rot{30}", "rot{-107.5}"];
    let line = prop::collection::vec(select(words), 1..6).prop_map(|words| words.join(" ") + " add");
    line.prop_filter("a degree from 2 on", |line| line.parse::<Formula>().is_ok())
}

fn any_formula() -> impl Strategy<Value = Formula> {
    let line = prop_oneof![named().prop_map(|named| named.to_lines().join("")), any_line()];
    prop_oneof![named(), prop::collection::vec(line, 1..4).prop_map(|lines| formula(&lines.join(";")))]
}

fn any_stretch() -> impl Strategy<Value = Stretch> {
    (-3.0..3.0f64, 0.0..180.0).prop_map(|(doublings, degrees)| Stretch::new(doublings.exp2(), degrees).unwrap())
}

/// The first dive from this seed on that keeps to the set's edge.
fn edge(start: &View, seed: u32, doublings: f64) -> View {
    (0..40).find_map(|attempt| dive_from(start.clone(), u64::from(seed) + attempt, doublings)).expect("an edge")
}

fn julia_of(place: &View) -> View {
    place.clone().with_julia(Some([&place.re(), &place.im()])).unwrap().home()
}

// Folded sets have regions of dust, where any rounding decides every count. A case that ends there may have no wrong
// pixel, but does not count as one of the cases.
proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_formula_is_right_at_any_depth(
        formula in any_formula(),
        seed: u32,
        depth in 0.0..1.0f64,
        degrees in 0.0..360.0f64,
        stretch in prop::option::of(any_stretch()),
    ) {
        let view = edge(&home(&formula), seed, 1.0 + 200.0 * depth * depth).with_rotation(degrees).unwrap();
        let view = view.clone().with_stretch(stretch.unwrap_or(view.stretch()));
        prop_assume!(is_seen_right_everywhere(&request(view, 47, 27, LIMIT), 12));
    }

    #[test]
    fn any_julia_set_is_right_at_any_depth(
        formula in any_formula(),
        seed: u32,
        depths in [4.0..70.0f64, 0.0..1.0f64],
        stretch in any_stretch(),
    ) {
        let view = edge(&julia_of(&edge(&home(&formula), seed, depths[0])), seed, 1.0 + 150.0 * depths[1] * depths[1]);
        prop_assume!(is_seen_right_everywhere(&request(view.with_stretch(stretch), 47, 27, LIMIT), 12));
    }

    #[test]
    fn the_core_of_any_julia_set_is_right(
        formula in any_formula(),
        seed: u32,
        depth in 10.0..200.0f64,
        at in [-1.2..1.2, -1.2..1.2],
    ) {
        // By 0, a Julia set is a root of what lies about its c.
        let doublings = depth / f64::from(formula.line(0).degree());
        let view = julia_of(&edge(&home(&formula), seed, depth)).moved_to(&view("0", "0", "1").centre, "1").unwrap();
        prop_assume!(is_seen_right_everywhere(&request(view.zoomed(doublings, [0.0; 2]).panned(at), 47, 27, LIMIT), 12));
    }

    #[test]
    fn the_way_to_any_minibrot_is_right(
        formula in any_formula(),
        seed: u32,
        depth in 12.0..80.0f64,
        closeness in -0.3..1.0f64,
        at in [-0.5..0.5, -0.5..0.5],
    ) {
        let minibrot = find(&edge(&home(&formula), seed, depth)).unwrap();
        let back_out = (minibrot.view().log2_zoom() - depth).max(0.0) * closeness.max(0.0).powi(3);
        let view = minibrot.view().zoomed(-back_out, [0.0; 2]).panned(at);
        prop_assume!(is_seen_right_everywhere(&request(view, 47, 27, 40 * minibrot.period()), 9));
    }

    #[test]
    fn any_series_holds_to_the_edges_of_a_large_picture(formula in any_formula(), seed: u32, depth in 28.0..90.0f64) {
        // The top row is furthest from the centre, where dropped terms count most.
        let frame = render(&Request { rows: 0..1, ..request(edge(&home(&formula), seed, depth), 3840, 2160, LIMIT) });
        let verdicts: Vec<_> = (0..3840).step_by(349).map(|x| verify(&frame, x, 0)).collect();
        prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
        prop_assume!(verdicts.contains(&Verdict::Right));
    }

    #[test]
    fn any_shallow_minibrot_is_right_in_a_large_picture(
        formula in prop_oneof![(3..=12u32).prop_map(|power| Formula::of(&Family::ALL[0], power).unwrap()), any_formula()],
        seed: u32,
        depth in 14.0..50.0f64,
        at in [-0.3..0.3, -0.3..0.3],
    ) {
        let minibrot = find(&edge(&home(&formula), seed, depth)).unwrap();
        let request = request(minibrot.view().panned(at), 1920, 1080, 60 * minibrot.period());
        let frame = render(&Request { rows: 500..501, ..request });
        // The slowest to escape have gone through the most periods.
        let mut columns: Vec<u32> = (0..1920).collect();
        columns.sort_by_key(|&x| frame.row(500)[x as usize].count().map_or(0, |count| count as u64));
        let verdicts = [0, 1000, 1700, 1880, 1900, 1919].map(|rank| verify(&frame, columns[rank], 500));
        prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
        prop_assume!(verdicts.contains(&Verdict::Right));
    }

    #[test]
    fn a_point_of_any_set_has_its_pixels_count(formula in any_formula(), seed: u32, depth in 0.0..60.0f64, julia: bool) {
        let start = if julia { julia_of(&edge(&home(&formula), seed, 6.0)) } else { home(&formula) };
        let frame = render(&request(edge(&start, seed, depth), 8, 8, 100_000));
        let orbit = trace(&frame.request().view, frame.request().size.position([1.5, 0.5]));
        let verdict = judge(&frame, 1, 0, orbit.count);
        prop_assert!(!matches!(verdict, Verdict::Wrong { .. }), "{verdict}");
    }
}

#[test]
fn every_named_set_is_right_and_whole_in_its_home_view() {
    for (family, power) in Family::ALL.iter().flat_map(|family| [2, 3, 7, 12].map(|power| (family, power))) {
        let request = request(home(&Formula::of(family, power).unwrap()), 64, 45, 300);
        assert_right_everywhere(&request, 30);
        let counts = counts(&render(&request));
        let is_edge = |id: &usize| [0, 63].contains(&(id % 64)) || [0, 44].contains(&(id / 64));
        assert!((0..counts.len()).filter(is_edge).all(|id| counts[id].is_some()), "{} {power}", family.name());
        assert!(counts.iter().filter(|count| count.is_none()).count() > 40, "{} {power}", family.name());
    }
}

#[test]
fn references_on_a_folds_axis_are_right() {
    for text in ["burning-ship", "perpendicular-ship", "buffalo", "celtic", "sqr add; absx absy sqr add"] {
        for (re, im) in [("-2", "0"), ("-1.9", "0"), ("-1.9", "1e-500"), ("0", "-1"), ("0", "0"), ("-1", "0")] {
            for zoom in ["1e3", "1e15", "1e80", "1e320", "1e700"] {
                assert_right_everywhere(&request(view(re, im, zoom).with_formula(formula(text)), 31, 17, 6000), 6);
            }
        }
    }
}

#[test]
fn julia_sets_below_the_range_of_f64_are_right() {
    for (text, c) in [("mandelbrot", ["0", "1"]), ("mandelbrot", ["-2", "0"]), ("burning-ship", ["0", "-1"])] {
        for (centre, zoom) in [(c, "1e400"), (["0"; 2], "1e130"), (["0"; 2], "1e140"), (["0"; 2], "1e600")] {
            let view = view(centre[0], centre[1], zoom).with_formula(formula(text)).with_julia(Some(c)).unwrap();
            assert_right_everywhere(&request(view.panned([0.1, 0.2]), 31, 17, LIMIT), 6);
        }
    }
}

#[test]
fn minibrots_of_other_formulas_below_the_range_of_f64_are_right() {
    for text in ["mandelbrot 3", "burning-ship", "tricorn 4", "sqr add; absy sqr add"] {
        let is_seen_right = |seed: u32| {
            let minibrot = find(&edge(&home(&formula(text)), seed, 720.0)).unwrap();
            let depth = minibrot.view().log2_zoom();
            let views = [(0.0, [0.0; 2]), (2.0, [0.3, 0.1]), ((depth - 930.0).max(0.0) / 2.0, [0.2, 0.3])];
            let seen = views.map(|(back_out, at)| {
                let view = minibrot.view().zoomed(-back_out, [0.0; 2]).panned(at);
                is_seen_right_everywhere(&request(view, 47, 27, 24 * minibrot.period()), 4)
            });
            depth > 930.0 && seen == [true; 3]
        };
        assert!((0..8).any(is_seen_right), "{text}");
    }
}

#[test]
fn a_found_view_shows_an_unskewed_copy_of_the_set() {
    let inside = |view: &View, limit: u64| counts(&render(&request(view.clone(), 100, 100, limit)));
    for (seed, text) in (0..8).zip(["mandelbrot 3", "mandelbrot 5", "mandelbrot 9", "tricorn"].into_iter().cycle()) {
        let start = edge(&home(&formula(text)), seed, 30.0 + 40.0 * seed as f64);
        let minibrot = find(&start).unwrap();
        let [right, up] = start.locate(minibrot.view(), [0.0; 2]);
        assert!(right.hypot(up) < 3.0);
        assert_eq!(find(minibrot.view()).unwrap().period(), minibrot.period());
        // A period that mirrors z an even number of times makes a Mandelbrot set.
        let copied = if text == "tricorn" && minibrot.period().is_multiple_of(2) { "mandelbrot" } else { text };
        let whole = view("0", "0", "1").with_formula(formula(copied));
        let [copy, whole] = [inside(minibrot.view(), 200 * minibrot.period()), inside(&whole, 200)].map(|counts| {
            let points = (0..10_000).filter(|&id| counts[id].is_none());
            let radii = points.map(|id| ((id % 100) as f64 - 49.5).hypot((id / 100) as f64 - 49.5));
            radii.fold([0.0; 2], |[area, spread], radius| [area + 1.0, spread + radius * radius])
        });
        assert!((0..2).all(|moment| (copy[moment] / whole[moment] - 1.0).abs() < 0.08), "{text}: {copy:?} {whole:?}");
    }
}

#[test]
fn a_search_from_anywhere_in_any_set_ends_at_a_minibrot() {
    let texts =
        ["burning-ship", "mandelbrot 4", "celtic 3", "sqr add; absx absy sqr add", "store absx mul rot{20} add"];
    for (step, text) in (0..100).zip(texts.into_iter().cycle()) {
        let (angle, zoom) = (f64::from(step), format!("1e{}", step % 12));
        let radius = 0.6 + f64::from(step % 37) / 30.0;
        let start = view(&(radius * angle.cos()).to_string(), &(radius * angle.sin()).to_string(), &zoom);
        let minibrot = find(&start.with_formula(formula(text))).unwrap();
        let limit = 3 * minibrot.period();
        assert_eq!(counts(&render_on(&request(minibrot.view().clone(), 1, 1, limit), SimdLevel::best())), [None]);
    }
}

#[test]
fn a_julia_set_has_no_minibrots() {
    let view = View::default().with_julia(Some(["-1", "0"])).unwrap();
    assert_eq!(Search::new(&view).advance().unwrap().unwrap_err(), Error::NoMinibrots);
}

#[test]
fn a_line_is_only_as_long_as_its_own_text_may_be() {
    let with_turns = |count: usize| format!("{}mul add", "rot{1} ".repeat(count)).parse::<Formula>();
    let longest = with_turns(30).unwrap();
    assert_eq!(formula(&longest.to_string()), longest);
    assert_eq!(with_turns(31), Err(Error::FormulaLength));
}

#[test]
fn a_formula_without_a_name_has_the_degree_of_its_first_line() {
    let degrees = ["sqr mul add; sqr add", "sqr add; sqr mul add", "rot{30} sqr sqr add", "tricorn 5"];
    assert_eq!(degrees.map(|text| text.parse::<Formula>().unwrap().first_degree()), [3, 2, 4, 5]);
}
