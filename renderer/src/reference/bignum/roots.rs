//! The roots of unity that a transform multiplies by.

use std::f64::consts::TAU;

use super::cells::Cells;
use crate::simd::MOST_LANES;

/// The unit number at this share of a turn. The angle is first brought within an eighth of a turn, which is exact.
fn root(turns: f64) -> [f64; 2] {
    let quarters = (4.0 * turns).round();
    let (sine, cosine) = ((turns - quarters / 4.0) * TAU).sin_cos();
    [[cosine, sine], [-sine, cosine], [-cosine, -sine], [sine, -cosine]][quarters as usize % 4]
}

/// A tree of rings xᵐ = ω, for each lane of a vector. Node 1 is the top. The children of node k are 2k, with the
/// square root of ω that has half its angle, and 2k + 1 with the other.
#[derive(Default)]
pub(crate) struct Roots {
    pub lanes: usize,
    /// The powers of the ω of lane 0.
    pub twists: [[f64; 2]; MOST_LANES],
    /// Each node's ω.
    pub of_node: Cells,
    /// The cube of the ω of its first grandchild.
    pub cubes: Cells,
}

impl Roots {
    /// Lane l starts from (l + shift) / lanes of a turn.
    pub fn new(shift: f64, lanes: usize, leaves: usize) -> Self {
        let top: [f64; MOST_LANES] = std::array::from_fn(|lane| (lane as f64 + shift) / lanes as f64);
        let mut angles = vec![top; 2];
        for node in 2..2 * leaves {
            angles.push(angles[node / 2].map(|turns| (turns + (node % 2) as f64) / 2.0));
        }
        let cells = |angles: &[[f64; MOST_LANES]], factor: f64| {
            let mut cells = Cells::default();
            for (cell, angles) in cells.room_for(angles.len() * lanes).chunks_exact_mut(2 * lanes).zip(angles) {
                for lane in 0..lanes {
                    [cell[lane], cell[lanes + lane]] = root(factor * angles[lane]);
                }
            }
            cells
        };
        let twists = std::array::from_fn(|power| root(power as f64 * top[0]));
        Self { lanes, twists, of_node: cells(&angles, 1.0), cubes: cells(&angles[..leaves / 2], 0.75) }
    }
}
