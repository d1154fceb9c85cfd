//! What the true distance and a texture cost, from a jump to the last painted pixel.

use std::time::Instant;

use anyhow::Result;
use deepbrot_renderer::{Colouring, Filaments, Lighting, Look, Texture};

use super::timing::{geometric_mean, medians_in_turn, window};
use crate::cli::output::print;
use crate::library::{Place, built_in};
use crate::platform::Engine;

const TITLES: [&str; 3] = ["distance", "texture", "all three"];

fn seconds(place: &Place) -> Result<f64> {
    let (started, engine) = (Instant::now(), Engine::new(None, || {})?);
    engine.order(|scheduler| {
        scheduler.start(place.request(window()));
        scheduler.paint(Colouring::new(place.look.clone()));
    });
    while !engine.wait()?.idle {}
    Ok(started.elapsed().as_secs_f64())
}

pub fn run() -> Result<()> {
    let mut looks: [Look; 4] = Default::default();
    looks[1].filaments = Some(Filaments::default());
    looks[1].lighting = Some(Lighting::default());
    looks[2].texture = Some(Texture::default());
    looks[3] = looks[1].clone();
    looks[3].texture = looks[2].texture;
    let columns = |cells: [String; 3]| cells.map(|cell| format!("{cell:>11}")).concat();
    print(&format!("{:<24}{:>11}{}\n", "place", "default ms", columns(TITLES.map(str::to_owned))))?;
    let mut rows = Vec::new();
    for bookmark in built_in::PLACES.iter().filter(|bookmark| !bookmark.formula.is_typed()) {
        let place = bookmark.place()?;
        let [plain, others @ ..]: [f64; 4] =
            medians_in_turn(|way| seconds(&Place { look: looks[way].clone(), ..place.clone() }))?;
        let ratios = others.map(|seconds| seconds / plain);
        print(&format!(
            "{:<24}{:>11.1}{}\n",
            bookmark.name,
            1e3 * plain,
            columns(ratios.map(|it| format!("{it:.2}x")))
        ))?;
        rows.push(ratios);
    }
    let means = [0, 1, 2].map(|way| format!("{:.2}x", geometric_mean(rows.iter().map(|row| row[way]))));
    print(&format!("{:<35}{}\n", "geometric mean", columns(means)))
}
