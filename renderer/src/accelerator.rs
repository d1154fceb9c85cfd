//! The methods that only save time. Each can be turned off, to measure what it saves or to find the cause of a fault.
//!
//! The environment variable `DEEPBROT_WITHOUT` names those to leave out, separated by commas.

use std::sync::LazyLock;

#[derive(Clone, Copy)]
pub(crate) enum Accelerator {
    Series,
    /// It stays on where offsets are floatexp, since plain perturbation has only f64.
    Bla,
    HigherOrder,
    Renormalising,
    PeriodPolynomial,
    PeriodInterpolation,
    Coasting,
    Limbs,
    Columns,
    Transform,
}

/// In the order of the variants.
const NAMES: [&str; 10] = [
    "series",
    "bla",
    "higher-order",
    "renormalising",
    "period-polynomial",
    "period-interpolation",
    "coasting",
    "limbs",
    "columns",
    "transform",
];

impl Accelerator {
    pub fn is_on(self) -> bool {
        static ARE_ON: LazyLock<[bool; NAMES.len()]> = LazyLock::new(|| {
            let left_out = std::env::var("DEEPBROT_WITHOUT").unwrap_or_default();
            NAMES.map(|name| !left_out.split(',').any(|word| word.trim() == name))
        });
        ARE_ON[self as usize]
    }
}
