//! Short messages at the top of the window.

use std::time::Duration;

use egui::{Label, RichText, Ui};

use super::action::{Action, Actions};
use super::icons::Icon;
use super::theme;

const MOST: usize = 4;
const MOST_LETTERS: usize = 500;

struct Notice {
    text: String,
    is_error: bool,
    /// A button's label, and what it does.
    offer: Option<(&'static str, Action)>,
    /// When it goes, set once it has been shown. An error stays until it is dismissed.
    until: Option<f64>,
}

#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    fn push(&mut self, text: &str, is_error: bool, offer: Option<(&'static str, Action)>) {
        let mut letters = text.chars().take(MOST_LETTERS);
        let text: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        self.0.retain(|notice| notice.text != text || notice.offer.is_some());
        self.0.push(Notice { text, is_error, offer, until: None });
        if self.0.len() > MOST {
            let plain = self.0[..MOST].iter().position(|notice| !notice.is_error && notice.offer.is_none());
            self.0.remove(plain.unwrap_or(0));
        }
    }

    pub fn tell(&mut self, text: &str) {
        self.push(text, false, None);
    }

    pub fn offer_undo(&mut self, text: &str, undo: Action) {
        self.push(text, false, Some(("Undo", undo)));
    }

    pub fn offer(&mut self, text: &str, label: &'static str, action: Action) {
        self.push(text, false, Some((label, action)));
    }

    pub fn fail(&mut self, text: &str) {
        self.push(text, true, None);
    }

    /// Returns whether there were any.
    pub fn dismiss(&mut self) -> bool {
        !std::mem::take(&mut self.0).is_empty()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|notice| notice.text.as_str())
    }

    pub fn show(&mut self, ui: &mut Ui, actions: &Actions) {
        let now = ui.input(|input| input.time);
        self.0.retain_mut(|notice| {
            let reading_time = if notice.offer.is_some() { 12.0 } else { 2.0 + notice.text.len() as f64 / 12.0 };
            let left = *notice.until.get_or_insert(now + reading_time) - now;
            if !notice.is_error {
                ui.ctx().request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
            }
            (notice.is_error || left > 0.0) && theme::glass(8).show(ui, |ui| notice.show(ui, actions)).inner
        });
    }
}

impl Notice {
    /// Returns whether it stays.
    fn show(&mut self, ui: &mut Ui, actions: &Actions) -> bool {
        let text = RichText::new(&self.text).color(if self.is_error { theme::ALARM } else { theme::TEXT });
        let buttons = |ui: &mut Ui| {
            let dismissed = Icon::Cross.small(ui, "Dismiss");
            let taken = self.offer.take_if(|(label, _)| ui.button(*label).clicked());
            taken.map(|(_, action)| actions.send(action)).is_none() && !dismissed
        };
        egui::Sides::new().shrink_left().wrap().show(ui, |ui| ui.add(Label::new(text).wrap()), buttons).1
    }
}
