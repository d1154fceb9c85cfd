//! Every kernel, on every SIMD level, against the exact kernel.

use std::sync::Arc;

use proptest::prelude::*;

use crate::testing::*;
use crate::{Request, Sample, SimdLevel, Verdict, View};

const LIMIT: u64 = 20_000;

/// The zoom, in doublings, at which a picture 27 pixels high has pixels of `2^exponent`.
fn doublings_for_pixel(exponent: f64) -> f64 {
    2.0 - 27f64.log2() - exponent
}

/// The counts of a small image by plain perturbation alone, with no table.
fn without_skipping(request: &Request) -> Vec<Option<f64>> {
    let mut reference = reference(&mut builder(request));
    reference.orbits[0].whole.table.levels.clear();
    samples_with(request, 1, &Arc::new(reference), SimdLevel::best()).into_iter().map(Sample::count).collect()
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_depth_is_right(seed: u64, depth in 0.0..1.0f64, degrees in 0.0..360.0f64, mirror: bool) {
        let view = dive(seed, 1.0 + 300.0 * depth * depth).with_rotation(degrees).unwrap().with_mirror(mirror);
        assert_right_everywhere(&request(view, 47, 27, LIMIT), 12);
    }

    #[test]
    fn both_sides_of_the_switch_to_perturbation_are_right(seed: u64, margin in 0.01..1.5f64) {
        let view = dive(seed, doublings_for_pixel(-38.0));
        for (margin, precision) in [(-margin, "f64"), (margin, "f64 offsets")] {
            let request = request(view.zoomed(margin, [0.0; 2]), 47, 27, LIMIT);
            prop_assert!(request.precision().to_string().ends_with(precision));
            assert_right_everywhere(&request, 24);
        }
    }

    #[test]
    fn the_series_holds_to_the_edges_of_a_large_picture(seed: u64, depth in 30.0..90.0f64) {
        // The top row is furthest from the centre, where dropped terms count most.
        let frame = render(&Request { rows: 0..1, ..request(dive(seed, depth), 3840, 2160, LIMIT) });
        let verdicts: Vec<_> = (0..3840).step_by(349).map(|x| verify(&frame, x, 0)).collect();
        prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
        prop_assert!(verdicts.contains(&Verdict::Right));
    }

    #[test]
    fn shallow_minibrots_are_right_in_a_large_picture(seed: u64, depth in 14.0..30.0f64, at in [-0.4..0.4, -0.4..0.4]) {
        let minibrot = find(&dive(seed, depth)).unwrap();
        let request = request(minibrot.view().panned(at), 1920, 1080, 200 * minibrot.period());
        for simd_level in SimdLevel::available() {
            let frame = render_on(&Request { rows: 500..501, ..request.clone() }, simd_level);
            // The slowest to escape have gone through the most periods.
            let mut columns: Vec<u32> = (0..1920).collect();
            columns.sort_by_key(|&x| frame.row(500)[x as usize].count().map_or(0, |count| count as u64));
            let verdicts = [0, 1000, 1700, 1880, 1900, 1919].map(|rank| verify(&frame, columns[rank], 500));
            prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
            prop_assert!(verdicts.contains(&Verdict::Right));
        }
    }

    #[test]
    fn both_sides_of_the_switch_to_wide_offsets_are_right(margin in 0.01..200.0f64, at in [-0.4..0.4, -0.4..0.4]) {
        for (margin, precision) in [(-margin / 9.0, "f64 offsets"), (margin, "wide offsets")] {
            let view = view("0", "1", "1").zoomed(doublings_for_pixel(-900.0) + margin, [0.0; 2]).panned(at);
            let request = request(view, 47, 27, LIMIT);
            prop_assert!(request.precision().to_string().ends_with(precision));
            assert_right_everywhere(&request, 8);
        }
    }

    #[test]
    fn skipping_agrees_with_plain_perturbation_near_minibrots(
        seed: u64,
        depth in 30.0..110.0f64,
        closeness in -0.1..1.0f64,
        at in [-0.7..0.7, -0.7..0.7],
    ) {
        let minibrot = find(&dive(seed, depth)).unwrap();
        let back_out = (minibrot.view().log2_zoom() - depth) * closeness * closeness.abs();
        let view = minibrot.view().zoomed(-back_out, [0.0; 2]).panned(at);
        let request = request(view, 47, 27, 60 * minibrot.period());
        assert_right_everywhere(&request, 9);
        let frame = render(&request);
        for (id, (skipped, plain)) in counts(&frame).into_iter().zip(without_skipping(&request)).enumerate() {
            if skipped != plain && skipped.zip(plain).is_none_or(|(skipped, plain)| (skipped - plain).abs() > 0.5) {
                // Only a pixel that any rounding decides may differ.
                let verdicts = [skipped, plain].map(|count| judge(&frame, id as u32 % 47, id as u32 / 47, count));
                prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
            }
        }
    }
}

#[test]
fn minibrots_below_the_range_of_f64_are_right() {
    // The second one's orbit passes within 1e-350 of zero on its way.
    let first = find(&view("0", "1", "1e380")).unwrap();
    let second = find(&first.view().zoomed(-600.0, [0.0; 2]).panned([0.31, 0.23]).zoomed(4.0, [0.0; 2])).unwrap();
    assert!(second.period() > first.period());
    for minibrot in [first, second] {
        let depth = minibrot.view().log2_zoom();
        for (back_out, at) in [(0.0, [0.0; 2]), (2.0, [0.3, 0.1]), (depth / 8.0, [0.0; 2]), (depth / 4.0, [0.2, 0.3])] {
            let view = minibrot.view().zoomed(-back_out, [0.0; 2]).panned(at);
            assert_right_everywhere(&request(view, 47, 27, 24 * minibrot.period()), 4);
        }
    }
}

#[test]
fn special_centres_are_right() {
    let centres = [("-2", "0"), ("0", "1"), ("-1.9", "0"), ("0", "0"), ("-1", "0"), ("0.25", "0"), ("-0.75", "0")];
    for (re, im) in centres {
        for zoom in ["1e3", "1e15", "1e80", "1e320", "1e1000"] {
            assert_right_everywhere(&request(view(re, im, zoom), 31, 17, 8000), 6);
        }
    }
}

#[test]
fn references_that_escape_early_are_right() {
    for (re, im, zoom) in [("1", "1", "1e40"), ("3.9", "3.9", "1e400"), ("0.26", "0", "1e30"), ("1e9", "0", "1e99")] {
        assert_right_everywhere(&request(view(re, im, zoom), 31, 17, 1000), 8);
    }
    // The centre escapes in the minibrot's first few periods, while pixels beside it never do.
    let minibrot = find(&view("0", "1", "1e20")).unwrap();
    assert_right_everywhere(&request(minibrot.view().panned([0.45, 0.45]), 47, 27, 9000), 40);
}

#[test]
fn an_orbit_whose_discs_grow_large_is_not_taken_for_trapped() {
    let view = view("-0.579956781950064265540265831", "0.493668953939334141179465425", "2.6388279066624e13");
    assert_right_everywhere(&request(view, 16, 16, LIMIT), 9);
}

#[test]
fn slow_passages_by_a_cusp_are_right() {
    let size = crate::Size::new(16, 16).unwrap();
    let mut view = view("0.2501", "0.0000016", "1e6");
    // Bisecting towards the edge of the set keeps detail in view at every depth.
    while view.log2_zoom() < 56.0 {
        let counts = counts(&render(&request(view.clone(), 16, 16, 6000)));
        let slowest = (0..256).max_by_key(|&id| counts[id].map_or(0, |count| count as u64 % 3000)).unwrap() as u32;
        let target = size.position([f64::from(slowest % 16) + 0.5, f64::from(slowest / 16) + 0.5]);
        view = view.panned(target).zoomed(2.0, [0.0; 2]);
    }
    assert_right_everywhere(&request(view, 47, 27, 30_000), 40);
}

#[test]
fn very_wide_numbers_are_right() {
    assert_eq!(assert_right(&render(&request(view("-2", "0", "1e12500"), 4, 2, 30_000)), 1), 1);
}

#[test]
fn a_view_far_larger_than_the_set_is_right() {
    assert_right_everywhere(&request(View::default().zoomed(-300.0, [0.0; 2]), 9, 9, 100), 20);
}

#[test]
fn the_judge_notices_wrong_pixels() {
    let frame = render(&request(View::default(), 64, 36, 500));
    let count = frame.row(2)[3].count().unwrap();
    assert_eq!(judge(&frame, 3, 2, Some(count)), Verdict::Right);
    for (x, y, wrong) in [(3, 2, Some(count + 0.02)), (3, 2, None), (40, 18, Some(400.0))] {
        assert!(matches!(judge(&frame, x, y, wrong), Verdict::Wrong { .. }));
    }
}
