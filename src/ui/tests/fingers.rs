//! Swipes over a panel's controls, and fingers on the picture.

use egui::{TouchDeviceId, TouchId, Vec2};

use super::*;

fn touch(id: u64, phase: TouchPhase, pos: Pos2) -> Event {
    Event::Touch { device_id: TouchDeviceId(0), id: TouchId(id), phase, pos, force: None }
}

fn send(window: &mut Window, events: impl IntoIterator<Item = Event>) {
    window.input_mut().events.extend(events);
    window.step();
}

/// As a browser reports it: the first finger is also the pointer.
fn swipe(window: &mut Window, from: Pos2, way: Vec2) {
    let press = |pos: Pos2, is_down: bool| button(pos, PointerButton::Primary, is_down, Modifiers::NONE);
    send(window, [press(from, true), touch(0, TouchPhase::Start, from)]);
    for pos in (1..=12).map(|step| from + way * step as f32 / 12.0) {
        send(window, [Event::PointerMoved(pos), touch(0, TouchPhase::Move, pos)]);
    }
    window.run_steps(5);
    send(window, [press(from + way, false), Event::PointerGone, touch(0, TouchPhase::End, from + way)]);
    window.run_steps(20);
}

#[test]
fn a_swipe_that_begins_on_a_slider_or_a_number_scrolls_and_one_sideways_edits() {
    for (role, name) in [(Role::Slider, "Rotation"), (Role::SpinButton, "Iteration limit")] {
        with_window(|window| {
            window.set_size(vec2(360.0, 800.0));
            window.press(Key::V);
            let control = |window: &Window| window.get_by_role_and_label(role, name).rect().lerp_inside([0.3, 0.5]);
            let (before, start) = (window.state().state.explorer.place(), control(window));
            swipe(window, start, vec2(3.0, -50.0));
            assert_eq!(window.state().state.explorer.place(), before, "{name}");
            assert!(control(window).y < start.y - 30.0, "{name}: {start} {}", control(window));
            swipe(window, control(window), vec2(30.0, 3.0));
            assert_ne!(window.state().state.explorer.place(), before, "{name}");
        });
    }
}

#[test]
fn a_tap_sets_a_slider() {
    with_window(|window| {
        window.press(Key::V);
        swipe(
            window,
            window.get_by_role_and_label(Role::Slider, "Rotation").rect().lerp_inside([0.8, 0.5]),
            Vec2::ZERO,
        );
        assert!(window.view().rotation() > 60.0);
    });
}

#[test]
fn the_finger_that_stays_after_a_pinch_drags() {
    for staying in [0, 1] {
        with_window(|window| {
            let fingers = |spread: f32| [MIDDLE - vec2(spread, 0.0), MIDDLE + vec2(spread, 0.0)];
            let both = |phase: TouchPhase, spread: f32| [0, 1].map(|id| touch(id, phase, fingers(spread)[id as usize]));
            send(window, [button(fingers(40.0)[0], PointerButton::Primary, true, Modifiers::NONE)]);
            send(window, both(TouchPhase::Start, 40.0));
            (5..9).for_each(|step| send(window, both(TouchPhase::Move, 10.0 * step as f32)));
            let [from, lifted] = [staying, 1 - staying].map(|id| fingers(80.0)[id as usize]);
            send(window, [touch(1 - staying, TouchPhase::End, lifted)]);
            let pinched = window.view();
            (1..=4).for_each(|step| {
                send(window, [touch(staying, TouchPhase::Move, from + vec2(0.0, 15.0 * step as f32))])
            });
            assert_moved(&pinched, from, window, from + vec2(0.0, 60.0));
        });
    }
}

#[test]
fn a_swipe_that_begins_on_a_stop_of_the_gradient_scrolls_and_one_sideways_moves_it() {
    with_window(|window| {
        window.set_size(vec2(360.0, 800.0));
        window.press(Key::C);
        ["Palette", "Edit the gradient"].into_iter().for_each(|label| window.click(label));
        window.run_steps(20);
        let stop = |window: &Window| window.get_by_label("Colour 3").rect().center();
        let (before, start) = (look(window), stop(window));
        swipe(window, start, vec2(3.0, -90.0));
        assert!(look(window) == before && stop(window).y < start.y - 60.0);
        swipe(window, stop(window), vec2(24.0, 3.0));
        assert!(look(window).palette.colors() == before.palette.colors() && stop(window).x > start.x + 20.0);
    });
}
