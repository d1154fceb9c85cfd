//! What pixels carry besides their count: the distance estimate, the angle, and orbit averages for textures.
//!
//! The exterior distance estimate is |z| ln |z| / |z′|, where z′ is the derivative of z by the pixel's position. The kernels
//! carry z′ as a pixel's tangents (`kernel::perturbed::jet`), and `finish` turns it into a slope at the escape.

pub(crate) mod finish;
pub(crate) mod inherited;
pub(crate) mod orbit_average;
pub(crate) mod snapshots;
