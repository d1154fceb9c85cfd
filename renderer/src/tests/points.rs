//! The orbit and the Julia set of one point.

use crate::testing::*;
use crate::{Frame, Size};

#[test]
fn a_point_has_its_pixels_count() {
    for view in [view("-0.75", "0.1", "1"), view("0", "1", "1e400"), view("50", "0", "1")] {
        let frame = render(&request(view.clone(), 8, 8, 100_000));
        let orbit = trace(&view, frame.request().size.position([1.5, 0.5]));
        assert!((orbit.count.unwrap() - frame.row(0)[1].count().unwrap()).abs() < 1e-2);
        assert_eq!(orbit.period, None);
    }
}

#[test]
fn an_inside_point_has_its_period() {
    for (re, im, period) in
        [("0", "0", 1), ("-0.5", "0.2", 1), ("-1.1", "0.1", 2), ("-0.12", "0.78", 3), ("-1.3", "0", 4)]
    {
        let orbit = trace(&view(re, im, "1"), [0.0; 2]);
        assert_eq!((orbit.period, orbit.count), (Some(period), None), "{re} {im}");
    }
}

#[test]
fn the_julia_set_of_zero_is_the_unit_disc() {
    let frame = Frame::julia(&view("0", "0", "1"), [0.0; 2], Size::new(60, 50).unwrap());
    let (request, counts) = (frame.request(), counts(&frame));
    for (id, count) in (0u32..).zip(counts) {
        let [right, up] = request.size.position([id % 60, id / 60].map(|part| f64::from(part) + 0.5));
        assert_eq!(count.is_none(), right.hypot(up) * 4.0 / request.view.log2_zoom().exp2() < 1.0);
    }
}
