//! Frames that are written, read and resumed.

use crate::testing::*;
use crate::{
    Colouring, Encoding, Error, Frame, Lighting, Look, Outcome, Request, Scheduler, Shading, SimdLevel, Size, Texture,
    View, Worker,
};

fn textured() -> Look {
    Look { lighting: Some(Lighting::default()), texture: Some(Texture::default()), ..Look::default() }
}

fn prepared(view: &View, look: &Look) -> Request {
    let mut request =
        Request { samples: 3, place: Some(view.clone()), ..Request::new(view.clone(), Size::new(200, 130).unwrap()) };
    look.prepare(&mut request);
    request
}

fn finish(scheduler: &mut Scheduler, look: &Look) -> Vec<u8> {
    scheduler.encode(Encoding::Rgb16(Colouring::new(look.clone())), 0..130);
    drive(scheduler, SimdLevel::best());
    scheduler.take_strips().into_iter().flat_map(|strip| strip.bytes).collect()
}

fn fresh(view: &View, look: &Look) -> (Vec<u8>, Scheduler) {
    let mut scheduler = Scheduler::default();
    scheduler.start(prepared(view, look));
    (finish(&mut scheduler, look), scheduler)
}

fn written(scheduler: &Scheduler) -> Vec<u8> {
    let mut bytes = Vec::new();
    scheduler.frame().unwrap().write(&mut bytes).unwrap();
    bytes
}

fn resumed(view: &View, look: &Look, bytes: &[u8]) -> Option<Scheduler> {
    let mut scheduler = Scheduler::default();
    scheduler.resume(Frame::read(prepared(view, look), &mut &*bytes).unwrap()?);
    Some(scheduler)
}

#[test]
fn a_complete_frame_is_only_repainted_and_gives_the_picture_of_a_fresh_one() {
    for view in [View::default(), view("0", "1", "1e300")] {
        for first in [Look::default(), textured()] {
            let other = Look { palette: "Ember".parse().unwrap(), shading: Shading::Histogram, ..first.clone() };
            let mut scheduler = resumed(&view, &other, &written(&fresh(&view, &first).1)).unwrap();
            assert!(scheduler.progress().finished && scheduler.next_job().is_none());
            assert!(finish(&mut scheduler, &other) == fresh(&view, &other).0);
        }
    }
}

#[test]
fn a_frame_goes_on_from_any_moment_with_only_the_work_that_is_left() {
    for view in [view("-0.7463", "0.1102", "400"), view("0", "1", "1e40"), View::default()] {
        let (expected, whole) = fresh(&view, &Look::default());
        let (mut scheduler, mut worker, mut least_work) = (Scheduler::default(), Worker::default(), f64::INFINITY);
        scheduler.start(prepared(&view, &Look::default()));
        for number in 0.. {
            let Some(job) = scheduler.next_job() else { break };
            worker.begin(job);
            scheduler.submit(std::iter::repeat_with(|| worker.advance()).flatten().find(Outcome::is_final).unwrap());
            if scheduler.progress().surveyed && number % 4 == 0 {
                let mut later = resumed(&view, &Look::default(), &written(&scheduler)).unwrap();
                assert!(finish(&mut later, &Look::default()) == expected, "after job {number}");
                least_work = least_work.min(later.progress().iterations);
            }
        }
        assert!(least_work < whole.progress().iterations / 3.0);
    }
}

#[test]
fn a_frame_serves_only_looks_whose_channels_it_has() {
    let view = view("-0.7463", "0.1102", "400");
    let [plain, rich] = [Look::default(), textured()].map(|look| written(&fresh(&view, &look).1));
    let finer = Look { texture: Some(Texture { detail: 5, ..Texture::default() }), ..textured() };
    assert!(resumed(&view, &textured(), &plain).is_none() && resumed(&view, &finer, &rich).is_none());
    assert!(resumed(&view, &Look::default(), &rich).unwrap().progress().finished);

    let shaded = Look { interior: true, ..Look::default() };
    let mut scheduler = resumed(&view, &shaded, &plain).unwrap();
    assert!(!scheduler.progress().finished && finish(&mut scheduler, &shaded) == fresh(&view, &shaded).0);
}

#[test]
fn damage_anywhere_is_noticed() {
    let view = View::default();
    let sound = written(&fresh(&view, &textured()).1);
    for at in (0..80).chain((80..sound.len()).step_by(4999)).chain([sound.len() - 1]) {
        let mut flipped = sound.clone();
        flipped[at] ^= 0x10;
        for damaged in [&flipped[..], &sound[..at]] {
            assert!(
                matches!(Frame::read(prepared(&view, &textured()), &mut &*damaged), Err(Error::KeptSamples)),
                "at byte {at}"
            );
        }
    }
}
