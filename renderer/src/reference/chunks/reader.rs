//! Computes a chunk of a long orbit again from its waypoint, where pixels need its points or its fine levels.

use std::sync::Arc;

use super::store::{CHUNK_LEVELS, Chunk, Source};
use crate::SimdLevel;
use crate::approx::bla::builder::TableBuilder;
use crate::fuel::Fuel;
use crate::reference::bignum::stepper::Stepper;
use crate::reference::finished::{PhaseOrbit, Reference};
use crate::reference::points::Orbit;

/// A chunk under way.
struct Replay {
    /// The numbers of its orbit and its source.
    key: [usize; 2],
    stepper: Stepper,
    /// The steps from the waypoint so far.
    steps_done: usize,
    orbit: Orbit,
    table_builder: Option<TableBuilder>,
}

/// One batch's access to the chunks of one reference.
#[derive(Default)]
pub(crate) struct ChunkReader(Option<Replay>);

impl ChunkReader {
    /// Chunk number `number` of orbit number `orbit`. `None` if the fuel ends before it is ready.
    pub fn chunk(
        &mut self,
        reference: &Reference,
        [orbit, number]: [usize; 2],
        simd_level: SimdLevel,
        fuel: &mut Fuel,
    ) -> Option<Arc<Chunk>> {
        let PhaseOrbit { whole, chunks, .. } = &reference.orbits[orbit];
        let chunks = chunks.as_ref().expect("only a long orbit has levels within chunks");
        let source = chunks.source_of[number] as usize;
        if let Some(chunk) = chunks.kept_chunk(source) {
            return Some(chunk);
        }
        let Source { waypoint, lead, creases } = &chunks.sources[source];
        let (steps, bits, key) = (&whole.table.levels[0].steps, waypoint.bits(), [orbit, source]);
        let [start, end] = [number, number + 1].map(|number| steps[number].start as usize);

        self.0.take_if(|replay| replay.key != key);
        let Replay { stepper, steps_done, orbit, table_builder, .. } = self.0.get_or_insert_with(|| {
            let mut orbit = Orbit::starting_at(steps[number].z, whole.phase.after(start));
            orbit.creases.clone_from(creases);
            let stepper = Stepper::new(reference.formula(), waypoint, &chunks.c, bits);
            Replay { key, stepper, steps_done: 0, orbit, table_builder: None }
        });
        while *steps_done < lead + end - start {
            if !fuel.remains() {
                return None;
            }
            let line = whole.phase.line(start + *steps_done - lead);
            let z = stepper.step(line, simd_level, bits);
            fuel.burn(Stepper::cost_of(line, bits));
            *steps_done += 1;
            if *steps_done > *lead {
                orbit.push(stepper.folded(), z);
                orbit.depths.add(if creases.is_empty() { z.exponent } else { orbit.depth(orbit.len()) });
            }
        }
        let mut table =
            table_builder.get_or_insert_with(|| TableBuilder::new(orbit, chunks.rules)).advance(orbit, fuel)?;
        table.set_level_count(CHUNK_LEVELS);
        table.levels.iter_mut().for_each(|level| level.steps.shrink_to_fit());
        orbit.points.shrink_to_fit();
        let chunk = Arc::new(Chunk::new(orbit, table));
        chunks.keep(source, &chunk);
        self.0 = None;
        Some(chunk)
    }
}
