//! Where in the plane a typed formula's set lies, roughly. It may be of any size, or have no bounds.

use super::fractal::Fractal;
use super::typed::interpreter::{evaluate, registers};
use super::typed::{C, ExactProgram, Number, P, Program, Typed, Z};
use crate::number::ComplexExp;
use crate::sample::{CONVERGED_STEP, ESCAPE_RADIUS};

/// Points along each side of a grid.
const GRID: u32 = 24;
/// A point that lasts so many steps lies by the set: in a formula that only converges, and in one that escapes.
const STEPS: [u32; 2] = [80, 8];
/// Squares about 0 that reach so far are tried in turn, until one has enough such points.
const REACHES: [f64; 4] = [6.0, 1.5, 0.4, 24.0];
const LEAST_POINTS: usize = 4;
/// At each side, one in so many points is left out, since specks can lie far from the set.
const POINTS_PER_OUTLIER: usize = 25;
/// A set with no bounds is shown so far from 0.
const UNBOUNDED_REACH: f64 = 2.5;

type Corners = [[f64; 2]; 2];

fn machine(program: &Program) -> impl FnMut([ComplexExp; 3]) -> ComplexExp {
    let mut values = registers::<ComplexExp>((), program, &ExactProgram::constants(program));
    move |inputs| {
        each!(input in 3 => values[input][0] = inputs[input]);
        evaluate(program, &mut values, 1);
        values[program.output][0]
    }
}

/// The corners of a box about the set, with the least parts first.
pub(super) fn outline(fractal: &Fractal, formula: &Typed) -> Corners {
    let (mut start, mut step) = (machine(&formula.start), machine(&formula.step));
    let mut lasts = |point: &[f64; 2]| {
        let mut inputs = [ComplexExp::ZERO, ComplexExp::ZERO, (*point).into()];
        (inputs[Z], inputs[C]) = match fractal.is_julia() {
            true => (inputs[C], fractal.plain_constant().unwrap_or_default().into()),
            false => (start(inputs), inputs[C]),
        };
        (0..STEPS[usize::from(formula.escapes)]).all(|_| {
            (inputs[Z], inputs[P]) = (step(inputs), inputs[Z]);
            let [modulus, length] = [inputs[Z], inputs[Z].minus(inputs[P])].map(|value| value.abs().to_f64());
            modulus <= if formula.escapes { ESCAPE_RADIUS } else { f64::MAX }
                && !(formula.converges && length < CONVERGED_STEP)
        })
    };
    // The box about the points of a grid that last, one cell wider each way.
    let mut narrowed = |[least, most]: Corners| {
        let cell = [0, 1].map(|part| (most[part] - least[part]) / f64::from(GRID));
        let point = |index: u32| {
            [0, 1].map(|part| least[part] + (f64::from([index % GRID, index / GRID][part]) + 0.5) * cell[part])
        };
        let points: Vec<[f64; 2]> = (0..GRID * GRID).map(point).filter(&mut lasts).collect();
        let edge = |part: usize, sign: f64| {
            let mut outward: Vec<f64> = points.iter().map(|point| sign * point[part]).collect();
            outward.sort_by(|one, other| other.total_cmp(one));
            sign * (outward[points.len() / POINTS_PER_OUTLIER] + cell[part])
        };
        let corner = |sign: f64| [0, 1].map(|part| edge(part, sign));
        (points.len() >= LEAST_POINTS).then(|| [-1.0, 1.0].map(corner))
    };
    let unbounded = [[-UNBOUNDED_REACH; 2], [UNBOUNDED_REACH; 2]];
    let found = REACHES.into_iter().find_map(|reach| Some((reach, narrowed([[-reach; 2], [reach; 2]])?)));
    match found {
        Some((reach, corners)) if corners.as_flattened().iter().all(|part| part.abs() < reach) => {
            narrowed(corners).unwrap_or(corners)
        }
        Some((reach, corners)) if reach < UNBOUNDED_REACH => corners,
        _ => unbounded,
    }
}
