//! Proofs of the inside in shallow views and Julia sets, against plain iteration with no shortcut.

use crate::number::plain::modulus;
use crate::testing::*;
use crate::{Request, Sample, Size, View};

const LIMIT: u64 = 100_000;
const SIDES: [u32; 2] = [32, 18];

fn of_formula(formula: &str, re: &str, im: &str, zoom: &str) -> View {
    view(re, im, zoom).with_formula(formula.parse().unwrap())
}

fn escapes(view: &View, position: [f64; 2]) -> bool {
    let point = view.point_at(position, 128).to_floatexp().to_f64();
    let (mut z, c) = view.fractal.plain_constant().map_or(([0.0; 2], point), |c| (point, c));
    (0..LIMIT - 10).any(|steps| {
        z = view.formula().line(steps).step(z, c).0;
        modulus(z) > 4.0
    })
}

/// Asserts that no pixel which is called inside escapes. Returns the numbers of the escaping pixels, of those that are
/// inside although their orbits are far from settled, and of the undecided ones.
fn census(view: &View) -> [usize; 3] {
    let request = request(view.clone(), SIDES[0], SIDES[1], LIMIT);
    let frame = render(&request);
    let samples: Vec<Sample> = frame.rows().flat_map(|y| frame.row(y)).copied().collect();
    for (id, _) in (0..).zip(&samples).filter(|(_, sample)| sample.is_inside()) {
        let position = request.size.position([id % SIDES[0], id / SIDES[0]].map(|pixel| f64::from(pixel) + 0.5));
        assert!(!escapes(view, position), "pixel {id} of {view:?}");
    }
    let count = |test: fn(&&Sample) -> bool| samples.iter().filter(test).count();
    [
        count(|sample| sample.count().is_some()),
        count(|sample| sample.settling_time().is_some_and(|time| time > LIMIT as f64)),
        count(|sample| sample.is_unresolved()),
    ]
}

#[test]
fn slow_pixels_of_shallow_views_are_proven_by_newtons_method() {
    for (formula, re, im, zoom, has_escapes) in [
        ("tricorn", "-0.75", "0", "1e6", false),
        ("tricorn", "0.25", "0", "2e8", true),
        ("mandelbrot", "-1.25", "0", "1e6", false),
        ("mandelbrot", "-1.75", "0", "1e7", false),
        ("mandelbrot", "-0.125", "0.649519052838329", "1e6", false),
        ("mandelbrot 3", "0.38490017945975", "0", "1e8", false),
        ("mandelbrot 4", "0.47247039371058", "0", "1e8", false),
    ] {
        let [escaping, proven, undecided] = census(&of_formula(formula, re, im, zoom).panned([0.013, 0.007]));
        assert!(proven > 50 && undecided < 20, "{formula} at {re}: {proven} proven, {undecided} undecided");
        assert!(escaping > 50 || !has_escapes, "{formula} at {re}");
    }
}

#[test]
fn the_petals_of_parabolic_julia_sets_are_proven_up_to_their_cusps() {
    // Each c, with a point of its cycle: one, two, three and five petals, at periods from 1 to 3.
    for (formula, c, [re, im]) in [
        ("mandelbrot", ["0.25", "0"], ["0.5", "0"]),
        ("mandelbrot", ["-0.75", "0"], ["-0.5", "0"]),
        ("mandelbrot", ["-1.25", "0"], ["0.20710678118655", "0"]),
        ("mandelbrot", ["-1.75", "0"], ["-0.05495813208737", "0"]),
        ("mandelbrot", ["-0.125", "0.649519052838328985"], ["-0.25", "0.43301270189222"]),
        ("mandelbrot", ["0.356762745781210568", "0.328581945074458504"], ["0.15450849718747", "0.47552825814758"]),
        ("mandelbrot 3", ["0.384900179459750510", "0"], ["0.57735026918963", "0"]),
    ] {
        let (mut escaping, mut all_proven) = (0, 0);
        for zoom in ["1.5", "8", "40", "200"] {
            let view = of_formula(formula, re, im, zoom).with_julia(Some(c)).unwrap().panned([0.013, 0.027]);
            let [escaped, proven, undecided] = census(&view);
            assert!(undecided < 20, "{c:?} at {zoom}: {undecided} undecided");
            all_proven += proven;
            escaping += escaped;
        }
        assert!(escaping > 200 && all_proven > 500, "{c:?}: {escaping} escape, {all_proven} are proven");
    }
}

#[test]
fn a_julia_set_that_attracts_weakly_is_proven_and_one_just_outside_is_not() {
    let julia = |c: [&str; 2]| view("0", "0", "1.5").with_julia(Some(c)).unwrap();
    for c in [["-0.7499", "0"], ["-1.24998", "0"], ["-0.39052", "-0.58676"]] {
        let [_, proven, undecided] = census(&julia(c));
        assert!(proven > 10 && undecided < 5, "{c:?}: {proven} proven, {undecided} undecided");
    }
    for c in [["0.25000001", "0"], ["-0.75", "0.0001"]] {
        // A few orbits pass the neck too often to escape within the limit.
        let [escaping, proven, _] = census(&julia(c));
        assert!(escaping > 500 && proven == 0, "{c:?}: {escaping} escape, {proven} are proven");
    }
}

#[test]
fn the_cusps_of_powers_are_proven_at_depth_without_a_long_orbit() {
    for (formula, re) in [("mandelbrot", "0.25"), ("mandelbrot 3", "0.384900179459750509672765853667971637098401")] {
        let place = of_formula(formula, re, "0", "1e13");
        let mut scheduler = crate::Scheduler::default();
        scheduler.start(Request { place: Some(place.clone()), ..Request::new(place, Size::new(16, 10).unwrap()) });
        assert!(drive(&mut scheduler, crate::SimdLevel::best()) < 300, "{formula}");
        let frame = scheduler.frame().unwrap();
        assert!(frame.rows().flat_map(|y| frame.row(y)).all(|sample| sample.is_inside()), "{formula}");
    }
}
