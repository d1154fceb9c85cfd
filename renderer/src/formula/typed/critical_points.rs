//! Finds the critical points of a typed formula that are the same for every c. Those make the best starts.

use std::f64::consts::{PI, TAU};

use super::exact::ExactProgram;
use super::interpreter::{differentiate, evaluate, registers};
use super::node::{C, Z};
use super::program::Program;
use crate::number::ComplexExp;
use crate::number::plain::{minus, modulus, quotient, times};

/// Two values of c that no formula is likely to treat as special.
const TRIAL_CS: [[f64; 2]; 2] = [[0.371, 0.613], [-0.827, 0.259]];
/// The secant method sets out from so many points of a spiral about 0, for so many steps.
const SEEDS: u32 = 24;
const STEPS: u32 = 60;
/// A slope below this is zero, and points nearer than this are one.
const LEAST_SLOPE: f64 = 1e-11;
const SAME: f64 = 1e-5;
const FURTHEST: f64 = 4.0;
const MOST_POINTS: usize = 4;
const LARGEST_DENOMINATOR: u32 = 12;

/// As a simple fraction, or one of π, if it is that. Then it is exact at any depth.
fn real_text(value: f64) -> String {
    for (unit, name) in [(1.0, ""), (PI, "pi")] {
        for denominator in 1..=LARGEST_DENOMINATOR {
            let multiple = value / unit * f64::from(denominator);
            if (multiple - multiple.round()).abs() < SAME {
                let numerator = match multiple.round() as i64 {
                    sign @ (1 | -1) if !name.is_empty() => format!("{}{name}", if sign < 0 { "-" } else { "" }),
                    whole => format!("{whole}{name}"),
                };
                return if denominator == 1 { numerator } else { format!("{numerator}/{denominator}") };
            }
        }
    }
    format!("{value:.10}")
}

fn text([re, im]: [f64; 2]) -> String {
    match (re.abs() < SAME, im.abs() < SAME) {
        (_, true) => real_text(re),
        (true, false) => format!("{}*i", real_text(im)),
        _ => format!("{} {} {}*i", real_text(re), if im < 0.0 { '-' } else { '+' }, real_text(im.abs())),
    }
}

/// As text, from the nearest to 0 on.
pub(in crate::formula) fn critical_points(program: &Program) -> Vec<String> {
    let mut values = registers::<ComplexExp>((), program, &ExactProgram::constants(program));
    let mut tangents = registers::<ComplexExp>((), program, &[]);
    tangents[Z][0] = ComplexExp::ONE;
    let mut slope = |z: [f64; 2], c: [f64; 2]| {
        (values[Z][0], values[C][0]) = (z.into(), c.into());
        evaluate(program, &mut values, 1);
        differentiate(program, &values, &mut tangents, 1);
        tangents[program.output][0].to_f64()
    };
    let mut points: Vec<[f64; 2]> = Vec::new();
    for seed in 1..=SEEDS {
        let (radius, angle) = (f64::from(seed) / 10.0, f64::from(seed) * TAU * 0.382);
        let (mut before, mut z) =
            ([1.01 * radius * angle.cos(), radius * angle.sin()], [radius * angle.cos(), radius * angle.sin()]);
        for _ in 0..STEPS {
            let (here, there) = (slope(z, TRIAL_CS[0]), slope(before, TRIAL_CS[0]));
            let next = minus(z, quotient(times(here, minus(z, before)), minus(here, there)));
            if !modulus(next).is_finite() {
                break;
            }
            (before, z) = (z, next);
        }
        let is_critical = modulus(z) < FURTHEST && TRIAL_CS.into_iter().all(|c| modulus(slope(z, c)) < LEAST_SLOPE);
        if is_critical && points.iter().all(|&known| modulus(minus(known, z)) > SAME) {
            points.push(z);
        }
    }
    points.sort_by_key(|&z| [modulus(z), -z[0], -z[1]].map(|part| (part / SAME).round() as i64));
    points.into_iter().take(MOST_POINTS).map(text).collect()
}
