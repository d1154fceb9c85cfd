//! The way between a formula's set and its Julia sets, and their names.

use deepbrot_renderer::{Error, Formula, View};

/// The same view of the Julia set whose c is the point at `at` of `plane`, with all the digits that its zoom resolves.
pub fn with_c_at(view: &View, plane: &View, at: [f64; 2]) -> Result<View, Error> {
    let point = plane.panned(at);
    view.clone().with_julia(Some([&point.re(), &point.im()]))
}

/// The whole of the set that has a point for each c.
pub fn home_of(formula: &Formula) -> View {
    View::default().with_formula(formula.clone()).home()
}

/// Such as `Burning Ship` or `Julia set of Tricorn, power 3`. The Mandelbrot set itself goes without saying.
pub fn title(formula: &Formula, is_julia: bool) -> Option<String> {
    let name = match formula.family() {
        _ if *formula == Formula::default() => return is_julia.then(|| "Julia set".to_owned()),
        Some((family, 2)) => family.title().to_owned(),
        Some((family, power)) => format!("{}, power {power}", family.title()),
        None if formula.is_typed() => "Typed formula".to_owned(),
        None => "Hybrid".to_owned(),
    };
    Some(if is_julia { format!("Julia set of {name}") } else { name })
}

pub fn title_of(view: &View) -> Option<String> {
    title(view.formula(), view.julia().is_some())
}
