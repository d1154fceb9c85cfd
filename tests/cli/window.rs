//! The real window on a virtual display.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

use super::*;

/// Far more than anything takes; it only keeps a broken build from running for ever.
const MOST_TRIES: usize = 200;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The zooms in one of the stored files, the newest first.
fn zooms(folder: &Folder, name: &str) -> Vec<f64> {
    let text = fs::read_to_string(folder.path("data").join(name)).unwrap_or_default();
    text.split("zoom: \"").skip(1).map(|rest| rest.split('"').next().unwrap().parse().unwrap()).collect()
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_wheel_zooms_and_a_bookmark_survives_a_kill() {
    let (folder, mut number) = (Folder::with(&[]), String::new());
    let arguments = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24"];
    let mut server = Running(folder.program("Xvfb").args(arguments).stdout(Stdio::piped()).spawn().unwrap());
    BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
    let display = format!(":{}", number.trim());
    let open = || Running(folder.command("").env("DISPLAY", &display).spawn().unwrap());
    // Input is lost until the window is up, so it is repeated.
    let repeat = |input: &str, is_done: &dyn Fn() -> bool| {
        let steps = format!("search --onlyvisible --name Deepbrot windowfocus mousemove 300 200 {input}");
        let attempt = |_| {
            folder.program("xdotool").env("DISPLAY", &display).args(steps.split(' ')).output().unwrap();
            std::thread::sleep(Duration::from_millis(700));
            is_done()
        };
        assert!((0..MOST_TRIES).any(attempt), "{input} had no effect");
    };

    let window = open();
    repeat("click --repeat 6 4", &|| zooms(&folder, "settings.ron").first().is_some_and(|&zoom| zoom > 100.0));
    repeat("key d", &|| !zooms(&folder, "bookmarks.ron").is_empty());
    drop(window);
    let kept = zooms(&folder, "bookmarks.ron");

    let _window = open();
    repeat("key d", &|| zooms(&folder, "bookmarks.ron").len() > kept.len());
    let all = zooms(&folder, "bookmarks.ron");
    assert!(all.ends_with(&kept) && all.iter().all(|&zoom| zoom > 100.0), "{all:?}");
}
