//! The scheduler under the executors' worst behaviour: any order, bytes, lost workers, stale results.

use proptest::prelude::*;

use crate::testing::*;
use crate::{Iterations, JobReader, JobWriter, Outcome, Request, Scheduler, SimdLevel, View, Worker};

fn started(request: &Request) -> Scheduler {
    let mut scheduler = Scheduler::default();
    scheduler.start(request.clone());
    scheduler
}

fn finish(worker: &mut Worker) -> Outcome {
    std::iter::repeat_with(|| worker.advance()).flatten().find(Outcome::is_final).unwrap()
}

fn unknown(scheduler: &Scheduler) -> usize {
    let frame = scheduler.frame().unwrap();
    frame.rows().flat_map(|y| frame.row(y)).filter(|sample| !sample.is_known()).count()
}

fn deep() -> View {
    view("-0.743643887037158704752191506", "0.131825904205311970493132056", "1e13")
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn remote_workers_that_stall_and_die_give_the_same_frame(choices in prop::collection::vec(0..90usize, 50)) {
        let request = Request { iterations: Iterations::AUTO, ..request(deep(), 200, 170, 1) };
        let mut scheduler = started(&request);
        let mut remotes: [(JobWriter, JobReader, Worker); 3] = Default::default();
        for (turn, choice) in choices.iter().cycle().enumerate() {
            if scheduler.progress().finished {
                break;
            }
            let (writer, reader, worker) = &mut remotes[(choice + turn / 50) % 3];
            let mut message = Vec::new();
            if let Some(ticket) = worker.ticket().filter(|_| *choice < 9 && turn < 200) {
                scheduler.abandon(ticket);
                (*writer, *reader, *worker) = Default::default();
            } else if worker.ticket().is_some() {
                finish(worker).write(&mut message);
                scheduler.submit(Outcome::read(&mut &message[..]).unwrap());
            } else if let Some(job) = scheduler.next_job() {
                writer.write(&job, &mut message);
                worker.begin(reader.read(&mut &message[..]).unwrap());
            }
        }
        prop_assert_eq!(counts(scheduler.frame().unwrap()), counts(&render(&request)));
    }
}

#[test]
fn a_reference_is_sent_to_a_worker_once() {
    let (mut scheduler, mut worker) =
        (started(&request(view("0", "1", "1e3000"), 100, 100, 99_999)), Worker::default());
    worker.begin(scheduler.next_job().unwrap());
    assert!(scheduler.next_job().is_none(), "tiles wait for the reference");
    scheduler.submit(finish(&mut worker));
    let (mut writer, mut reader, mut message) = (JobWriter::default(), JobReader::default(), Vec::new());
    let jobs = [(); 2].map(|()| scheduler.next_job().unwrap());
    jobs.iter().for_each(|job| writer.write(job, &mut message));
    let mut rest = &message[..];
    assert_eq!(reader.read(&mut rest).unwrap().ticket(), jobs[0].ticket());
    assert!(message.len() > 10 * rest.len());
    assert!(JobReader::default().read(&mut { rest }).is_err());
    assert_eq!(reader.read(&mut rest).unwrap().ticket(), jobs[1].ticket());
    assert!(rest.is_empty() && reader.read(&mut &message[..message.len() / 2]).is_err());
}

#[test]
fn stages_go_from_coarse_to_fine_and_outward_and_compute_each_pixel_once() {
    let request = Request { focus: [-0.6, 0.4], exact: true, ..request(view("0.6", "0.7", "9"), 640, 360, 500) };
    let mut scheduler = started(&request);
    drive(&mut scheduler, SimdLevel::best());
    let patches = scheduler.take_patches();
    assert!(patches.is_sorted_by_key(|patch| std::cmp::Reverse(patch.stride)) && patches[0].stride == 8);
    let fine: Vec<_> = patches.iter().filter(|patch| patch.stride == 1).collect();
    assert!(fine[0].columns.contains(&104) && fine[0].rows.contains(&36));
    assert_eq!(fine.iter().map(|patch| patch.area()).sum::<usize>(), 640 * 360);
    let total: f64 = counts(scheduler.frame().unwrap()).into_iter().flatten().sum();
    assert!((scheduler.progress().iterations / total - 1.0).abs() < 1e-9);
}

#[test]
fn patches_cover_mirrored_rows_too() {
    let mut scheduler = started(&request(View::default().panned([0.0, 0.1]), 300, 200, 100));
    drive(&mut scheduler, SimdLevel::best());
    let fine = scheduler.take_patches().into_iter().filter(|patch| patch.stride == 1);
    assert_eq!(fine.map(|patch| patch.area()).sum::<usize>(), 300 * 200);
}

#[test]
fn long_jobs_pause_and_a_new_view_drops_them() {
    // One long orbit, and pixels that take millions of steps to settle, in a hybrid whose inside cannot be proven.
    let hybrid = "sqr add; rot{0} sqr add".parse().unwrap();
    for slow in [view("-1.9", "0", "1e9000"), view("-1.2500001", "0", "1e9").with_formula(hybrid)] {
        let (mut scheduler, mut worker) = (started(&request(slow, 64, 64, 1 << 22)), Worker::default());
        let job = scheduler.next_job().unwrap();
        let ticket = job.ticket();
        worker.begin(job);
        assert!((0..50).all(|_| worker.advance().is_none()) && scheduler.wants(ticket));
        scheduler.start(request(View::default(), 64, 64, 100));
        assert!(!scheduler.wants(ticket));
    }
}

#[test]
fn a_stale_result_is_dropped() {
    let (mut scheduler, mut worker) = (started(&request(View::default(), 64, 64, 100)), Worker::default());
    worker.begin(scheduler.next_job().unwrap());
    scheduler.start(request(view("0.3", "0.5", "20"), 64, 64, 100));
    scheduler.submit(finish(&mut worker));
    assert_eq!(unknown(&scheduler), 64 * 64);
}

#[test]
fn panning_computes_only_the_uncovered_strip() {
    for view in [view("-0.7", "0.3", "30"), deep()] {
        let mut scheduler = started(&request(view.clone(), 120, 90, 9000));
        drive(&mut scheduler, SimdLevel::best());
        scheduler.start(request(view.panned([7.0 / 90.0, -3.0 / 90.0]), 120, 90, 9000));
        assert_eq!(unknown(&scheduler), 120 * 90 - 113 * 87);
        assert_eq!(scheduler.progress().orbit, None, "the reference is kept");
        drive(&mut scheduler, SimdLevel::best());
        assert!(assert_right(scheduler.frame().unwrap(), 60) > 30);
    }
}

#[test]
fn raising_the_limit_repeats_only_unfinished_pixels() {
    let [low, high] = [200, 5000].map(|limit| request(view("-0.7436", "0.1318", "900"), 120, 90, limit));
    let mut scheduler = started(&low);
    drive(&mut scheduler, SimdLevel::best());
    let black = counts(scheduler.frame().unwrap()).iter().filter(|count| count.is_none()).count();
    scheduler.start(high.clone());
    assert!((1..=black).contains(&unknown(&scheduler)));
    drive(&mut scheduler, SimdLevel::best());
    assert_eq!(counts(scheduler.frame().unwrap()), counts(&render(&high)));
    scheduler.start(low.clone());
    drive(&mut scheduler, SimdLevel::best());
    assert_eq!(counts(scheduler.frame().unwrap()), counts(&render(&low)));
}

#[test]
fn a_reused_reference_gives_right_pixels() {
    for start in [dive(1, 70.0), find(&dive(2, 50.0)).unwrap().view().clone(), view("0", "1", "1e400")] {
        let mut scheduler = started(&request(start.clone(), 47, 27, 20_000));
        drive(&mut scheduler, SimdLevel::best());
        for moved in [start.zoomed(3.9, [0.1, 0.2]), start.zoomed(-3.9, [0.0; 2]), start.panned([3.0, 2.0])] {
            scheduler.start(request(moved, 47, 27, 20_000));
            assert_eq!(scheduler.progress().orbit, None);
            drive(&mut scheduler, SimdLevel::best());
            assert!(assert_right(scheduler.frame().unwrap(), 20) > 10);
        }
    }
}

#[test]
fn bands_join_up_to_the_whole_image() {
    for view in [View::default(), deep()] {
        let whole = Request { exact: true, ..request(view, 90, 70, 5000) };
        let bands = [0..1, 1..45, 45..45, 45..99].map(|rows| counts(&render(&Request { rows, ..whole.clone() })));
        assert_eq!(bands.concat(), counts(&render(&whole)));
    }
}

#[test]
fn the_smallest_images_render() {
    for (width, height) in [(1, 1), (1, 9000), (9000, 1), (2, 3)] {
        for view in [View::default(), deep()] {
            let frame = render(&request(view, width, height, 3000));
            assert_eq!(counts(&frame).len() as u32, width * height);
            assert_right(&frame, 3);
        }
    }
}
