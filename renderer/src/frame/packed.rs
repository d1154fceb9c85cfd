//! A tile's samples for serde, as blocks of bytes: one at a time, they cost as much to send as to compute.
//!
//! A job's samples are mostly unknown, so it lists only the known ones. An outcome's are all known.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Sample;

struct Block(Vec<u8>);

impl Serialize for Block {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

fn pack(samples: &[Sample]) -> Block {
    Block(samples.iter().map(|sample| sample.to_bytes()).collect::<Vec<_>>().into_flattened())
}

fn unpack(bytes: &[u8]) -> impl Iterator<Item = Sample> {
    bytes.as_chunks().0.iter().copied().map(Sample::from_bytes)
}

pub(super) mod dense {
    use super::*;

    pub fn serialize<S: Serializer>(samples: &[Sample], serializer: S) -> Result<S::Ok, S::Error> {
        pack(samples).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Sample>, D::Error> {
        Ok(unpack(Deserialize::deserialize(deserializer)?).collect())
    }
}

pub(super) mod sparse {
    use super::*;

    pub fn serialize<S: Serializer>(samples: &[Sample], serializer: S) -> Result<S::Ok, S::Error> {
        let (mut ids, mut known) = (Vec::new(), Vec::new());
        for (id, &sample) in (0u32..).zip(samples).filter(|(_, sample)| sample.is_known()) {
            ids.push(id.to_le_bytes());
            known.push(sample);
        }
        (samples.len(), Block(ids.into_flattened()), pack(&known)).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Sample>, D::Error> {
        let (count, ids, known): (usize, &[u8], &[u8]) = Deserialize::deserialize(deserializer)?;
        let mut samples = vec![Sample::UNKNOWN; count];
        for (&id, sample) in ids.as_chunks().0.iter().zip(unpack(known)) {
            let slot = samples.get_mut(u32::from_le_bytes(id) as usize);
            *slot.ok_or_else(|| serde::de::Error::custom("a sample lies outside its tile"))? = sample;
        }
        Ok(samples)
    }
}
