//! Finds places: the nuclei of minibrots, Misiurewicz points, and the orbit of one point.

pub(crate) mod derivatives;
pub(crate) mod minibrot;
pub(crate) mod misiurewicz;
pub(crate) mod nucleus;
pub(crate) mod point;
