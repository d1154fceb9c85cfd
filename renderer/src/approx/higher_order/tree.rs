//! A binary tree of higher-order steps over a whole orbit, laid out in the order in which a pixel meets them.

use serde::{Deserialize, Serialize};

use super::step::HigherOrderStep;
use crate::reference::anchor::Anchor;

/// A longer orbit's tree would take over 100 MB.
const LONGEST_ORBIT: u64 = 1 << 21;
/// A reference for a smaller view has dips whose powers underflow.
const LEAST_RADIUS_EXPONENT: i64 = -880;

/// A pixel that is within its higher-order step's reach goes on at `after`, and any other at the next node. A node with
/// no higher-order step takes its pixels to the next node's point by plain steps. The last node holds the orbit's last
/// point.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Node {
    /// The index of its first point.
    pub start: u32,
    pub after: u32,
    pub higher_step: Option<u32>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct HigherOrderBla {
    pub nodes: Vec<Node>,
    pub steps: Vec<HigherOrderStep>,
}

impl HigherOrderBla {
    /// The most steps that a reference for this view can have in all, if it is to have higher-order ones.
    pub(crate) fn longest_orbit(view: &Anchor) -> u64 {
        let fractal = &view.fractal;
        let only_takes_powers = fractal.formula.is_analytic() && !fractal.formula.turns();
        let fits_f64 = view.radius.exponent * fractal.power_of_offsets() >= LEAST_RADIUS_EXPONENT;
        if only_takes_powers && fits_f64 { LONGEST_ORBIT } else { 0 }
    }

    /// The first node at a point, if one starts there.
    pub fn node_at(&self, point: u32) -> Option<usize> {
        let index = self.nodes.partition_point(|node| node.start < point);
        self.nodes.get(index).is_some_and(|node| node.start == point).then_some(index)
    }
}
