//! The panels, and what comes back on restart.

use deepbrot_renderer::Shading;
use egui_kittest::kittest::NodeT;

use super::*;
use crate::library::import::{self, Content};
use crate::platform::Source;
use crate::ui::action::Action;

#[test]
fn recolouring_does_not_iterate_again() {
    with_window(|window| {
        let (work, time) = (window.state().progress().iterations, window.state().state.picture.report().time);
        window.press(Key::C);
        ["Palette", "Ember", "Bands", "Histogram", "Lock the colours"]
            .into_iter()
            .for_each(|label| window.click(label));
        window.settle();
        let (look, report) = (&window.state().state.explorer.look, window.state().state.picture.report());
        assert_eq!((&*look.palette.to_string(), look.shading, look.fit.is_some()), ("Ember", Shading::Histogram, true));
        assert_eq!((report.progress.iterations, report.time), (work, time));
    });
}

#[test]
fn the_limit_is_automatic_until_it_is_set() {
    with_window(|window| {
        let automatic = window.state().state.picture.report().limit;
        window.press(Key::Period);
        window.settle();
        assert_eq!(window.state().state.picture.report().limit, 2 * automatic);
        window.press(Key::V);
        window.click("Automatic");
        assert_eq!(window.state().state.explorer.place().iterations.limit(), None);
    });
}

#[test]
fn the_inset_tells_the_period_under_the_pointer() {
    with_window(|window| {
        window.hover_at(MIDDLE - vec2(70.0, 10.0));
        window.press(Key::I);
        window.until(|window| window.query_by_label("Inside, period 2").is_some());
    });
}

#[test]
fn a_copied_link_leads_back() {
    with_window(|window| {
        [Key::Plus, Key::Q, Key::P].into_iter().for_each(|key| window.press(key));
        window.settle();
        let place = window.state().state.explorer.place();
        let link = &window.copy_with(Key::L);
        [Key::H, Key::P].into_iter().for_each(|key| window.press(key));
        window.paste(link);
        window.settle();
        assert_eq!(window.state().state.explorer.place(), place);
        window.paste(&link[..link.len() - 9]);
        assert!(window.notices().contains("cut short"));
    });
}

#[test]
fn an_exported_picture_has_its_size_and_leads_back() {
    with_window(|window| {
        let (folder, bookmark) = (tempfile::tempdir().unwrap(), window.state().state.explorer.bookmark());
        let (path, size) = (folder.path().join("a.png"), deepbrot_renderer::Size::new(901, 300).unwrap());
        let export = picture_of(&bookmark, size, 4);
        window.state().state.actions.send(Action::Save(path.clone(), export));
        window.until(|window| window.notices().contains("Saved a.png"));
        assert_eq!(import::file(Source::open(&path).unwrap(), 1.0).unwrap().content, Content::Places(vec![bookmark]));
        assert_eq!(std::fs::read(&path).unwrap()[16..24], [901u32, 300].map(u32::to_be_bytes).concat());

        let size = deepbrot_renderer::Size::new(90_000, 90_000).unwrap();
        let export = picture_of(&Bookmark::default(), size, 4);
        window.state().state.actions.send(Action::Save(folder.path().join("b.png"), export));
        window.until(|_| folder.path().read_dir().unwrap().count() == 2);
        window.run_steps(3);
        window.click("Cancel");
        window.until(|_| folder.path().read_dir().unwrap().count() == 1);
    });
}

#[test]
fn the_view_and_the_settings_come_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = open_in(folder.path());
    window.paste("deepbrot:#re=0&im=1&zoom=1e50&palette=Ember&v=1");
    window.press(Key::J);
    let place = window.state().state.explorer.place();
    drop(window);
    let window = open_in(folder.path());
    assert_eq!((window.state().state.explorer.place(), window.state().state.settings.julia), (place, true));
}

#[test]
fn every_control_has_a_name_for_screen_readers() {
    with_window(|window| {
        window.press(Key::D);
        for key in [Key::J, Key::E, Key::N, Key::C, Key::B, Key::T, Key::S, Key::V, Key::Questionmark, Key::G] {
            window.press(key);
            let controls = [Role::Button, Role::Slider, Role::CheckBox, Role::TextInput, Role::SpinButton];
            for node in window.root().children_recursive().map(|node| node.accesskit_node()) {
                assert!(
                    !controls.contains(&node.role()) || node.label().is_some_and(|label| !label.is_empty()),
                    "{key:?}"
                );
            }
        }
    });
}
