//! Builds a tree of higher-order steps over each of a reference's orbits, in short slices.

use std::ops::Range;

use super::step::Sketch;
use super::tree::{HigherOrderBla, Node};
use crate::accelerator::Accelerator;
use crate::fuel::Fuel;
use crate::reference::checkpoints;
use crate::reference::chunks::store::Chunk;
use crate::reference::finished::{PhaseOrbit, Reference};
use crate::reference::tolerance::least_tolerance;

/// A higher-order step costs about as much as so many plain steps.
const SHORTEST_HIGHER_STEP: usize = 6;
/// A run of this many steps is not halved. In a long orbit it is longer, to keep the tree to about so many leaves.
const LEAF: Range<usize> = 12..33;
const USUAL_LEAVES: usize = 1 << 15;
/// In units of fuel.
const COST_OF_LOOKING: usize = 5;
const COST_PER_PRODUCT: usize = 250;
const COST_PER_JOIN: usize = 2500;

enum Task {
    /// Start the next orbit.
    Begin,
    /// Lay out this run of steps.
    Enter(Range<usize>),
    /// Both halves of this node are complete. The second starts at this point.
    Join { node: usize, middle: usize },
}

#[derive(Default)]
pub(crate) struct HigherOrderBuilder {
    /// Those of the orbits before the present one.
    trees: Vec<HigherOrderBla>,
    tree: HigherOrderBla,
    /// The next is the last.
    tasks: Vec<Task>,
    /// Those of the complete runs that are not yet joined.
    sketches: Vec<Sketch>,
}

fn total_length(reference: &Reference) -> usize {
    reference.orbits.iter().map(|orbit| orbit.whole.points.len().saturating_sub(1)).sum()
}

impl HigherOrderBuilder {
    /// `None` if this reference can have no higher-order steps.
    pub fn new(reference: &Reference) -> Option<Self> {
        let lengths = LEAF.end as u64..=HigherOrderBla::longest_orbit(&reference.validity.anchor);
        let is_whole = reference.orbits.iter().all(|orbit| orbit.chunks.is_none());
        if !is_whole || !lengths.contains(&(total_length(reference) as u64)) || !Accelerator::HigherOrder.is_on() {
            return None;
        }
        Some(Self { tasks: vec![Task::Begin], ..Self::default() })
    }

    /// About the fuel that it will take.
    pub fn cost(reference: &Reference) -> f64 {
        let length = total_length(reference);
        cost_per_point(reference) as f64 * length as f64
            + (length / longest_leaf(length)) as f64 * (2 * COST_PER_JOIN) as f64
    }

    /// Runs until every orbit has its tree, or the fuel ends. It goes depth first: a run is halved at a dip until it is
    /// short, a short one is stepped as a polynomial, and two halves are composed.
    pub fn advance(&mut self, reference: &Reference, fuel: &mut Fuel) -> Option<Vec<HigherOrderBla>> {
        while fuel.remains() {
            let Some(PhaseOrbit { whole: orbit, .. }) = reference.orbits.get(self.trees.len()) else {
                return Some(std::mem::take(&mut self.trees));
            };
            let (points, node) = (&orbit.points, self.tree.nodes.len());
            match self.tasks.pop() {
                Some(Task::Begin) if points.len() > 1 => self.tasks.push(Task::Enter(0..points.len() - 1)),
                Some(Task::Enter(run)) if run.len() > longest_leaf(points.len()) => {
                    fuel.burn(run.len() * COST_OF_LOOKING);
                    let middle = run.start + best_cut(&points[run.clone()]);
                    self.push_node(run.start);
                    self.tasks.push(Task::Join { node, middle });
                    self.tasks.push(Task::Enter(middle..run.end));
                    self.tasks.push(Task::Enter(run.start..middle));
                }
                Some(Task::Enter(run)) => {
                    fuel.burn(run.len() * cost_per_point(reference));
                    self.push_leaf(reference, orbit, run);
                }
                Some(Task::Join { node, middle }) => {
                    fuel.burn(COST_PER_JOIN);
                    let (second, first) = (self.sketches.pop()?, self.sketches.pop()?);
                    self.complete(Some(node), first.then(orbit.phase.line(middle), points[middle], &second));
                }
                Some(Task::Begin) | None => {
                    self.push_node(points.len() - 1);
                    self.trees.push(std::mem::take(&mut self.tree));
                    self.sketches.clear();
                    self.tasks.push(Task::Begin);
                }
            }
        }
        None
    }

    fn push_node(&mut self, start: usize) {
        let after = self.tree.nodes.len() as u32 + 1;
        self.tree.nodes.push(Node { start: start as u32, after, higher_step: None });
    }

    fn push_leaf(&mut self, reference: &Reference, orbit: &Chunk, run: Range<usize>) {
        let node = (run.len() >= SHORTEST_HIGHER_STEP).then_some(self.tree.nodes.len());
        let mut starts: Vec<u32> = node.map(|_| run.start as u32).into_iter().collect();
        let anchor = &reference.validity.anchor;
        let handover = reference.handover(least_tolerance(anchor));
        checkpoints::extend(&mut starts, &orbit.phase, &orbit.points, run.clone(), handover);
        starts.into_iter().for_each(|start| self.push_node(start as usize));
        let radius_of_c = if anchor.fractal.julia.is_some() { 0.0 } else { anchor.radius.to_f64() };
        self.complete(node, Sketch::of_points(&orbit.phase.after(run.start), &orbit.points[run], radius_of_c));
    }

    /// Gives a node the higher-order step over all that has been laid out since.
    fn complete(&mut self, node: Option<usize>, sketch: Sketch) {
        let HigherOrderBla { nodes, steps } = &mut self.tree;
        if let Some(node) = node {
            nodes[node] = Node { after: nodes.len() as u32, higher_step: Some(steps.len() as u32), ..nodes[node] };
            steps.push(sketch.higher_step());
        }
        self.sketches.push(sketch);
    }
}

fn cost_per_point(reference: &Reference) -> usize {
    COST_PER_PRODUCT * (reference.formula().degree() as usize - 1)
}

fn longest_leaf(length: usize) -> usize {
    (length / USUAL_LEAVES).clamp(LEAF.start, LEAF.end - 1)
}

/// A higher-order step reaches furthest if it starts at a dip, and the tree is shallowest if runs are cut in the
/// middle. This is the point whose |Z|² is least for its distance from the nearer end.
fn best_cut(points: &[[f64; 2]]) -> usize {
    let (mut best, mut least) = (points.len() / 2, f64::INFINITY);
    for (index, [re, im]) in points.iter().enumerate().skip(1) {
        let (square, distance) = (re * re + im * im, index.min(points.len() - index) as f64);
        if square < least * distance {
            best = index;
            least = square / distance;
        }
    }
    best
}
