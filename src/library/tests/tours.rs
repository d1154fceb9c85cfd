//! Timelines, and what ships built in.

use super::*;
use crate::library::{Stop, Timeline, Tour, built_in, native_format, number};

fn decades(bookmark: &Bookmark) -> f64 {
    number::log2(&bookmark.zoom) / std::f64::consts::LOG2_10
}

#[test]
fn the_built_in_places_have_their_own_names_and_looks_and_reach_past_1e1000() {
    let places = &*built_in::PLACES;
    assert!(places.len() >= 20 && places.iter().any(|place| decades(place) > 1000.0));
    for (index, place) in places.iter().enumerate() {
        let is_like = |other: &Bookmark| built_in::is_same_name(&other.name, &place.name) || other.look == place.look;
        assert!(!places[..index].iter().any(is_like) && built_in::tour(&place.name).is_none(), "{}", place.name);
    }
}

#[test]
fn the_built_in_tours_come_back_from_their_files() {
    for tour in &*built_in::TOURS {
        assert_eq!(open(native_format::write_tour(tour)).unwrap().content, Content::Tour(tour.clone()));
        assert!(Timeline::new(tour).unwrap().duration() > 30.0);
    }
    assert!(built_in::tour("abyss").unwrap().stops.iter().any(|stop| decades(&stop.place) > 1000.0));
}

#[test]
fn a_travel_eases_in_and_out_around_a_steady_speed() {
    let at = |zoom: &str| Bookmark { re: "0".into(), im: "1".into(), zoom: zoom.into(), ..Bookmark::default() };
    let stops = vec![Stop::at(at("1")), Stop { travel: Some(10.0), caption: "There".into(), ..Stop::at(at("1e400")) }];
    let timeline = Timeline::new(&Tour::new("", stops)).unwrap();
    let zoom = |time: f64| timeline.place(timeline.shot(time)).view.log2_zoom();
    let speed = |time: f64| (zoom(time + 0.01) - zoom(time)) / 0.01;
    assert_eq!((timeline.duration(), speed(1.0), speed(13.0)), (14.0, 0.0, 0.0));
    assert!((speed(4.0) / speed(10.0) - 1.0).abs() < 1e-6);
    assert!(speed(2.0) < 0.01 * speed(4.0) && speed(11.99) < 0.01 * speed(4.0));
    assert_eq!([7.0, 13.0].map(|time| timeline.shot(time).caption), [0.0, 1.0]);
}

#[test]
fn rotation_and_colours_blend() {
    let Content::Tour(tour) = open(fixture("v1/tour.ron")).unwrap().content else { panic!() };
    let timeline = Timeline::new(&tour).unwrap();
    let [from, middle, to] = [0.0, 1.5, 3.0].map(|time| timeline.place(timeline.shot(time)));
    assert!((middle.view.rotation() - 10.0).abs() < 1e-9);
    let [from, middle, to] = [from, middle, to].map(|place| f64::from(place.look.palette.sample(3, 0.0)[1][2]));
    assert!((middle - (from + to) / 2.0).abs() < 2.0 && (from - to).abs() > 50.0);
}
