//! Two views of a spiral that show the same picture.
//!
//! Near its centre, the set is a copy of the orbit's surroundings on its cycle (Tan Lei, 1990), and each lap magnifies
//! those by the multiplier. So a view that is as much deeper, and as much turned, shows the same.

use super::solver::Root;
use crate::View;
use crate::number::{ComplexExp, MatrixExp};
use crate::view::HEIGHT_AT_ZOOM_ONE;

/// This many doublings below the spiral's own size, the likeness holds to a small share of a pixel.
const SETTLING_DOUBLINGS: f64 = 20.0;
/// The doublings from one view to the other, unless a single lap takes more.
const DOUBLINGS: std::ops::RangeInclusive<f64> = 1.5..=5.0;
const MOST_LAPS_TRIED: u64 = 1000;

/// `view` is centred on the root and not skewed. `None` where the cycle skews the picture.
pub(crate) fn twins(view: &View, root: &Root) -> Option<[View; 2]> {
    if !view.formula().is_conformal() {
        return None;
    }
    // Two laps that mirror the picture leave it the right way round.
    let lap = if root.multiplier.mirrors() { root.multiplier * root.multiplier } else { root.multiplier };
    let to_cycle = root.slope * MatrixExp::new([view.axes().right, view.axes().up], 0);
    let on_screen = to_cycle.inverse()? * (lap * (to_cycle * ComplexExp::ONE));
    let (doublings, degrees) = (lap.gains()[0].log2(), on_screen.im.atan2(on_screen.re).to_degrees());

    let [fewest, most] = [(DOUBLINGS.start() / doublings).ceil(), DOUBLINGS.end() / doublings].map(|laps| laps as u64);
    let turn = |laps: u64| (laps as f64 * degrees + 180.0).rem_euclid(360.0) - 180.0;
    let spin = |laps: &u64| turn(*laps).abs() / *laps as f64;
    let choices = fewest..=most.clamp(fewest, fewest.saturating_add(MOST_LAPS_TRIED));
    let laps = choices.min_by(|one, other| spin(one).total_cmp(&spin(other)))?;

    let depth = view.log2_zoom().max(root.slope.norm().log2() + HEIGHT_AT_ZOOM_ONE.log2()) + SETTLING_DOUBLINGS;
    let first = view.zoomed(depth - view.log2_zoom(), [0.0; 2]);
    let second = first.zoomed(laps as f64 * doublings, [0.0; 2]).rotated(turn(laps), [0.0; 2]);
    Some([first, second])
}
