//! Orbits that an executor has kept answer later jobs.

use crate::testing::*;
use crate::{KeptOrbit, Outcome, Request, Scheduler, SimdLevel, View, Worker};

fn kept(request: &Request) -> KeptOrbit {
    let (mut scheduler, mut worker) = (Scheduler::default(), Worker::default());
    scheduler.start(request.clone());
    worker.begin(scheduler.next_job().unwrap());
    KeptOrbit::of(&std::iter::repeat_with(|| worker.advance()).flatten().find(Outcome::is_final).unwrap()).unwrap()
}

/// The finished scheduler, if the orbit serves the request.
fn with_kept(orbit: &KeptOrbit, request: &Request) -> Option<Scheduler> {
    let mut scheduler = Scheduler::default();
    scheduler.start(request.clone());
    let outcome = orbit.clone().answer(&scheduler.next_job().unwrap())?;
    scheduler.submit(outcome);
    assert_eq!(scheduler.progress().orbit, None);
    drive(&mut scheduler, SimdLevel::best());
    Some(scheduler)
}

fn places() -> [View; 3] {
    let channels = view("0.2500612710671293", "-0.0000007752127428872768", "1e14");
    [channels, view("0", "1", "1e400"), view("0", "-1", "1e30").with_formula("burning-ship".parse().unwrap())]
}

#[test]
fn a_frame_of_a_dive_takes_only_its_own_orbit_and_is_the_same_with_it() {
    for place in places() {
        let deep = request(place.clone(), 64, 36, 48_000);
        let frame =
            Request { destination: Some((place.clone(), deep.size)), view: place.zoomed(-2.0, [0.0; 2]), ..deep };
        let scheduler = with_kept(&kept(&frame), &frame).unwrap();
        assert_eq!(counts(scheduler.frame().unwrap()), counts(&render(&frame)));
        assert!(with_kept(&kept(&request(place, 128, 72, 48_000)), &frame).is_none());
    }
}

#[test]
fn a_larger_picture_takes_the_orbit_of_a_smaller_one_but_another_place_does_not() {
    for place in places() {
        let orbit = kept(&request(place.clone(), 32, 18, 48_000));
        let scheduler = with_kept(&orbit, &request(place.clone(), 200, 150, 48_000)).unwrap();
        assert!(assert_right(scheduler.frame().unwrap(), 12) > 0);
        for other in
            [place.zoomed(9.0, [0.0; 2]), place.panned([40.0, 0.0]), place.with_formula("tricorn".parse().unwrap())]
        {
            assert!(with_kept(&orbit, &request(other, 32, 18, 48_000)).is_none());
        }
    }
}

#[test]
fn an_orbit_that_its_limit_cut_short_serves_no_higher_one() {
    let orbit = kept(&request(view("0", "1", "1e400"), 32, 18, 500));
    assert_eq!(
        [400, 600].map(|limit| with_kept(&orbit, &request(view("0", "1", "1e400"), 32, 18, limit)).is_some()),
        [true, false]
    );
}
