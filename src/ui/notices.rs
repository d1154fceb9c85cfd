//! Short messages at the top of the window.

use std::time::Duration;

use egui::{Label, RichText, Ui};

use super::action::{Action, Actions, Command, Work};
use super::icons::Icon;
use super::theme;

const MOST: usize = 4;
const MOST_LETTERS: usize = 500;

/// A button's label, and what it does.
pub type Offer = (&'static str, Action);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It goes once there was time to read it.
    News,
    /// News with an offer to undo, which also goes when another change has become the last.
    LastChange,
    /// It stays until it is dismissed or answered.
    Question,
    /// It stays until it is dismissed, or the user succeeds with something else.
    Error,
    /// It stays until it is dismissed or mended.
    StorageProblem(Work),
}

struct Notice {
    text: String,
    kind: Kind,
    offers: Vec<Offer>,
    first_shown: Option<f64>,
}

#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    fn push(&mut self, text: &str, kind: Kind, offers: Vec<Offer>) {
        let mut letters = text.chars().take(MOST_LETTERS);
        let text: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        self.0.retain(|notice| notice.text != text);
        self.0.push(Notice { text, kind, offers, first_shown: None });
        if self.0.len() > MOST {
            let plain = self.0[..MOST].iter().position(|notice| notice.kind == Kind::News && notice.offers.is_empty());
            self.0.remove(plain.unwrap_or(0));
        }
    }

    pub fn tell(&mut self, text: &str) {
        self.push(text, Kind::News, Vec::new());
    }

    pub fn offer(&mut self, text: &str, offer: Offer) {
        self.push(text, Kind::News, vec![offer]);
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn ask(&mut self, text: &str, answers: Vec<Offer>) {
        self.push(text, Kind::Question, answers);
    }

    /// Tells of the change that is being made.
    pub fn offer_undo(&mut self, text: &str) {
        self.push(text, Kind::LastChange, vec![("Undo", Command::Undo.into())]);
    }

    /// Another change has become the last, so that an earlier offer would now undo the wrong one.
    pub fn withdraw_undo(&mut self) {
        self.0.retain(|notice| notice.kind != Kind::LastChange);
    }

    pub fn fail(&mut self, error: &anyhow::Error) {
        self.push(&format!("{error:#}"), Kind::Error, Vec::new());
    }

    /// Takes away the errors that the user has seen.
    pub fn clear_errors(&mut self) {
        self.0.retain(|notice| notice.kind != Kind::Error || notice.first_shown.is_none());
    }

    /// Says why some work cannot be read or saved, or takes that back.
    pub fn set_problem(&mut self, work: Work, problem: Option<(&str, Vec<Offer>)>) {
        self.0.retain(|notice| notice.kind != Kind::StorageProblem(work));
        if let Some((text, offers)) = problem {
            self.push(text, Kind::StorageProblem(work), offers);
        }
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
            let reading_time = if notice.offers.is_empty() { 2.0 + notice.text.len() as f64 / 12.0 } else { 12.0 };
            let left = *notice.first_shown.get_or_insert(now) + reading_time - now;
            let lasts = notice.is_alarm() || notice.kind == Kind::Question;
            if !lasts {
                ui.ctx().request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
            }
            (lasts || left > 0.0) && theme::glass(8).show(ui, |ui| notice.show(ui, actions)).inner
        });
    }
}

impl Notice {
    fn is_alarm(&self) -> bool {
        matches!(self.kind, Kind::Error | Kind::StorageProblem(_))
    }

    /// Returns whether it stays.
    fn show(&mut self, ui: &mut Ui, actions: &Actions) -> bool {
        let is_alarm = self.is_alarm();
        let text = RichText::new(&self.text).color(if is_alarm { theme::ALARM } else { theme::TEXT });
        let is_brief = !is_alarm && self.kind != Kind::Question;
        let buttons = |ui: &mut Ui| Icon::Cross.small(ui, "Dismiss") || (is_brief && self.show_offers(ui, actions));
        let (_, is_over) =
            egui::Sides::new().shrink_left().wrap().show(ui, |ui| ui.add(Label::new(text).wrap()), buttons);
        // A problem has a long text and several ways out, and stays until one has worked.
        let has_row = !is_brief && !self.offers.is_empty();
        let is_answered = has_row && ui.horizontal_wrapped(|ui| self.show_offers(ui, actions)).inner;
        !is_over && (is_alarm || !is_answered)
    }

    /// Returns whether one was taken.
    fn show_offers(&mut self, ui: &mut Ui, actions: &Actions) -> bool {
        let taken = self.offers.extract_if(.., |(label, _)| ui.button(*label).clicked());
        taken.map(|(_, action)| actions.send(action)).count() > 0
    }
}
