//! How much one view distorts the picture of another.

use std::f64::consts::LN_2;

use deepbrot_renderer::View;

/// The doublings by which their stretches alone lengthen one's picture on the other's screen, at the most.
pub fn skew_between(one: &View, other: &View) -> f64 {
    // Stretches are points of a hyperbolic plane, and this is its law of cosines.
    let [ours, theirs] = [one, other].map(|view| 2.0 * view.stretch().factor().ln());
    let sine = (one.stretch().degrees() - other.stretch().degrees()).to_radians().sin();
    ((ours - theirs).cosh() + 2.0 * ours.sinh() * theirs.sinh() * sine * sine).max(1.0).acosh() / (2.0 * LN_2)
}
