//! The minibrot finder.

use crate::testing::*;
use crate::{Search, View};

#[test]
fn known_minibrots_are_found() {
    let places = [
        (view("-0.743643887037151", "0.13182590420533", "1e10"), 998, "6.26e-16"),
        (view("-1.7598171308048478136108250106", "-0.0125933107997498653837466318", "1e14"), 252, "4.13e-20"),
        (view("-1.75", "0.01", "50"), 3, "1.9e-2"),
        (View::default(), 1, "1e0"),
        (view("1e50", "0", "1"), 1, "1e0"),
    ];
    for (view, period, size) in places {
        let minibrot = find(&view).unwrap();
        assert_eq!((minibrot.period(), minibrot.size().as_str()), (period, size));
    }
    assert!(find(&view("-1.75", "0.01", "50")).unwrap().view().re().starts_with("-1.7548776662466"));
}

#[test]
fn a_found_view_shows_a_copy_of_the_set() {
    for start in [dive(7, 40.0), dive(8, 150.0), view("0", "1", "1e600"), view("-2", "0", "1e90")] {
        let minibrot = find(&start).unwrap();
        let [right, up] = start.locate(minibrot.view(), [0.0; 2]);
        assert!(right.hypot(up) < 3.0);
        let counts = counts(&render(&request(minibrot.view().clone(), 100, 100, 300 * minibrot.period())));
        // The set's area is 1.51, and the view's is 16.
        let inside = counts.iter().filter(|count| count.is_none()).count();
        assert!((900..1020).contains(&inside), "{inside}");
        assert_eq!(find(minibrot.view()).unwrap().period(), minibrot.period());
    }
}

#[test]
fn a_search_among_bulbs_finds_a_minibrot_in_view() {
    for start in [view("-0.75", "0.1", "100"), view("-0.7453", "0.1127", "150"), view("0.285", "0.01", "80")] {
        let [right, up] = start.locate(find(&start).unwrap().view(), [0.0; 2]);
        assert!(right.hypot(up) < 1.0, "{start:?}");
    }
}

#[test]
fn a_search_from_an_empty_view_looks_further_afield() {
    assert_eq!(find(&view("-1.757", "0.001", "1e30")).unwrap().period(), 3);
    assert!(find(&view("0", "1.0001", "1e30")).unwrap().period() > 5);
    // In a bulb of a minibrot, and in the narrow channel of a cusp.
    assert_eq!(find(&view("-0.1592", "1.0317", "1e4")).unwrap().period(), 4);
    assert!(find(&view("-1.7486", "0.00005", "1e5")).unwrap().period() >= 3);
    assert_eq!(find(&view("-1", "0.01", "1e9")).unwrap().period(), 1);
}

#[test]
fn a_search_at_a_cusp_or_a_neck_gives_up_on_its_bulbs_soon() {
    for re in ["-0.75", "0.25", "-1.25", "-1.75"] {
        for zoom in ["100", "3e3"] {
            let mut search = Search::new(&view(re, "0", zoom));
            let slices = std::iter::repeat_with(|| search.advance()).take_while(Option::is_none).count();
            assert!(slices < 2000, "{slices} slices at {re} and {zoom}");
        }
    }
}

#[test]
fn a_search_from_anywhere_ends_at_a_minibrot() {
    for step in 0..300 {
        let (angle, zoom) = (f64::from(step), format!("1e{}", step % 12));
        let radius = 0.2 + f64::from(step % 37) / 30.0;
        let start = view(&(radius * angle.cos() - 0.6).to_string(), &(radius * angle.sin()).to_string(), &zoom);
        let minibrot = find(&start).unwrap();
        assert_eq!(find(minibrot.view()).unwrap().period(), minibrot.period(), "{start:?}");
    }
}
