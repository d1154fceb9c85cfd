//! The places where the camera came to rest, for undo and redo.

use crate::library::Place;

const MOST_PLACES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Back,
    Forward,
}

#[derive(Default)]
pub struct History {
    places: Vec<Place>,
    present: usize,
}

impl History {
    /// A new view is a new entry; new colours or a new limit only amend the present one.
    pub fn note(&mut self, place: Place) {
        if let Some(present) = self.places.get_mut(self.present).filter(|present| present.view == place.view) {
            *present = place;
            return;
        }
        self.places.truncate(self.present + 1);
        self.places.push(place);
        self.places.drain(..self.places.len().saturating_sub(MOST_PLACES));
        self.present = self.places.len() - 1;
    }

    fn neighbour(&self, direction: Direction) -> Option<usize> {
        let index = self.present.checked_add_signed(if direction == Direction::Back { -1 } else { 1 });
        index.filter(|&index| index < self.places.len())
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        self.neighbour(direction).is_some()
    }

    pub fn step(&mut self, direction: Direction) -> Option<Place> {
        self.present = self.neighbour(direction)?;
        Some(self.places[self.present].clone())
    }
}
