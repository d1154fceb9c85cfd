//! `render` and `find`.

use super::*;

fn textbook_count(re: f64, im: f64, limit: u32) -> f64 {
    let (mut x, mut y) = (0f64, 0f64);
    for step in 1..=limit {
        (x, y) = (x * x - y * y + re, 2.0 * x * y + im);
        if x.hypot(y) > 256.0 {
            return f64::from(step) + 1.0 - x.hypot(y).log2().log2();
        }
    }
    f64::INFINITY
}

#[test]
fn counts_lie_on_the_documented_grid() {
    let folder = Folder::with(&[]);
    for (flags, orient) in [("", (|x, y| (x, y)) as fn(f64, f64) -> _), ("--mirror --rotate 90", |x, y| (y, x))] {
        folder.run(&format!("render --re -0.7 --im 0.3 --zoom 3 --iterations 60 --size 31x20 -o a.npy {flags}"));
        assert!(String::from_utf8_lossy(&folder.read("a.npy")).contains("'shape': (20, 31)"));
        for (id, count) in (0..).zip(folder.counts("a.npy")) {
            let (re, im) = orient(f64::from(id % 31) - 15.0, 9.5 - f64::from(id / 31));
            let expected = textbook_count(-0.7 + re / 15.0, 0.3 + im / 15.0, 60);
            assert!(count == expected || (count - expected).abs() < 1e-3, "{flags} {id}: {count}, not {expected}");
        }
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = Folder::with(&[]);
    for view in ["", "--re -0.743643887037151 --im 0.13182590420533 --zoom 1e13", "--re 0 --im 1 --zoom 1e1000"] {
        for output in ["a.npy", "a.png"] {
            let [one, two, five] = [1, 2, 5].map(|threads| {
                folder.run(&format!("render {view} --size 320x180 --samples 3 --threads {threads} -o {output}"));
                folder.read(output)
            });
            assert!(one == two && one == five, "{view} {output}");
        }
    }
}

#[test]
fn verify_reports_on_the_pixels() {
    let report = Folder::with(&[]).run("render --re -2 --im 0 --zoom 1e400 --size 64x36 --exact --verify 12 -o a.png");
    assert!(report.contains("12 right") && report.contains("0 wrong"), "{report}");
}

#[test]
fn tiny_tall_and_far_away_images_render() {
    let folder = Folder::with(&[]);
    for (flags, pixels) in [("--size 1x1", 1), ("--size 1x3000", 3000), ("--size 4x4 --re 1e90 --zoom 1e50", 16)] {
        folder.run(&format!("render {flags} -o a.png"));
        assert_eq!(folder.pixels("a.png").len(), 3 * pixels);
    }
}

#[test]
fn an_image_of_several_bands_has_no_seam() {
    let folder = Folder::with(&[]);
    let link = "deepbrot:#re=0.6&im=0.9&zoom=20&iterations=99&fit=log_3_2&v=1";
    // So many samples make the bands short. In this smooth view, no pixel wants more than one.
    folder.run(&format!("render {link} --size 400x300 --samples 256 -o bands.png"));
    folder.run(&format!("render {link} --size 400x300 -o whole.png"));
    assert!(folder.pixels("bands.png") == folder.pixels("whole.png"));
}

#[test]
fn a_png_of_many_strips_and_bands_has_every_checksum_right() {
    let folder = Folder::with(&[]);
    folder.run("render galaxy --size 333x2000 --samples 40 --iterations 300 -o a.png");
    let mut options = png::DecodeOptions::default();
    options.set_ignore_checksums(false);
    let mut reader =
        png::Decoder::new_with_options(std::io::Cursor::new(folder.read("a.png")), options).read_info().unwrap();
    reader.next_frame(&mut vec![0; 3 * 333 * 2000]).unwrap();
    reader.finish().unwrap();
}

#[test]
fn find_prints_a_bookmark_that_opens() {
    let folder = Folder::with(&[]);
    let bookmark = folder.run("find --re -0.743643887037151 --im 0.13182590420533 --zoom 1e10");
    assert!(bookmark.contains("period: 998") && bookmark.contains("6.26e-16"), "{bookmark}");
    fs::write(folder.path("found.ron"), bookmark).unwrap();
    folder.run("render found.ron --size 9x9 -o a.npy");
    let counts = folder.counts("a.npy");
    assert!(counts[40].is_infinite() && counts[0].is_finite());
}

#[test]
fn find_stops_where_the_pattern_has_doubled() {
    let folder = Folder::with(&[]);
    fs::write(folder.path("found.ron"), folder.run("find --re 0 --im 1 --zoom 1e40 --depth 0.75")).unwrap();
    folder.run("render found.ron --size 9x9 -o a.npy");
    let counts = folder.counts("a.npy");
    // The same after half a turn, but not after a quarter.
    assert!((0..40).all(|id| (counts[id] - counts[80 - id]).abs() < 0.01), "{counts:?}");
    assert!((0..9).any(|id| (counts[id] - counts[8 + 9 * id]).abs() > 0.1), "{counts:?}");
    for share in ["0", "1.5", "-1", "NaN"] {
        assert_refused(folder.command(&format!("find --depth {share}")), 2, "--depth");
    }
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    let folder = Folder::with(&[]);
    for command in ["", "render", "find", "convert", "tour", "bench"] {
        assert!(folder.run(&format!("{command} --help")).contains("Example"));
    }
    assert!(folder.run("completions bash").contains("--shard"));
}

#[test]
fn the_hunt_for_cliffs_gives_links_that_open() {
    let folder = Folder::with(&[]);
    let report = folder.run("bench cliffs --seed 3 --dives 2");
    let links: Vec<&str> = report.lines().filter(|line| line.contains("zoom=")).collect();
    assert!(!links.is_empty() && report.matches("times its neighbours").count() == links.len(), "{report}");
    for link in links {
        folder.run(&format!("render {link} --iterations 100 --size 4x4 -o a.npy"));
        assert!(folder.read("a.npy").starts_with(b"\x93NUMPY"));
    }
}

#[cfg(unix)]
const ENDLESS_VERIFICATION: &str =
    "render --re -0.1 --im 0 --zoom 100 --size 4x4 --iterations 1e12 --verify 1 -o a.npy";

#[test]
#[cfg(unix)]
fn one_interrupt_ends_a_verification_that_would_take_days() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(ENDLESS_VERIFICATION);
    let mut child = command.stderr(std::process::Stdio::piped()).stdout(std::process::Stdio::piped()).spawn().unwrap();
    wait_until(&mut child, || !folder.names("").is_empty());
    // The picture takes milliseconds, so by now the verification has begun.
    std::thread::sleep(std::time::Duration::from_secs(1));
    send_signal(&child, "TERM");
    child.wait_with_output().unwrap().assert().code(1).stdout("");
    assert!(folder.names("").is_empty());
}

#[test]
#[cfg(unix)]
fn under_nohup_a_hangup_is_ignored_and_kill_leaves_no_file() {
    let folder = Folder::with(&[]);
    let mut command = folder.program("nohup");
    command.arg(PROGRAM);
    command.args(ENDLESS_VERIFICATION.split(' '));
    let mut child = command.stderr(std::process::Stdio::piped()).stdout(std::process::Stdio::piped()).spawn().unwrap();
    wait_until(&mut child, || !folder.names("").is_empty());
    for signal in ["HUP", "TERM"] {
        std::thread::sleep(std::time::Duration::from_secs(1));
        assert!(child.try_wait().unwrap().is_none());
        send_signal(&child, signal);
    }
    child.wait_with_output().unwrap().assert().code(1);
    assert!(folder.names("").is_empty());
}

#[test]
fn a_palette_from_a_place_without_colours_gets_a_note() {
    let folder = Folder::with(&[]);
    fs::write(folder.path("plain.ron"), r#"(re: "0", im: "0", zoom: "1")"#).unwrap();
    let output = folder.command("render --palette plain.ron --size 4x4 -o a.png").assert().success();
    assert!(String::from_utf8_lossy(&output.get_output().stderr).contains("has no colours"));
}

#[test]
fn the_next_render_clears_away_what_a_killed_one_left() {
    let folder = Folder::with(&[]);
    let mut child = folder.command("render --size 90000x90000 -o a.png").spawn().unwrap();
    wait_until(&mut child, || !folder.names("").is_empty());
    child.kill().and_then(|()| child.wait()).unwrap();
    folder.run("render --size 9x9 -o b.png");
    assert_eq!(folder.names(""), ["b.png"]);
}

#[test]
fn a_limit_that_leaves_much_undecided_gets_a_note() {
    let folder = Folder::with(&[]);
    let stderr = |arguments: &str| {
        let output = folder.command(arguments).assert().success();
        String::from_utf8_lossy(&output.get_output().stderr).into_owned()
    };
    let julia = "render --julia-re -0.75 --julia-im 0.003 -o a.png";
    assert_eq!(stderr(&format!("{julia} --size 160x90")), "");
    // The second has several bands.
    for size in ["160x90", "1280x720 --samples 16"] {
        assert!(stderr(&format!("{julia} --size {size} --iterations 500")).contains("% of the picture is undecided"));
    }
    let dive = "tour deepbrot:#re=-0.7463&im=0.1102&zoom=400&iterations=60&v=1 --size 32x18 --fps 1 -o frames";
    assert!(stderr(dive).contains("of some frames is undecided"));
}
