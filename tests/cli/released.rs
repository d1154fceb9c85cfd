//! Files, links and flags of format version 1 still give the pictures that its release drew, which are in `v1/drawn`.

use super::*;

const FILES: [&str; 5] = ["v1/bookmarks.ron", "v1/link.txt", "v1/place.ron", "v1/picture.png", "v1/tour.ron"];
/// Each picture's name, and the arguments that it was rendered with.
const PICTURES: [(&str, &str); 10] = [
    ("bookmarks", "bookmarks.ron"),
    ("link", "link.txt"),
    ("place", "place.ron"),
    ("picture", "picture.png"),
    ("whole-set", ""),
    ("deep", "three-suns"),
    (
        "flags",
        "place.ron --re -0.7463 --im 0.1102 --zoom 400 --rotate 30 --mirror --iterations 500 --samples 9 --exact --threads 2 --palette glacier",
    ),
    ("bands", "deepbrot:#re=-0.7463&im=0.1102&zoom=400&shading=banded&radius=2&v=1"),
    ("distance", "deepbrot:#re=-0.7463&im=0.1102&zoom=400&shading=distance&relief=0.8&hue=40&v=1"),
    ("interior", "deepbrot:#re=-0.12&im=0.75&zoom=12&interior=1&density=2&offset=0.3&v=1"),
];

/// Rounding decides the pixels on the set's very edge, and it differs between processors.
#[track_caller]
fn assert_as_drawn(folder: &Folder, ours: &str, name: &str) {
    let (ours, theirs) = (folder.pixels(ours), folder.pixels(drawn(name).to_str().unwrap()));
    assert_eq!(ours.len(), theirs.len());
    let changed = ours.iter().zip(&theirs).filter(|(one, other)| one.abs_diff(**other) > 2).count();
    assert!(changed <= ours.len() / 100, "{name}: {changed} of {} values differ", ours.len());
}

fn drawn(name: &str) -> PathBuf {
    fixture(&format!("v1/drawn/{name}.png"))
}

#[test]
fn places_give_their_pictures() {
    let folder = Folder::with(&FILES);
    for (name, arguments) in PICTURES {
        folder.run(&format!("render {arguments} --size 48x27 -o a.png"));
        assert_as_drawn(&folder, "a.png", name);
    }
}

#[test]
fn the_place_inside_each_picture_gives_it_again() {
    let folder = Folder::with(&[]);
    for (name, arguments) in PICTURES {
        let samples = if arguments.contains("--samples 9") { 9 } else { 1 };
        fs::copy(drawn(name), folder.path("old.png")).unwrap();
        folder.run(&format!("render old.png --samples {samples} --size 48x27 -o a.png"));
        assert_as_drawn(&folder, "a.png", name);
    }
}

#[test]
fn a_tour_gives_its_frames() {
    let folder = Folder::with(&FILES);
    folder.run("tour tour.ron --size 48x27 --fps 4 -o frames");
    assert_eq!(folder.names("frames").len(), 13);
    assert_as_drawn(&folder, "frames/0000006.png", "tour");
}
