//! A pixel of a deep view, as offsets from a place of the reference.

use super::ending::Tangents;
use super::reference::Place;
use crate::number::ComplexExp;

#[derive(Clone)]
pub(super) struct Pixel {
    pub id: u32,
    /// From the view's centre, in pixels.
    pub position: [f64; 2],
    pub steps: u64,
    /// Those of z and of p.
    pub offsets: [ComplexExp; 2],
    /// That of c.
    pub d: ComplexExp,
    pub tangents: Tangents<ComplexExp>,
    pub average: f64,
    /// How often it has been rebased, and where it was when that last was a power of two.
    pub rebases: u64,
    pub saved: (Place, [ComplexExp; 2]),
}
