//! Bookmarks, dropped files and tours.

use std::path::PathBuf;
use std::sync::Arc;

use super::*;
use crate::library::{Bookmark, Change, SettingsStore, import, native_format};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(window: &mut Window, fixture: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(fixture);
    window.input_mut().dropped_files.push(Arc::new(Dropped(path)));
}

fn names(window: &Window) -> Vec<&str> {
    window.state().state.shelves.bookmarks.bookmarks().iter().map(|bookmark| &*bookmark.name).collect()
}

#[test]
fn bookmarks_are_added_renamed_moved_deleted_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = open_in(folder.path());
    [Key::D, Key::Plus, Key::D, Key::B].into_iter().for_each(|key| window.press(key));
    let first = names(&window)[1].to_owned();
    window.click("Rename");
    window.get_by_label("New name").type_text("<b>\"Mine\" ../-x");
    window.press(Key::Enter);
    window.click("Move down");
    window.click("Delete");
    assert_eq!(names(&window), ["<b>\"Mine\" ../-x"]);
    window.click("Undo");
    drop(window);
    assert_eq!(names(&open_in(folder.path())), [&first, "<b>\"Mine\" ../-x"]);
}

#[test]
fn of_5000_bookmarks_only_those_in_sight_are_laid_out() {
    with_window(|window| {
        let numbered =
            |number| Bookmark { name: format!("No. {number}"), zoom: format!("1e{number}"), ..Bookmark::default() };
        window.paste(&native_format::write_bookmarks(&(0..5000).map(numbered).collect::<Vec<_>>()));
        window.press(Key::B);
        assert_eq!(names(window).len(), 5000);
        assert!(window.get_all_by_label("Delete").count() < 20);
        window.get_by_label("Search the bookmarks").focus();
        window.paste("no. 4321");
        window.click("Go to No. 4321");
        assert_eq!(window.view().zoom(), "1e4321");
    });
}

#[test]
fn dropped_files_open() {
    with_window(|window| {
        drop_file(window, "other/place.kfr");
        window.until(|window| window.view().mirror());
        drop_file(window, "other/palette.map");
        window.until(|window| window.state().state.explorer.look.palette.colors().len() == 3);
        drop_file(window, "other/places.par");
        window.until(|window| names(window) == ["Valley", "Corners"]);
        drop_file(window, "missing.kfr");
        window.until(|window| window.notices().contains("missing.kfr"));
    });
}

#[test]
fn a_tour_plays_pauses_scrubs_and_gives_way_to_the_hand() {
    with_window(|window| {
        let time = |window: &Window| window.state().state.explorer.player().unwrap().time;
        drop_file(window, "v1/tour.ron");
        window.until(|window| window.query_by_label("Here").is_some());
        window.click("Pause");
        let paused = time(window);
        window.run_steps(20);
        assert_eq!(time(window), paused);
        window.get_by_label("Position in the tour").set_value_accesskit(1.5);
        window.run_steps(2);
        assert!((window.view().rotation() - 10.0).abs() < 1e-6);
        window.click("Play");
        window.until(|window| window.view().zoom() == "1e9");
        window.hover_at(MIDDLE);
        window.event(wheel(1.0));
        window.step();
        assert!(window.state().state.explorer.player().is_none());
    });
}

#[test]
fn a_tour_is_built_from_views_and_a_dive_takes_one_click() {
    with_window(|window| {
        let home = window.view();
        window.press(Key::T);
        window.click("Add this view");
        window.press(Key::Plus);
        window.settle();
        let closer = window.view();
        ["Add this view", "Move down"].into_iter().for_each(|label| window.click(label));
        let stops = window.state().state.settings.tour.stops.iter().map(|stop| stop.place.zoom.clone());
        assert_eq!(stops.collect::<Vec<_>>(), [closer.zoom(), home.zoom()]);
        window.click("Dive to this view");
        assert_eq!(window.view().zoom(), View::default().zoom());
        window.until(|window| window.view() == closer);
    });
}

#[test]
fn copied_coordinates_paste_back_to_the_same_view() {
    with_window(|window| {
        window.paste("#re=-0.5&im=0.6&zoom=8&rotate=30&v=1");
        window.settle();
        let view = window.view();
        window.event(Event::Key {
            key: Key::K,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        });
        window.step();
        let [egui::OutputCommand::CopyText(text)] = &window.output().platform_output.commands.clone()[..] else {
            panic!()
        };
        window.press(Key::H);
        window.paste(text);
        window.settle();
        assert_eq!(window.view(), view);
    });
}

#[test]
fn a_replaced_gradient_can_be_had_back() {
    with_window(|window| {
        window.paste("#102030 #ffcc00");
        window.press(Key::P);
        (0..5).for_each(|number| window.state_mut().state.notices.tell(&number.to_string()));
        window.run_steps(4);
        window.click("Undo");
        assert_eq!(window.state().state.explorer.look.palette.colors(), [[16, 32, 48], [255, 204, 0]]);
    });
}

#[test]
fn a_held_key_adds_one_bookmark() {
    with_window(|window| {
        (0..5).for_each(|_| window.key_down(Key::D));
        window.run_steps(4);
        assert_eq!(names(window).len(), 1);
    });
}

#[test]
fn two_windows_build_one_tour() {
    let folder = tempfile::tempdir().unwrap();
    let mut windows = [open_in(folder.path()), open_in(folder.path())];
    for window in &mut windows {
        window.event(Event::WindowFocused(true));
        window.press(Key::T);
        window.click("Add this view");
        window.run_steps(30);
    }
    drop(windows);
    assert_eq!(open_in(folder.path()).state().state.settings.tour.stops.len(), 2);
}

#[test]
fn one_of_two_identical_bookmarks_can_be_renamed() {
    with_window(|window| {
        let twins = vec![Bookmark { name: "Twin".into(), ..Bookmark::default() }; 2];
        window.state_mut().state.shelves.bookmarks.change(Change::Insert { index: 0, bookmarks: twins });
        window.press(Key::B);
        window.click("Rename");
        window.get_by_label("New name").type_text("Other");
        window.press(Key::Enter);
        assert_eq!(names(window), ["Other", "Twin"]);
    });
}

#[test]
fn a_view_that_never_rests_is_saved_all_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = open_in(folder.path());
    let saved = || SettingsStore::open(Storage::at(folder.path().into())).1.unwrap().place;
    window.run_steps(30);
    let at_rest = saved();
    window.hover_at(MIDDLE);
    for step in 0..330 {
        assert!(step != 200 || saved() == at_rest);
        window.event(wheel(if step % 20 < 10 { -0.3 } else { 0.29 }));
        window.step();
    }
    assert_ne!(saved(), at_rest);
}

#[test]
fn starting_with_a_palette_keeps_the_last_view() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = open_in(folder.path());
    window.press(Key::Plus);
    window.settle();
    window.run_steps(30);
    let view = window.view();
    drop(window);
    let mut window = open_with(folder.path(), Some(import::pasted("#102030 #ffcc00", 1.0)));
    window.run_steps(4);
    assert_eq!((window.view().zoom(), window.state().state.explorer.look.palette.colors().len()), (view.zoom(), 2));
}
