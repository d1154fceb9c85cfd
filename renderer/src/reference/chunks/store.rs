//! What a long orbit keeps in the place of its points and fine levels: waypoints, and the chunks that were read.

use std::sync::{Arc, Mutex, MutexGuard};

use serde::{Deserialize, Serialize};

use super::cache::Cache;
use crate::approx::bla::builder::{Table, TableRules};
use crate::approx::bla::level::BlaLevel;
use crate::formula::{Folds, Phase};
use crate::fuel::Fuel;
use crate::number::Point;
use crate::reference::bignum::stepper::Stepper;
use crate::reference::points::{Crease, Orbit};

/// The levels in each chunk's own table.
pub(crate) const CHUNK_LEVELS: usize = 5;
/// The orbits of a hybrid share them. A chunk takes about 110 kB, and half as much again for each fold. In a browser
/// each worker keeps its own.
const MOST_KEPT: usize = if cfg!(target_pointer_width = "64") { 4096 } else { 256 };
/// A chunk's points need only be right to the precision of an f64, whatever the orbit magnifies on the way to them.
const GUARD_BITS: i64 = 80;

/// A run of an orbit's points with their table, by indices of its own.
#[derive(Serialize, Deserialize)]
pub(crate) struct Chunk {
    pub phase: Phase,
    pub points: Vec<[f64; 2]>,
    pub folds: Folds,
    pub table: Table,
}

impl Chunk {
    /// It takes the points away from the orbit.
    pub fn new(orbit: &mut Orbit, table: Table) -> Self {
        let (points, folds) = (std::mem::take(&mut orbit.points), std::mem::take(&mut orbit.folds));
        Self { phase: orbit.phase.clone(), points, folds, table }
    }

    pub fn without_points(phase: &Phase, table: Table) -> Self {
        Self { phase: phase.clone(), points: Vec::new(), folds: Folds::default(), table }
    }
}

/// What a chunk is computed from.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Source {
    /// A point in full, and the steps from it to the chunk's first.
    pub waypoint: Point,
    pub lead: usize,
    /// They depend on the slope from the orbit's start, so they cannot be found again.
    pub creases: Vec<Crease>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Chunks {
    pub c: Arc<Point>,
    pub rules: TableRules,
    pub sources: Vec<Source>,
    /// The number of each chunk's source. The rounds of an interpolated period share most of theirs.
    pub source_of: Vec<u32>,
    /// The chunks whose waypoints have been cut to the bits that they need.
    trimmed: usize,
    #[serde(skip)]
    kept: Mutex<Cache<Arc<Chunk>>>,
}

impl Chunks {
    pub fn new(c: Arc<Point>, rules: TableRules, sources: Vec<Source>, source_of: Vec<u32>) -> Self {
        Self { c, rules, sources, source_of, trimmed: 0, kept: Mutex::default() }
    }

    /// Cuts the waypoints to `most_bits` or fewer. `level` has a step for each chunk. Returns false if the fuel ends
    /// first.
    ///
    /// A waypoint that the rounds of an interpolated period share keeps the narrowest of their widths, and any of them
    /// is enough. They differ only by the point after the interpolated period, which pixels take from the next chunk.
    pub fn trim(&mut self, level: &BlaLevel, phase: &Phase, most_bits: i64, fuel: &mut Fuel) -> bool {
        while self.trimmed < level.len() && fuel.remains() {
            // The way from the waypoint begins in the chunk before, and ends with the first point of the next.
            let around = self.trimmed.saturating_sub(1)..self.trimmed + 2;
            let mut least = level.merged(around.clone(), phase, self.rules.tolerance).validity_d;
            if self.trimmed == 0 {
                // No step leads to a Julia set's first point, so no validity radius shows how near it is to a fold.
                least = phase.line(0).clearance(level.steps[0].z, level.folds.at(0)).map_or(least, |it| it.min(least));
            }
            let bits = (GUARD_BITS - least.exponent).min(most_bits) as usize;
            let Source { waypoint, .. } = &mut self.sources[self.source_of[self.trimmed] as usize];
            *waypoint = waypoint.with_bits(bits);
            self.trimmed += 1;
            fuel.burn(Stepper::cost(bits) * around.len());
        }
        self.trimmed == level.len()
    }

    fn kept(&self) -> MutexGuard<'_, Cache<Arc<Chunk>>> {
        self.kept.lock().expect("a panic in one worker ends the others")
    }

    pub fn kept_chunk(&self, source: usize) -> Option<Arc<Chunk>> {
        self.kept().get(source).cloned()
    }

    pub fn keep(&self, source: usize, chunk: &Arc<Chunk>) {
        let formula = &chunk.phase.formula;
        let most = (MOST_KEPT / (formula.lines().len() * (1 + formula.most_folds() / 2))).max(1);
        self.kept().insert(source, chunk.clone(), most);
    }
}
