//! The automatic limit and the fit, which belong to a place and not to a picture of it.

use crate::testing::*;
use crate::{Fit, Frame, Iterations, Request, Scheduler, Shading, SimdLevel, Size, View};

fn of_place(place: &View, width: u32, height: u32) -> Request {
    Request { place: Some(place.clone()), ..Request::new(place.clone(), Size::new(width, height).unwrap()) }
}

fn julia(formula: &str, c: [&str; 2]) -> View {
    View::default().with_formula(formula.parse().unwrap()).with_julia(Some(c)).unwrap().home()
}

fn black_share(frame: &Frame) -> f64 {
    let counts = counts(frame);
    counts.iter().filter(|count| count.is_none()).count() as f64 / counts.len() as f64
}

fn undecided(request: Request) -> f64 {
    let mut scheduler = Scheduler::default();
    scheduler.start(request);
    drive(&mut scheduler, SimdLevel::best());
    scheduler.progress().undecided
}

#[test]
fn a_region_that_escapes_long_after_all_else_is_not_left_black() {
    for place in [
        julia("mandelbrot", ["-0.75", "0.003"]),
        julia("mandelbrot", ["-0.75", "0.0001"]),
        julia("mandelbrot", ["0.250001", "0"]),
        julia("mandelbrot 3", ["0.384901", "0"]),
        julia("tricorn", ["0.2500001", "0"]),
    ] {
        for request in [of_place(&place, 96, 54), Request::new(place.clone(), Size::new(54, 96).unwrap())] {
            let patient = Request { iterations: Iterations::fixed(1 << 18).unwrap(), ..request.clone() };
            let wrongly_black = black_share(&render(&request)) - black_share(&render(&patient));
            assert!(wrongly_black <= 0.005, "{wrongly_black} of {} {:?}", place.formula(), place.julia());
        }
    }
}

#[test]
fn the_limit_rises_at_great_cost_while_much_keeps_escaping() {
    let ship = view("0.60147", "-1.099517", "1e6").with_formula("burning-ship".parse().unwrap());
    assert!(black_share(&render(&Request::new(ship, Size::new(48, 27).unwrap()))) <= 0.005);
}

#[test]
fn orbits_that_never_escape_leave_the_limit_low_and_nothing_to_report() {
    let siegel_disc = of_place(&julia("mandelbrot", ["-0.3905408702184", "-0.5867879073469"]), 96, 54);
    let frame = render(&siegel_disc);
    assert!(frame.limit() <= 1 << 14 && black_share(&frame) > 0.02, "{}", frame.limit());
    assert_eq!(undecided(siegel_disc), 0.0);
}

#[test]
fn a_blank_picture_keeps_a_low_limit_unless_something_escapes_at_last() {
    let siegel_disc = julia("mandelbrot", ["-0.3905408702184", "-0.5867879073469"]);
    let within = siegel_disc.moved_to(&view("-0.3", "-0.3", "1").centre, "200").unwrap();
    let frame = render(&of_place(&within, 32, 18));
    assert!(frame.limit() <= 1 << 13 && black_share(&frame) == 1.0, "{}", frame.limit());
    // In the first every pixel takes 300,000 steps. In the second, a channel crosses the picture.
    let gate = julia("mandelbrot", ["0.2500000001", "0"]).zoomed(8.0, [0.0; 2]);
    let channel = view("-0.75", "0.0002", "1e7").with_formula("sqr add; rot{0} sqr add".parse().unwrap());
    for place in [gate, channel] {
        let request = of_place(&place, 32, 18);
        let patient =
            black_share(&render(&Request { iterations: Iterations::fixed(1 << 19).unwrap(), ..request.clone() }));
        assert!(patient < 0.98 && black_share(&render(&request)) <= patient + 0.005, "{patient} in {place:?}");
    }
}

#[test]
fn a_few_chaotic_orbits_in_a_blank_picture_leave_the_limit_low() {
    let ship = view("-0.75", "0", "30").with_formula("burning-ship".parse().unwrap());
    let frame = render(&of_place(&ship, 32, 18));
    let undecided = frame.first_samples().iter().filter(|sample| sample.is_unresolved()).count();
    assert!(frame.limit() <= 1 << 15 && (10..58).contains(&undecided), "{undecided} at {}", frame.limit());
}

#[test]
fn a_fixed_limit_reports_what_it_leaves_undecided_and_a_least_one_goes_on() {
    let request = of_place(&julia("mandelbrot", ["-0.75", "0.003"]), 96, 54);
    let with = |iterations: Iterations| Request { iterations, ..request.clone() };
    let low = with(Iterations::fixed(500).unwrap());
    assert!((undecided(low.clone()) - black_share(&render(&low))).abs() < 0.03 && undecided(low) > 0.05);
    assert!(undecided(with(Iterations::fixed(50_000).unwrap())) < 0.005);
    assert!(render(&with(Iterations::at_least(1 << 20))).limit() >= 1 << 20);
}

#[test]
fn a_place_has_one_fit_at_any_size_and_in_any_shape() {
    for place in [View::default(), view("-0.7463", "0.1102", "400"), view("0", "1", "1e40"), dive(3, 60.0)] {
        for shading in [Shading::Smooth, Shading::Histogram] {
            let survey = render(&Request::survey_of(&place));
            let counts: Vec<f64> = counts(&survey).into_iter().flatten().collect();
            let expected = Fit::of(&survey, shading).turns(&counts, shading);
            for (width, height) in [(160, 90), (40, 90), (300, 20), (1, 1)] {
                // Another shape can have another reference, and rounding decides the counts nearest the set.
                let turns = Fit::of(&render(&of_place(&place, width, height)), shading).turns(&counts, shading);
                let shift = turns.iter().zip(&expected).map(|(ours, theirs)| (ours - theirs).abs()).sum::<f64>();
                assert!(
                    shift / (counts.len() as f64) < 0.004,
                    "{shift} turns in all at {width}x{height}, {}",
                    place.zoom()
                );
            }
        }
    }
}

#[test]
fn a_small_move_changes_the_colours_little() {
    for place in (0..6).map(|seed| dive(seed, 10.0 + 8.0 * seed as f64)).chain([view("-0.7463", "0.1102", "400")]) {
        let survey = render(&Request::survey_of(&place));
        let counts: Vec<f64> = counts(&survey).into_iter().flatten().collect();
        let turns =
            |view: &View| Fit::of(&render(&Request::survey_of(view)), Shading::Smooth).turns(&counts, Shading::Smooth);
        let before = turns(&place);
        for moved in [place.panned([0.01, 0.0]), place.panned([0.0, -0.01]), place.zoomed(0.02, [0.0; 2])] {
            let change = turns(&moved).iter().zip(&before).map(|(ours, theirs)| (ours - theirs).abs()).sum::<f64>();
            assert!(
                change / (counts.len() as f64) < 0.025,
                "{} turns at {}",
                change / counts.len() as f64,
                place.zoom()
            );
        }
    }
}
