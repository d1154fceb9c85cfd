//! Moving a view, and its text.

use proptest::prelude::*;

use crate::testing::*;
use crate::{Error, View};

fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    assert!((found[0] - expected[0]).hypot(found[1] - expected[1]) < 1e-9, "{found:?} is not {expected:?}");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_point_under_the_pointer_stays_at_any_depth(
        depth in 0.0..9000.0f64,
        at in [-0.9..0.9, -0.5..0.5],
        doublings in -9.0..9.0f64,
        degrees in -400.0..400.0f64,
        mirror: bool,
    ) {
        let view = view("-0.1", "0.9", "1").with_mirror(mirror).zoomed(depth, [0.3, 0.1]).rotated(17.0, [0.0; 2]);
        assert_near(view.locate(&view.zoomed(doublings, at), at), at);
        assert_near(view.locate(&view.rotated(degrees, at), at), at);
        assert_near(view.locate(&view.panned(at), [0.0; 2]), at);
    }

    #[test]
    fn text_loses_nothing_that_matters(depth in 0.0..9000.0f64, at in [-0.9..0.9, -0.5..0.5]) {
        let view = View::default().zoomed(depth, at).panned(at);
        let copy = View::new(&view.re(), &view.im(), &view.zoom()).unwrap();
        assert_near(view.locate(&copy, at), at);
        prop_assert_eq!((copy.re(), copy.im(), copy.zoom()), (view.re(), view.im(), view.zoom()));
    }
}

#[test]
fn digits_beyond_the_zoom_survive_zooming_about_the_middle() {
    let re = format!("-1.{}7", "39".repeat(400));
    assert_eq!(view(&re, "0", "1").zoomed(100.0, [0.0; 2]).zoomed(-99.0, [0.0; 2]).re(), re);
}

#[test]
fn the_mirror_comes_before_the_rotation() {
    let (origin, above) = (view("0", "0", "1"), view("0", "1", "1"));
    let turned = origin.clone().with_rotation(90.0).unwrap();
    assert_near(origin.locate(&above, [0.0; 2]), [0.0, 0.25]);
    assert_near(origin.with_mirror(true).locate(&above, [0.0; 2]), [0.0, -0.25]);
    assert_near(turned.locate(&above, [0.0; 2]), [-0.25, 0.0]);
    assert_near(turned.with_mirror(true).locate(&above, [0.0; 2]), [0.25, 0.0]);
}

#[test]
fn values_beyond_the_limits_are_refused() {
    for zoom in ["0", "-1", "1.1e1000000", "1e999999999999", "1e-101", "1e99999999999999999999999"] {
        assert_eq!(View::new("0", "0", zoom), Err(Error::Zoom), "{zoom}");
    }
    assert_eq!(View::new("1e999999999", "0", "1"), Err(Error::Coordinate("real part")));
    assert_eq!(View::default().with_rotation(f64::NAN), Err(Error::Rotation));
    assert_eq!(view("1e-999999999", "0", "1").re(), "0");
    assert_eq!(view("0", "0", "1e1000000").zoomed(5.0, [0.0; 2]).zoom(), "1e1000000");
}
