//! What colours the inside: periods, multipliers and distances, at any depth and in Julia sets.

use crate::sample::Inside;
use crate::testing::*;
use crate::{Fit, Frame, Layer, Lighting, Look, Painter, Patch, Request, Scheduler, SimdLevel, Source, View};

const SIDE: u32 = 81;

fn jewel() -> Look {
    let inside = Layer { source: Source::Multiplier, palette: "#a01030".parse().unwrap(), ..Layer::default() };
    Look { inside: Some(inside), lighting: Some(Lighting::default()), ..Look::default() }
}

fn prepared(view: View, limit: u64, look: &Look) -> Request {
    let mut request = request(view, SIDE, SIDE, limit);
    look.prepare(&mut request);
    request
}

fn paint(frame: &Frame, look: &Look) -> Vec<[u8; 4]> {
    Painter::new(look, Fit::of(frame, look.shading)).paint(frame, &Patch::within(1, 0..SIDE, 0..SIDE))
}

/// The room of the middle row's pixels that are in the middle pixel's component, from the middle to the right.
fn rooms_to_edge(frame: &Frame, period: u64) -> Vec<f32> {
    let log_period = Inside::of_cycle(period as f64, 0.0).log_period;
    let row = frame.row(SIDE / 2)[SIDE as usize / 2..].iter();
    row.take_while(|it| it.is_inside() && it.inside().log_period == log_period).map(|it| it.inside().room).collect()
}

#[test]
fn a_minibrot_is_a_smooth_ball_of_its_period_at_any_depth_and_in_any_formula() {
    let ship = view("-1.7443359375", "-0.017451171875", "1e9").with_formula("burning-ship".parse().unwrap());
    let places = [view("-1.75", "0", "50"), view("0", "1", "1e4"), view("0", "1", "1e20"), view("0", "1", "1e200")];
    let cubic = dive_from(View::default().with_formula("mandelbrot 3".parse().unwrap()), 3, 30.0).unwrap();
    for (number, start) in places.into_iter().chain([cubic, ship]).enumerate() {
        let minibrot = find(&start).unwrap();
        let frame = render(&prepared(minibrot.view().zoomed(0.8, [0.0; 2]), 400 * minibrot.period(), &jewel()));
        let rooms = rooms_to_edge(&frame, minibrot.period());
        assert!(rooms.len() > 3 && rooms[0] > 0.97, "{number}: {rooms:?}");
        assert!(rooms.windows(2).all(|pair| pair[1] < pair[0]), "{number}: {rooms:?}");
        // It falls all the way: one more step like its last would cross the edge.
        let [before, last] = rooms.last_chunk().unwrap();
        assert!(number == 5 || *last < 2.0 * (before - last), "{number}: {rooms:?}");
    }
}

#[test]
fn slow_pixels_at_a_rim_get_their_cycle_although_they_reach_the_limit() {
    // The edge of the period 3 bulb crosses this view.
    let place = view("-0.1226", "0.6505", "1500");
    let samples = |look: &Look| {
        let frame = render(&prepared(place.clone(), 200, look));
        (0..SIDE).flat_map(|y| frame.row(y).to_vec()).collect::<Vec<_>>()
    };
    let (plain, coloured, long) =
        (samples(&Look::default()), samples(&jewel()), render(&request(place.clone(), SIDE, SIDE, 1 << 20)));
    let proven: Vec<usize> =
        (0..plain.len()).filter(|&at| plain[at].is_unresolved() && coloured[at].is_inside()).collect();
    assert!(proven.len() > 1000, "{}", proven.len());
    assert!(proven.iter().all(|&at| long.row(at as u32 / SIDE)[at % SIDE as usize].count().is_none()));
}

#[test]
fn the_inside_distance_of_a_julia_set_is_about_the_true_one_at_any_depth() {
    for zoom in ["40", "1e9", "1e60", "1e400"] {
        // The unit circle passes through the middle pixel.
        let place = view("0.6", "0.8", zoom).with_julia(Some(["0", "0"])).unwrap();
        let frame = render(&prepared(place, 5000, &jewel()));
        for pixels in 1..=SIDE as usize / 2 {
            let share = frame.row(SIDE / 2)[SIDE as usize / 2 - pixels].inside().room / (0.6 * pixels as f32);
            assert!((1.3..2.0).contains(&share), "{zoom}, {pixels}: {share}");
        }
    }
}

#[test]
fn light_falls_on_the_inside_from_its_own_side() {
    let basilica = view("0", "0", "5").with_julia(Some(["-1", "0"])).unwrap();
    for place in [view("-1", "0", "9"), basilica] {
        let pixels = paint(&render(&prepared(place, 1000, &jewel())), &jewel());
        let red = |[x, y]: [u32; 2]| pixels[(y * SIDE + x) as usize][0];
        assert!(red([25, 20]) > 0xa0 && red([55, 60]) < 0x70, "{} {}", red([25, 20]), red([55, 60]));
        assert!(pixels.iter().any(|pixel| pixel[1] > 0x50), "it has a highlight");
    }
}

#[test]
fn a_julia_set_does_not_inherit_distances_as_multipliers() {
    let (place, shaded) =
        (view("0", "0", "2").with_julia(Some(["-0.9", "0.1"])).unwrap(), Look { interior: true, ..Look::default() });
    let mut scheduler = Scheduler::default();
    for look in [jewel(), shaded.clone()] {
        scheduler.start(prepared(place.clone(), 500, &look));
        drive(&mut scheduler, SimdLevel::best());
    }
    assert!(paint(scheduler.frame().unwrap(), &shaded) == paint(&render(&prepared(place, 500, &shaded)), &shaded));
}
