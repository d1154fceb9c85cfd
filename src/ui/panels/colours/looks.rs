//! Finished looks, and the user's own, each as a small picture of the present view.

use deepbrot_renderer::Look;
use egui::{Button, Key, TextEdit, Ui, vec2};

use crate::library::{Bookmark, Change, Place, built_in};
use crate::ui::action::Action;
use crate::ui::panels::thumbnails::Thumbnails;
use crate::ui::panels::{Model, controls, tile};

const COLUMNS: usize = 3;
const ASPECT: f32 = 1.5;

#[derive(Default)]
pub struct Looks {
    /// Where the view last rested. Pictures of one that moves would never be finished.
    shown: Option<(Place, Bookmark)>,
    name: String,
}

impl Looks {
    pub fn show(&mut self, ui: &mut Ui, model: &Model, thumbnails: &mut Thumbnails) {
        let place = Place { look: Look::default(), ..model.explorer.place() };
        self.shown.take_if(|(shown, _)| *shown != place && !model.explorer.is_moving());
        let (_, shown) = self.shown.get_or_insert_with(|| (place.clone(), Bookmark::of(&place)));
        let own = model.looks.bookmarks().iter().map(|saved| (&saved.name, &saved.look));
        let looks: Vec<_> = own.chain(built_in::LOOKS.iter().map(|(name, look)| (name, look))).collect();
        tile::rows(ui, COLUMNS, &looks, |ui, &(name, look), width| {
            let (response, picture) = tile::show(ui, vec2(width, width / ASPECT), name, *look == model.explorer.look);
            thumbnails.paint_finely(ui, picture, &Bookmark { look: look.clone(), ..shown.clone() });
            if response.clicked() {
                model.actions.send(Action::Recolour { look: Box::new(look.clone()), undoable: true });
            }
        });
        ui.horizontal(|ui| self.show_saving(ui, model));
    }

    fn show_saving(&mut self, ui: &mut Ui, model: &Model) {
        if let Some(saved) = model.looks.bookmarks().iter().find(|saved| saved.look == model.explorer.look) {
            if ui.add(Button::new(format!("Delete “{}”", saved.name)).truncate()).clicked() {
                model.actions.send(Action::Looks(Change::Remove(Box::new(saved.clone()))));
            }
            return;
        }
        let width = (ui.available_width() - 110.0).max(40.0);
        let field = ui.add(TextEdit::singleline(&mut self.name).hint_text("Name").char_limit(40).desired_width(width));
        controls::name(&field, "Name of the look");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.button("Save this look").clicked() || is_entered {
            let name = free_name(std::mem::take(&mut self.name).trim(), model.looks.bookmarks());
            let saved = Bookmark { name, look: model.explorer.bookmark().look, ..Bookmark::default() };
            model.actions.send(Action::Looks(Change::Insert { index: 0, bookmarks: vec![saved] }));
        }
    }
}

/// The name that is wanted, with a number if another look has it.
fn free_name(wanted: &str, saved: &[Bookmark]) -> String {
    let wanted = if wanted.is_empty() { "My look" } else { wanted };
    let names = || saved.iter().map(|it| &it.name).chain(built_in::LOOKS.iter().map(|(name, _)| name));
    let mut candidates = [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted} {number}")));
    let is_free = |name: &String| names().all(|known| known != name && !built_in::is_same_name(known, name));
    candidates.find(is_free).expect("the numbers do not end")
}
