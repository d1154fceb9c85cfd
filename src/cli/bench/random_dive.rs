//! A dive into a set that a seed chooses, steered by what each of its pictures shows.

use deepbrot_renderer::{Family, Formula, Frame, Search, View};
use fastrand::Rng;

/// From one picture to the next.
const DOUBLINGS: f64 = 3.0;
/// A dive towards a minibrot looks for one after so many pictures, and reaches it in as many more.
const PICTURES_TO_MINIBROT: usize = 6;
/// The search is given up after about so many milliseconds.
const MOST_SEARCH_SLICES: usize = 5000;
/// A dive into a Julia set takes its c after so many pictures of the formula's own set.
const PICTURES_TO_JULIA: std::ops::Range<usize> = 1..6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    Filaments,
    /// The slowest pixels, which lie in thickets and necks.
    Thickets,
    /// The slowest of those beside the inside, which lie in cusps and necks.
    Edges,
    Minibrot,
}

pub struct RandomDive {
    random: Rng,
    pub aim: Aim,
    pub view: View,
    pictures: usize,
    /// The picture after which it turns to a Julia set.
    julia_after: Option<usize>,
    /// The doublings in each step, once it is on its way to a minibrot.
    pace: Option<f64>,
}

fn random_formula(random: &mut Rng) -> Formula {
    let mut named = |family: usize| {
        let power = [2, 2, 2, 3, 3, 4, 7][random.usize(..7)];
        Formula::of(&Family::ALL[random.usize(..family)], power).expect("a valid power")
    };
    let (power, any, other) = (named(1), named(Family::ALL.len()), named(Family::ALL.len()));
    match random.u32(..8) {
        0 | 1 => Formula::default(),
        2 | 3 => power,
        4..=6 => any,
        _ => [any.to_lines(), other.to_lines()].concat().join(";").parse().expect("lines make a hybrid"),
    }
}

impl RandomDive {
    pub fn new(random: &mut Rng) -> Self {
        let mut random = random.fork();
        let view = View::default().with_formula(random_formula(&mut random)).home();
        let aim = [Aim::Filaments, Aim::Thickets, Aim::Edges, Aim::Minibrot][random.usize(..4)];
        let julia_after = (aim != Aim::Minibrot && random.u32(..3) == 0).then(|| random.usize(PICTURES_TO_JULIA));
        Self { random, aim, view, pictures: 0, julia_after, pace: None }
    }

    /// Moves on from the picture of its present view. Returns false if there is nowhere to go.
    pub fn step(&mut self, frame: &Frame) -> bool {
        self.pictures += 1;
        if self.aim == Aim::Minibrot && self.pictures == PICTURES_TO_MINIBROT {
            let mut search = Search::new(&self.view);
            let Some(Ok(minibrot)) = (0..MOST_SEARCH_SLICES).find_map(|_| search.advance()) else { return false };
            let distance = minibrot.view().log2_zoom() - self.view.log2_zoom();
            self.view = minibrot.view().zoomed(-distance, [0.0; 2]);
            self.pace = Some(distance / PICTURES_TO_MINIBROT as f64);
        }
        if let Some(pace) = self.pace.filter(|_| self.pictures < 2 * PICTURES_TO_MINIBROT) {
            self.view = self.view.zoomed(pace, [0.0; 2]);
            return true;
        }
        let Some(target) = self.target(frame) else { return false };
        self.view = self.view.panned(target).zoomed(DOUBLINGS, [0.0; 2]);
        if self.julia_after == Some(self.pictures) {
            let Ok(julia) = self.view.clone().with_julia(Some([&self.view.re(), &self.view.im()])) else {
                return false;
            };
            self.view = julia.home();
        }
        true
    }

    /// The screen position of an escaping pixel that suits its aim.
    fn target(&mut self, frame: &Frame) -> Option<[f64; 2]> {
        let mut escaping = Vec::new();
        for y in frame.rows() {
            for (x, three) in (1u32..).zip(frame.row(y).windows(3)) {
                let is_beside_inside = three[0].count().is_none() || three[2].count().is_none();
                escaping
                    .extend(three[1].count().map(|count| (self.aim == Aim::Edges && is_beside_inside, count, [x, y])));
            }
        }
        escaping.sort_by(|one, other| other.0.cmp(&one.0).then(other.1.total_cmp(&one.1)));
        let share = if matches!(self.aim, Aim::Thickets | Aim::Edges) { 0.002 } else { 0.05 };
        let (.., pixel) = escaping.get((self.random.f64() * share * escaping.len() as f64) as usize)?;
        Some(frame.request().size.position(pixel.map(|part| f64::from(part) + 0.5)))
    }
}
