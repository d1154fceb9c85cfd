//! Seeks proofs of the inside while an orbit is traced, each as soon as it has become cheap beside the orbit.

use super::component::Component;
use super::prover::Prover;
use crate::fuel::Fuel;
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::bignum::stepper::Stepper;
use crate::reference::records::Record;
use crate::reference::tracer::{Tracer, working_bits};

/// A proof is sought unasked once it costs less than this share of the orbit so far.
const SHARE_FOR_PROOF: f64 = 0.25;

#[derive(Default)]
pub(crate) struct ProofPlanner {
    prover: Option<Prover>,
    tried_periods: Vec<u64>,
    pub components: Vec<Component>,
    /// Whether those hold nearly all of the view.
    pub covers_most: bool,
}

impl ProofPlanner {
    /// The components that the view may touch, and that no proof has been sought for.
    pub fn untried(&self, view: &Anchor, tracer: &Tracer, ending: Option<Ending>) -> Vec<Record> {
        let mut records = tracer.records.near(view.radius, tracer.length(), ending == Some(Ending::Limit));
        records.retain(|record| !self.tried_periods.contains(&record.period));
        records
    }

    /// Returns false if the fuel ends first. A proof that holds for the whole view becomes the orbit's `ending`.
    pub fn advance(&mut self, view: &Anchor, tracer: &Tracer, ending: &mut Option<Ending>, fuel: &mut Fuel) -> bool {
        if self.prover.is_none() && !ending.is_some_and(Ending::is_interior) {
            let spent = tracer.work_in_steps() as f64 * Stepper::cost(working_bits(view.pixel) as usize) as f64;
            let mut records = self.untried(view, tracer, *ending);
            records.retain(|record| Prover::cost_of(view, record) < SHARE_FOR_PROOF * spent);
            self.tried_periods.extend(records.iter().map(|record| record.period));
            self.prover = Prover::new(view, records);
        }
        let Some(prover) = &mut self.prover else { return true };
        let Some(found) = prover.advance(fuel) else { return false };
        if let Some(multiplier) = found.iter().find_map(|component| component.holds(view.radius)) {
            *ending = Some(Ending::Interior { multiplier });
        }
        self.components.extend(found);
        self.covers_most = Component::covers_most(&self.components, view.radius);
        self.prover = None;
        true
    }
}
