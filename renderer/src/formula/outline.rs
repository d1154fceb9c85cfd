//! Where in the plane a set lies, roughly.

use super::fractal::Fractal;
use super::typed_outline;
use crate::number::plain::modulus;

/// Points to each side of 0 in the grid that is tried. It reaches 2.
const GRID: i32 = 20;
/// A point that lasts this long lies by the set. With more steps, thin arms would slip between the points.
const STEPS: u64 = 8;

/// The corners of a box about the set, with the least parts first.
pub(crate) fn outline(fractal: &Fractal) -> [[f64; 2]; 2] {
    if let Some(formula) = fractal.formula.typed() {
        return typed_outline::outline(fractal, formula);
    }
    let (julia, side) =
        (fractal.plain_constant(), || (-GRID..=GRID).map(|step| 2.0 * f64::from(step) / f64::from(GRID)));
    let lasts = |point: &[f64; 2]| {
        let (start, c) = julia.map_or(([0.0; 2], *point), |c| (*point, c));
        let step = |z, steps| Some(fractal.formula.line(steps).step(z, c).0).filter(|&z| modulus(z) <= 2.0);
        (0..STEPS).try_fold(start, step).is_some()
    };
    let points = side().flat_map(|re| side().map(move |im| [re, im])).filter(lasts);
    let join = |[least, most]: [[f64; 2]; 2], [point, _]: [[f64; 2]; 2]| {
        [[0, 1].map(|part| least[part].min(point[part])), [0, 1].map(|part| most[part].max(point[part]))]
    };
    points.map(|point| [point; 2]).reduce(join).unwrap_or([[-2.0; 2], [2.0; 2]])
}
