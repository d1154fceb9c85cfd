//! A user who does anything at all.

use egui::{TouchDeviceId, TouchId};
use egui_kittest::kittest::NodeT;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::ui::keys::SHORTCUTS;

const SIDES: [f32; 8] = [0.0, 1.0, 7.0, 90.0, 360.0, 500.0, 700.0, 900.0];
const PASTED: [&str; 7] = [
    "-",
    "NaN",
    "#f00 #00f",
    "#re=0&im=1&zoom=1e400&v=1",
    "#re=9e99&im=0&zoom=1e-100&v=1",
    "#tour=gallery&v=1",
    "#formula=buffalo+3&julia=-4_0.1&re=0&im=0&zoom=1&stretch=1e6_45&v=2",
];

fn act(window: &mut Window, kind: u8, [x, y]: [f32; 2], choice: usize) {
    let pos = window.ctx.content_rect().lerp_inside([x, y]);
    let modifiers = [Modifiers::NONE, Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND][choice / 7 % 4];
    let which = [PointerButton::Primary, PointerButton::Secondary][choice % 2];
    match kind {
        0..4 => window.hover_at(pos),
        4..7 => window.event(button(pos, which, !choice.is_multiple_of(3), modifiers)),
        7..9 => window.event(wheel((x - 0.4) * 30.0)),
        // A file dialog would open for real.
        9..12 => SHORTCUTS[choice % SHORTCUTS.len()]
            .2
            .iter()
            .filter(|key| **key != Key::O)
            .for_each(|key| window.key_press(*key)),
        12 => drop(window.set_size(vec2(SIDES[choice % 8], SIDES[choice / 8 % 8]))),
        13 => drop(window.set_pixels_per_point([1.0, 1.5, 0.8][choice % 3])),
        14 => window.event(Event::Paste(PASTED[choice % PASTED.len()].to_owned())),
        15..17 => {
            let phase = [TouchPhase::Start, TouchPhase::Move, TouchPhase::Move, TouchPhase::End][choice % 4];
            let (device_id, id) = (TouchDeviceId(0), TouchId(choice as u64 / 4 % 2));
            window.event(Event::Touch { device_id, id, phase, pos, force: None });
        }
        _ => {
            let is_control = |node: &egui_kittest::Node| {
                let (role, label) = (node.accesskit_node().role(), node.accesskit_node().label().unwrap_or_default());
                [Role::Button, Role::CheckBox, Role::RadioButton].contains(&role)
                    && !label.ends_with('…')
                    && label != "Open a file"
            };
            let controls: Vec<_> = window.root().children_recursive().filter(is_control).collect();
            controls.get(choice % controls.len().max(1)).into_iter().for_each(|node| node.click_accesskit());
        }
    }
    window.step();
}

proptest! {
    #![proptest_config(Config {
        cases: 6,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    })]

    #[test]
    fn random_gestures_and_resizes_leave_a_working_window(
        steps in prop::collection::vec((0..21u8, [-0.1..1.1f32, -0.1..1.1f32], 0..100_000usize), 500),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let mut window = open_in(folder.path());
        // Buttons that open file dialogs are out of the pointer's reach while no panel is open.
        for (kind, at, choice) in steps {
            if !(4..7).contains(&kind) || window.query_all_by_label("Close").next().is_none() {
                act(&mut window, kind, at, choice);
            }
        }
        // In the frame that changes the scale, egui ignores a new size.
        window.set_pixels_per_point(1.0).step();
        window.set_size(SIZE).run_steps(2);
        // Fingers that stay on the screen would hold the picture.
        [3, 7].into_iter().for_each(|lift| act(&mut window, 15, [0.5; 2], lift));
        window.event(Event::WindowFocused(false));
        (0..4).for_each(|_| window.press(Key::Escape));
        window.state_mut().state.settings.cycling = false;
        window.press(Key::H);
        let is_home = |view: View| (view.log2_zoom() - view.home().log2_zoom()).abs() < 0.01;
        window.until(|window| window.state().state.picture.report().is_done && is_home(window.view()));
    }
}
