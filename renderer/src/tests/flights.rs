//! The camera's way between views, and the reference that a dive shares.

use crate::testing::*;
use crate::{Flight, Request, Scheduler, SimdLevel, View};

fn along(flight: &Flight, steps: u32) -> Vec<View> {
    (0..=steps).map(|step| flight.at(f64::from(step) / f64::from(steps))).collect()
}

fn distance([right, up]: [f64; 2]) -> f64 {
    right.hypot(up)
}

#[test]
fn a_dive_is_steady_and_keeps_its_target_in_sight() {
    let target = view("0", "1", "1e1000").panned([3.0, 1.0]);
    let views = along(&Flight::new(&View::default(), &target), 500);
    let step = views[11].log2_zoom() - views[10].log2_zoom();
    for pair in views[3..].windows(2) {
        assert!((pair[1].log2_zoom() - pair[0].log2_zoom() - step).abs() < 1e-6);
        assert!(distance(pair[0].locate(&target, [0.0; 2])) < 1e-3);
    }
    assert_eq!(views[500], target);
}

#[test]
fn far_apart_deep_places_are_joined_by_way_of_the_top() {
    let (from, to) = (view("0", "1", "1e400"), view("-2", "0", "1e90").with_rotation(350.0).unwrap());
    let flight = Flight::new(&from, &to);
    let views = along(&flight, 8000);
    assert!(views.iter().any(|view| [&from, &to].iter().all(|end| distance(view.locate(end, [0.0; 2])) < 0.6)));
    for pair in views.windows(2) {
        assert!(distance(pair[0].locate(&pair[1], [0.0; 2])) < 0.1);
        assert!((pair[1].log2_zoom() - pair[0].log2_zoom()).abs() <= 1.001 * flight.length() / 8000.0);
    }
    assert!((flight.at(0.5).rotation().rem_euclid(360.0) - 355.0).abs() < 1e-9);
}

#[test]
fn a_flight_on_the_spot_stays_there() {
    let here = view("0", "1", "1e50");
    let flight = Flight::new(&here, &here);
    assert!(flight.length() < 1e-6 && distance(here.locate(&flight.at(0.5), [0.5; 2]).map(|part| part - 0.5)) < 1e-6);
}

#[test]
fn frames_of_a_dive_are_right_and_do_not_depend_on_earlier_ones() {
    let end = request(find(&dive(3, 90.0)).unwrap().view().clone(), 48, 32, 200_000);
    let mut scheduler = Scheduler::default();
    for view in along(&Flight::new(&View::default(), &end.view), 8) {
        let request = Request { view, destination: Some((end.view.clone(), end.size)), ..end.clone() };
        scheduler.start(request.clone());
        drive(&mut scheduler, SimdLevel::best());
        assert_eq!(counts(scheduler.frame().unwrap()), counts(&render(&request)));
        assert!(assert_right(scheduler.frame().unwrap(), 6) > 0);
    }
}
