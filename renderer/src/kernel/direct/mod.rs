//! Direct iteration in plain f64, with periodicity checking. It serves shallow views, and finishes the pixels of deep
//! ones.

pub(crate) mod averaging;
pub(crate) mod low_power;
pub(crate) mod map;
pub(crate) mod multiplier;
pub(crate) mod newton;
pub(crate) mod program;
pub(crate) mod proof;
pub(crate) mod renormalised;
pub(crate) mod replay;
pub(crate) mod round_lengths;
pub(crate) mod rounds;
pub(crate) mod setup;
pub(crate) mod vector_group;
