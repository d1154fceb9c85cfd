//! Cusps, necks, thickets and cascades, and the aids that they call for: higher-order steps, chunks and proofs of the
//! inside.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;

use crate::approx::higher_order::builder::HigherOrderBuilder;
use crate::fuel::Fuel;
use crate::number::{ComplexExp, FloatExp};
use crate::reference::finished::Reference;
use crate::testing::*;
use crate::{Family, Formula, Frame, Request, Scheduler, SimdLevel, Size, Stretch, Verdict, View};

const LIMIT: u64 = 60_000;
/// No case may have a wrong pixel, but one counts as passed only if so many of its pixels could be judged.
const LEAST_JUDGED: usize = 4;

/// The cusp, the neck, the root of a bulb of period 7, a minibrot's cusp, and the end of the cascade on the real axis.
const GATES: [[&str; 3]; 5] = [
    ["0.2503", "0.00001", "2e4"],
    ["-0.75", "0.02", "3e3"],
    ["0.3674", "0.1472", "300"],
    ["-1.7499", "0.000002", "1e5"],
    ["-1.401155", "0", "1e4"],
];

fn by_gate(gate: usize, seed: u64, doublings: f64) -> Option<View> {
    let [re, im, zoom] = GATES[gate];
    dense_dive_from(view(re, im, zoom), seed, doublings, LIMIT)
}

fn count_right(verdicts: &[Verdict]) -> usize {
    verdicts.iter().filter(|verdict| **verdict == Verdict::Right).count()
}

fn with_higher_order(mut reference: Reference) -> Reference {
    let mut builder = HigherOrderBuilder::new(&reference).unwrap();
    let trees = std::iter::repeat_with(|| builder.advance(&reference, &mut Fuel::slice())).flatten().next().unwrap();
    reference.set_higher_order(trees);
    reference
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn dives_into_cusps_thickets_and_cascades_are_right(gate in 0..GATES.len(), seed: u64, doublings in 24.0..60.0f64) {
        let view = by_gate(gate, seed, doublings);
        prop_assume!(view.is_some());
        let frame = render(&Request { rows: 100..101, ..request(view.unwrap(), 1280, 720, LIMIT) });
        let verdicts: Vec<_> = (0..1280).step_by(80).map(|x| verify(&frame, x, 100)).collect();
        prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
        prop_assume!(count_right(&verdicts) >= LEAST_JUDGED);
    }

    #[test]
    fn dense_dives_in_any_named_set_are_right(
        family in 0..Family::ALL.len(),
        power in select(vec![2, 2, 3, 4]),
        seed: u64,
        doublings in 22.0..45.0f64,
    ) {
        let home = View::default().with_formula(Formula::of(&Family::ALL[family], power).unwrap()).home();
        let view = dense_dive_from(home, seed, doublings, 20_000);
        prop_assume!(view.is_some());
        let frame = render(&Request { rows: 100..101, ..request(view.unwrap(), 1280, 720, 20_000) });
        let verdicts: Vec<_> = (0..1280).step_by(80).map(|x| verify(&frame, x, 100)).collect();
        prop_assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{verdicts:?}");
        prop_assume!(count_right(&verdicts) >= LEAST_JUDGED);
    }

    #[test]
    fn higher_order_steps_are_right_wherever_they_are_taken(
        gate in 0..GATES.len() + 2,
        seed: u64,
        doublings in 34.0..90.0f64,
        widening in select(vec![0.0, 0.0, 3.0, 20.0]),
    ) {
        let view = if gate < GATES.len() { by_gate(gate, seed, doublings) } else { Some(dive(seed, 3.0 * doublings)) };
        prop_assume!(view.is_some());
        let deep = request(view.unwrap(), 1920, 1080, LIMIT);
        let reference = reference(&mut builder(&deep));
        prop_assume!(HigherOrderBuilder::new(&reference).is_some() && !reference.validity.ending.is_interior());
        let reference = Arc::new(with_higher_order(reference));
        let wider = Request { view: deep.view.zoomed(-f64::min(widening, doublings - 30.0), [0.0; 2]), ..deep };
        for simd_level in SimdLevel::available() {
            prop_assume!(count_right_samples(&wider, 400, &samples_with(&wider, 400, &reference, simd_level)) >= LEAST_JUDGED);
        }
    }

    #[test]
    fn higher_order_steps_are_right_for_powers_hybrids_and_julia_sets(
        text in select(vec!["mandelbrot", "mandelbrot 3", "mandelbrot 4", "mandelbrot 7", "sqr add; sqr mul add"]),
        julia: bool,
        seed: u64,
        doublings in 40.0..70.0f64,
    ) {
        let mut start = View::default().with_formula(text.parse().unwrap()).home();
        if julia {
            let c = dense_dive_from(start, seed, 14.0, 2000).unwrap();
            start = c.clone().with_julia(Some([&c.re(), &c.im()])).unwrap().home();
        }
        let view = dense_dive_from(start, seed, doublings, 10_000);
        prop_assume!(view.is_some());
        let request = request(view.unwrap(), 1920, 1080, LIMIT);
        let reference = reference(&mut builder(&request));
        prop_assume!(HigherOrderBuilder::new(&reference).is_some());
        let reference = Arc::new(with_higher_order(reference));
        for simd_level in [SimdLevel::best(), *SimdLevel::available().last().unwrap()] {
            let samples = samples_with(&request, 400, &reference, simd_level);
            prop_assume!(count_right_samples(&request, 400, &samples) >= LEAST_JUDGED);
        }
    }
}

#[test]
fn period_doubling_cascades_are_right_where_f64_would_have_the_digits() {
    // The Ship and the Tricorn have the Mandelbrot set's real axis.
    for text in ["mandelbrot", "tricorn", "burning-ship", "sqr add; absy sqr add"] {
        let view = view("-1.401155189", "0", "1e9").with_formula(text.parse().unwrap());
        let frame = render(&Request { rows: 330..331, ..request(view, 1280, 720, 100_000) });
        let verdicts: Vec<_> = (0..1280).step_by(53).map(|x| verify(&frame, x, 330)).collect();
        assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong { .. })), "{text}: {verdicts:?}");
        assert!(count_right(&verdicts) >= LEAST_JUDGED, "{text}: {verdicts:?}");
    }
}

#[test]
fn higher_order_steps_give_a_pixel_the_same_count_in_any_batch() {
    let request = request(view("0.2500612710671293", "-0.0000007752127428872768", "1e14"), 48, 32, 48_000);
    let reference = Arc::new(with_higher_order(reference(&mut builder(&request))));
    let [all, some] = [1, 4].map(|stride| samples_with(&request, stride, &reference, SimdLevel::best()));
    assert!(some.iter().filter(|sample| sample.count().is_some()).count() > 48);
    for (id, sample) in some.iter().enumerate() {
        assert_eq!(sample.count(), all[id / 12 * 4 * 48 + id % 12 * 4].count());
    }
}

#[test]
fn a_view_whose_offsets_are_floatexp_is_right_on_a_reference_with_a_higher_order_bla() {
    // A stretch makes the pixels far smaller than the view.
    let place = view("0", "1", "1").zoomed(886.0, [0.0; 2]).panned([0.1, 0.2]);
    let request = request(place.with_stretch(Stretch::new(4096.0, 30.0).unwrap()), 1920, 1080, LIMIT);
    let reference = Arc::new(with_higher_order(reference(&mut builder(&request))));
    assert!(request.anchor().needs_floatexp());
    assert!(
        count_right_samples(&request, 400, &samples_with(&request, 400, &reference, SimdLevel::best())) >= LEAST_JUDGED
    );
}

#[test]
fn an_orbit_in_chunks_is_right() {
    // One long gate, a thicket, minibrots with many short periods in theirs, and dips below the range of f64.
    let spiral = find(&view("-0.7500001", "0.0008", "1e13")).unwrap();
    let tiny = find(&view("0", "1", "1e380")).unwrap();
    let by_tiny = tiny.view().panned([0.0, 0.0]).zoomed(-600.0, [0.0; 2]).panned([0.31, 0.23]).zoomed(1200.0, [0.0; 2]);
    let views =
        [view("0.25000001", "0", "1e17"), spiral.view().zoomed(-3.0, [0.0; 2]), by_tiny, view("0", "1", "1e6000")];
    let (mut chunked, mut well_judged) = (0, 0);
    for view in views.into_iter().chain((0..6).filter_map(|seed| by_gate(seed % 4, seed as u64, 150.0))) {
        let request = request(view, 48, 27, 2 * LIMIT);
        let reference = reference(&mut chunking_builder(&request));
        chunked += usize::from(reference.orbits.iter().any(|orbit| orbit.whole.table.levels[0].len() > 2));
        assert!(reference.orbits.iter().all(|orbit| orbit.chunks.is_some() && orbit.whole.points.is_empty()));
        let sent: Reference = postcard::from_bytes(&postcard::to_stdvec(&reference).unwrap()).unwrap();
        let samples = samples_with(&request, 16, &Arc::new(sent), SimdLevel::best());
        well_judged += usize::from(count_right_samples(&request, 16, &samples) >= LEAST_JUDGED);
        let whole = Arc::new(crate::testing::reference(&mut builder(&request)));
        let [ours, theirs] = [Arc::new(reference), whole].map(|it| samples_with(&request, 1, &it, SimdLevel::best()));
        let differs = |id: &usize| (ours[*id].count().unwrap_or(0.0) - theirs[*id].count().unwrap_or(0.0)).abs() > 0.5;
        let mut scheduler = Scheduler::default();
        scheduler.start(request);
        for id in (0..ours.len()).filter(differs).take(5) {
            let verdict = judge(scheduler.frame().unwrap(), id as u32 % 48, id as u32 / 48, ours[id].count());
            assert!(!matches!(verdict, Verdict::Wrong { .. }), "{verdict}");
        }
    }
    assert!(chunked >= 5 && well_judged >= 4, "{chunked} in chunks, {well_judged} well judged");
}

#[test]
fn an_orbit_is_cut_into_chunks_once_it_is_too_long_to_keep() {
    // An orbit takes π / √ε steps to pass the cusp at a distance ε: here 3.1 million, and 5 million.
    for (re, is_chunked) in [("0.250000000001", false), ("0.2500000000004", true)] {
        let request = request(view(re, "0", "1e21").panned([0.0, 0.3]), 2, 1, 6_000_000);
        let reference = Arc::new(reference(&mut builder(&request)));
        assert_eq!(reference.orbits[0].chunks.is_some(), is_chunked, "{} steps", reference.validity.length);
        assert_eq!(count_right_samples(&request, 1, &samples_with(&request, 1, &reference, SimdLevel::best())), 2);
    }
}

#[test]
fn every_set_has_its_long_orbits_cut_into_chunks() {
    // The real axis is the same in all of these, and the Julia set's centre passes the same gate as its orbit of 0.
    let (re, limit) = ("0.2500000000004", 6_000_000);
    let ship = view(re, "0", "1e21").with_formula("burning-ship".parse().unwrap());
    let julia = view("0.1", "0", "1e21").with_julia(Some([re, "0"])).unwrap();
    for place in [ship, julia] {
        let request = request(place.panned([0.3, 0.0]), 1, 1, limit);
        let reference = Arc::new(reference(&mut builder(&request)));
        assert!(reference.orbits.iter().all(|orbit| orbit.chunks.is_some()), "{} steps", reference.validity.length);
        assert_eq!(count_right_samples(&request, 1, &samples_with(&request, 1, &reference, SimdLevel::best())), 1);
    }
}

#[test]
fn folded_sets_hybrids_and_julia_sets_are_right_on_orbits_in_chunks() {
    let texts =
        ["burning-ship", "mandelbrot 3", "celtic", "sqr add; absy sqr add", "sqr add; sqr mul add; negy sqr add"];
    for (text, is_julia) in texts.into_iter().flat_map(|text| [(text, false), (text, true)]) {
        let is_seen_right = |seed: u64| {
            let home = View::default().with_formula(text.parse().unwrap()).home();
            let Some(mut place) = dive_from(home, seed, 50.0) else { return false };
            if is_julia {
                // About c, its Julia set looks as the set of c does.
                place = place.clone().with_julia(Some([&place.re(), &place.im()])).unwrap();
            }
            let request = request(place, 1920, 1080, LIMIT);
            let reference = reference(&mut chunking_builder(&request));
            let is_in_chunks = reference.orbits.iter().any(|orbit| orbit.chunks.is_some());
            let sent = Arc::new(postcard::from_bytes(&postcard::to_stdvec(&reference).unwrap()).unwrap());
            is_in_chunks
                && count_right_samples(&request, 240, &samples_with(&request, 240, &sent, SimdLevel::best()))
                    >= LEAST_JUDGED
        };
        assert!((0..30).any(is_seen_right), "{text}, {is_julia}");
    }
}

#[test]
fn a_julia_set_whose_orbit_of_zero_settles_slowly_is_right_in_chunks() {
    // c is just inside the period-2 disc, so the orbit of 0 takes several chunks to settle.
    let julia = view("0", "0", "1").with_julia(Some(["-0.7506", "0"])).unwrap().home();
    let limit = 400_000;
    let request = request(dive_from(julia, 1, 60.0).unwrap(), 47, 27, limit);
    let reference = Arc::new(reference(&mut chunking_builder(&request)));
    let chunks = &reference.orbits[0].whole.table.levels[0];
    assert!(chunks.len() > 1, "{} steps", reference.validity.length);
    assert!(
        count_right_samples(&request, 8, &samples_with(&request, 8, &reference, SimdLevel::best())) >= LEAST_JUDGED
    );
}

#[test]
fn an_orbit_whose_periods_are_interpolated_is_right() {
    // A deeper view takes more terms. A narrower neck gives a longer period, and the last fills several chunks.
    for (seed, neck, further) in [(1, "0.001", 14.0), (2, "0.001", 60.0), (3, "0.0012", 200.0), (4, "0.00035", 30.0)] {
        let by_neck = dive_below(view("-0.75", neck, "1e6"), seed, 90.0, 1 << 17, |lowest| lowest + 3000.0).unwrap();
        let minibrot = find(&by_neck).unwrap();
        let (whole, limit) = (minibrot.view(), 200 * minibrot.period());
        let own = reference(&mut builder(&request(whole.clone(), 64, 64, limit)));
        let period = own.orbits[0].whole.table.levels.last().unwrap().steps[0];
        // In its own seahorse valley, an orbit goes round about fifty times.
        let offset = ComplexExp::from([-0.75, 0.06])
            * (period.a * period.b).as_complex().inverse()
            * (FloatExp::ONE / whole.height());
        let valley = whole.panned(offset.to_f64()).zoomed(12.0, [0.0; 2]);
        let place = dive_below(valley, seed, whole.log2_zoom() + further, limit, |lowest| lowest + 3000.0).unwrap();
        let request = request(place, 1920, 1080, limit);
        let mut builder = chunking_builder(&request);
        let reference = Arc::new(reference(&mut builder));
        assert!(builder.has_interpolations(), "{} of {}", reference.validity.length, minibrot.period());
        assert!(seed < 4 || minibrot.period() > 8192, "{}", minibrot.period());
        let judged = count_right_samples(&request, 400, &samples_with(&request, 400, &reference, SimdLevel::best()));
        assert!(judged >= LEAST_JUDGED, "{judged} for {seed}");
    }
}

fn inside(frame: &Frame) -> Vec<bool> {
    frame.rows().flat_map(|y| frame.row(y)).map(|sample| sample.is_inside()).collect()
}

#[test]
fn the_inside_is_proven_up_to_the_very_edge_at_any_depth() {
    // Points with λ = (3 + 4i) / 5 on the disc and on the cardioid, and their outward directions.
    for ([re, im], outward) in [(["-0.85", "0.2"], [3.0, 4.0]), (["0.37", "0.16"], [11.0, -2.0])] {
        for zoom in ["1e14", "1e40", "1e400"] {
            let frame = render(&request(view(re, im, zoom).panned([0.0011, 0.0]), 32, 18, 100_000));
            for (id, is_inside) in (0..).zip(inside(&frame)) {
                let [right, up] =
                    Size::new(32, 18).unwrap().position([f64::from(id % 32) + 0.5, f64::from(id / 32) + 0.5]);
                assert_eq!(is_inside, (right + 0.0011) * outward[0] + up * outward[1] < 0.0, "{id} at {re} {zoom}");
            }
        }
    }
}

#[test]
fn cusps_and_necks_are_proven_inside_but_for_their_channels() {
    for re in ["0.2500000001", "0.250000000004", "-1.74999999999"] {
        let frame = render(&request(view(re, "0", "1e12"), 16, 9, 200_000));
        for (id, is_inside) in inside(&frame).into_iter().enumerate() {
            assert_eq!(is_inside, id / 16 != 4, "{id} at {re}");
        }
    }
    for re in ["-0.75", "-1.25"] {
        let frame = render(&request(view(re, "0", "1e13"), 15, 9, 200_000));
        for (id, is_inside) in inside(&frame).into_iter().enumerate() {
            assert_eq!(is_inside, id % 15 != 7, "{id} at {re}");
        }
    }
}

#[test]
fn an_interior_view_is_shaded_by_its_cycle() {
    // |λ| = 4 |c + 1| in the disc. The second settles too slowly for the contraction proof.
    for (re, multiplier) in [("-0.9", 0.4), ("-1.2", 0.8), ("-0.7500000001", 0.999)] {
        let frame = render(&Request { interior: true, ..request(view(re, "0", "1e30"), 4, 4, 1_000_000) });
        let sample = frame.row(1)[1];
        let found = 1.0 - f64::from(sample.inside().room);
        assert!(sample.is_inside() && (found - multiplier).abs() < 0.01, "{re}: {found}");
    }
}
