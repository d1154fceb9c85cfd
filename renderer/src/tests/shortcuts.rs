//! Cycle detection, filling, mirroring and the automatic limit change the work, not the picture.

use crate::testing::*;
use crate::work::{OrbitTask, Report, Task};
use crate::{Iterations, Request, Scheduler, SimdLevel, Size, View, Worker, limits};

fn slices(request: &Request) -> usize {
    let mut scheduler = Scheduler::default();
    scheduler.start(request.clone());
    drive(&mut scheduler, SimdLevel::best())
}

/// Finer than slices, of which every job takes one, however small it is.
fn fuel(request: &Request) -> u64 {
    let (mut scheduler, mut worker, mut fuel) = (Scheduler::default(), Worker::default(), 0);
    scheduler.start(request.clone());
    while let Some(job) = scheduler.next_job() {
        worker.begin(job);
        let outcome = std::iter::repeat_with(|| worker.advance()).flatten().next().unwrap();
        if let Report::Points(_, effort) = &outcome.report {
            fuel += effort.work;
        }
        scheduler.submit(outcome);
    }
    fuel
}

#[test]
fn filling_saves_work_and_changes_no_pixel() {
    let filled = request(view("-0.1225", "0.74", "22"), 640, 360, 100_000);
    let exact = Request { exact: true, ..filled.clone() };
    assert_eq!(counts(&render(&filled)), counts(&render(&exact)));
    let slow = request(view("-0.1245", "0.66", "300"), 640, 360, 100_000);
    let (filled, exact) = (fuel(&slow), fuel(&Request { exact: true, ..slow }));
    assert!(3 * filled < 2 * exact, "{filled} against {exact}");
}

#[test]
fn filling_leaves_thin_channels_open() {
    // A minibrot's cusp, and the neck between two bulbs, each with a row or column right in the channel.
    for (re, im, zoom) in [("-1.75", "0", "2e3"), ("-1.25", "0.03", "60"), ("-1.7502", "0", "9e3")] {
        let filled = request(view(re, im, zoom), 321, 181, 200_000);
        let exact = counts(&render(&Request { exact: true, ..filled.clone() }));
        assert!(exact.iter().any(Option::is_some) && exact.iter().any(Option::is_none));
        assert_eq!(counts(&render(&filled)), exact);
    }
}

#[test]
fn inside_pixels_cost_no_more_under_a_huge_limit() {
    let minibrot = find(&view("0", "1", "1e200")).unwrap();
    let views = [view("-0.1225", "0.7449", "100"), view("-0.1", "0.7", "1e60"), minibrot.view().zoomed(4.0, [0.0; 2])];
    for view in views {
        let [modest, huge] = [1_000_000, limits::ITERATIONS].map(|limit| request(view.clone(), 64, 36, limit));
        assert!(slices(&huge) <= slices(&modest));
        assert!(counts(&render(&huge)).iter().all(Option::is_none));
    }
}

#[test]
fn the_edge_of_a_shallow_minibrot_costs_little_more_under_a_higher_limit() {
    let minibrot = find(&view("-0.743643887037158870778", "0.131825904205312292821", "1e14")).unwrap();
    let [usual, tenfold] =
        [100, 1000].map(|periods| request(minibrot.view().clone(), 320, 180, periods * minibrot.period()));
    assert!(2 * slices(&tenfold) < 3 * slices(&usual));
}

#[test]
fn rows_mirror_about_the_real_axis_wherever_they_line_up() {
    for (height, shift, degrees, mirror) in [(40, 0.0, 0.0, false), (41, 7.0, 0.0, true), (40, -12.5, 180.0, false)] {
        let upright = view("-0.75", "0", "1.5").with_rotation(degrees).unwrap().with_mirror(mirror);
        let request = request(upright.panned([0.0, shift / f64::from(height)]), 50, height, 300);
        let frame = render(&request);
        assert!(frame.rows().any(|y| y > 0 && (0..y).any(|other| std::ptr::eq(frame.row(y), frame.row(other)))));
        assert!(assert_right(&frame, 400) > 360);
    }
    let askew = render(&request(view("-0.75", "0.001", "1.5"), 50, 40, 300));
    assert!(assert_right(&askew, 400) > 360);
}

#[test]
fn the_automatic_limit_leaves_little_black_that_would_escape() {
    let minibrot = find(&dive(3, 60.0)).unwrap();
    for view in [View::default(), view("-0.7436", "0.1318", "1e4"), dive(5, 200.0), minibrot.view().clone()] {
        let automatic = Request::new(view, Size::new(320, 180).unwrap());
        let frame = render(&automatic);
        let generous = Request { iterations: Iterations::fixed(32 * frame.limit()).unwrap(), ..automatic };
        let black = |counts: Vec<Option<f64>>| counts.iter().filter(|count| count.is_none()).count();
        assert!(black(counts(&frame)) - black(counts(&render(&generous))) <= 320 * 180 / 200);
    }
}

#[test]
fn the_automatic_limit_falls_again_on_zooming_out() {
    let mut scheduler = Scheduler::default();
    let limits = [view("0", "1", "1e2000"), view("0", "1", "1e20")].map(|view| {
        scheduler.start(Request::new(view, Size::new(64, 36).unwrap()));
        drive(&mut scheduler, SimdLevel::best());
        scheduler.frame().unwrap().limit()
    });
    assert!(limits[0] > 5300 && limits[1] == 1024, "{limits:?}");
}

#[test]
fn panning_does_not_raise_an_automatic_limit_that_its_cost_has_stopped() {
    // This is z² + c, but as a hybrid, whose inside cannot be proven.
    let neck = view("-1.25", "0.000001", "1e7").with_formula("sqr add; rot{0} sqr add".parse().unwrap());
    let mut scheduler = Scheduler::default();
    let limits = [0.0, 1.0, 2.0, 3.0].map(|pixels| {
        scheduler.start(Request::new(neck.panned([pixels / 9.0, 0.0]), Size::new(16, 9).unwrap()));
        drive(&mut scheduler, SimdLevel::best());
        assert!(scheduler.frame().unwrap().is_limit_too_dear);
        scheduler.frame().unwrap().limit()
    });
    assert_eq!(limits, [limits[0]; 4]);
}

#[test]
fn the_automatic_limit_asks_for_no_orbit_that_would_not_fit() {
    // Each of these lines has an orbit of its own, with two folds in each step. At the cusp, none would end.
    let formula = ("absx absy sqr add;".repeat(7) + "sqr add").parse().unwrap();
    let mut scheduler = Scheduler::default();
    scheduler.start(Request::new(view("0.25", "0", "1e40").with_formula(formula), Size::new(1, 1).unwrap()));
    let Task::Orbit(OrbitTask { limit, .. }) = scheduler.next_job().unwrap().task else { panic!() };
    assert!((1 << 20..=limits::ORBIT_LENGTH / 8).contains(&limit), "{limit}");
}
