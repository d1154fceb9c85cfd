//! What all pixels of a view of a typed formula share.

use fearless_simd::prelude::*;

use crate::Error;
use crate::channels::WantedChannels;
use crate::formula::typed::{ExactProgram, Function, Node, P, Typed};
use crate::kernel::channels::orbit_average::OrbitAverage;
use crate::kernel::direct::setup::closeness;
use crate::number::{ComplexExp, FloatExp};
use crate::reference::anchor::Anchor;
use crate::sample::{CONVERGED_STEP, ESCAPE_RADIUS};
use crate::simd::{Complex, Mask};
use crate::view::Axes;

/// Plain f64 serves pixels from this size up, beside a centre of modulus 1. A typed formula can magnify rounding more
/// than a line does, so it has a wider margin.
const LEAST_DIRECT_PIXEL_EXPONENT: i64 = -32;
/// The same for how near a Julia set's pixels land to each other, one step after passing a critical point.
const LEAST_DIRECT_LANDING_EXPONENT: i64 = -40;
/// A step's offsets are floatexp if they might fall below 2 to this power.
pub(super) const LEAST_PLAIN_EXPONENT: i64 = -800;
/// Bits beyond those that tell pixels apart.
const GUARD_BITS: i64 = 96;
/// A picture is up to 2 to this power pixels high.
const DOUBLINGS_OF_PICTURE: i64 = 16;
/// How near an orbit must come back to itself. It is never less than f64 can show, and in a formula that converges far
/// below the step that ends an orbit.
const LEAST_CLOSENESS: f64 = 4.0 * f64::EPSILON;
const MOST_CLOSENESS_IF_CONVERGING: f64 = 1e-4 * CONVERGED_STEP;

/// The formula of a view that has a typed one.
fn formula_of(view: &Anchor) -> &Typed {
    view.fractal.formula.typed().expect("only a typed formula takes this route")
}

/// The width in which the orbits of a view's pixels are exact.
pub(crate) fn exact_bits(view: &Anchor) -> usize {
    let size = view.centre.to_floatexp().exponent.max(0);
    (GUARD_BITS + size - view.fractal.power_of_offsets() * view.pixel.exponent.min(0)) as usize
}

/// Refuses a view of a typed formula that is too deep for it.
pub(crate) fn check_depth(view: &Anchor) -> Result<(), Error> {
    match view.fractal.formula.typed().map(Typed::most_bits) {
        Some(most_bits) if exact_bits(view) > most_bits && is_deep(view) => {
            let doublings = (most_bits as i64 - GUARD_BITS) / view.fractal.power_of_offsets() - DOUBLINGS_OF_PICTURE;
            Err(Error::TypedDepth((doublings as f64 * std::f64::consts::LOG10_2) as u64))
        }
        _ => Ok(()),
    }
}

/// Whether plain f64 is too coarse for this view.
pub(crate) fn is_deep(view: &Anchor) -> bool {
    let pixel = view.pixel.exponent - view.centre.to_floatexp().exponent.max(0);
    pixel < LEAST_DIRECT_PIXEL_EXPONENT || view.fractal.is_julia() && 2 * pixel < LEAST_DIRECT_LANDING_EXPONENT
}

pub(crate) struct TypedRoute {
    pub(super) view: Anchor,
    pub(super) is_deep: bool,
    pub(super) limit: u64,
    pub(super) closeness: f64,
    /// The screen's, in the pixels of the view.
    pub(super) axes: Axes,
    pub(super) wanted_channels: WantedChannels,
    /// How many each pixel carries.
    pub(super) tangents: usize,
    pub(super) average: Option<OrbitAverage>,
    /// The point at the view's centre, and c there.
    pub(super) centre: [f64; 2],
    pub(super) c: [f64; 2],
    /// The changes of z₀ and of c from one pixel to the next. One of them is zero.
    pub(super) pixel_of_start: FloatExp,
    pub(super) pixel_of_c: FloatExp,
    /// For the nodes of the step and of the start, up to the last constant.
    pub(super) step_constants: Vec<ComplexExp>,
    pub(super) start_constants: Vec<ComplexExp>,
    /// The work in one direct step of one pixel, in units of fuel.
    pub(super) cost: usize,
    /// One step can take an offset of z that is below 2 to this power out of plain numbers.
    pub(super) least_plain_exponent: i64,
    pub(super) uses_p: bool,
    pub(super) escapes: bool,
    pub(super) converges: bool,
}

fn cost_of(node: &Node) -> usize {
    match node {
        Node::Apply(Function::Reciprocal, _) => 4,
        Node::Apply(Function::Sqrt, _) => 8,
        Node::Apply(Function::Power(_), _) => 40,
        Node::Apply(..) => 20,
        _ => 1,
    }
}

impl TypedRoute {
    /// `axes` are in the pixels of `view`.
    pub fn new(view: &Anchor, axes: Axes, limit: u64, wanted_channels: WantedChannels) -> Self {
        let (formula, centre) = (formula_of(view), view.centre.to_floatexp().to_f64());
        let (is_julia, zero) = (view.fractal.is_julia(), FloatExp::ZERO);
        let most_closeness = if formula.converges { MOST_CLOSENESS_IF_CONVERGING } else { 1.0 };
        Self {
            view: view.clone(),
            is_deep: is_deep(view),
            limit,
            closeness: closeness(view.pixel).clamp(LEAST_CLOSENESS, most_closeness),
            axes,
            wanted_channels,
            tangents: usize::from(wanted_channels.slope) * if formula.is_analytic() { 1 } else { 2 },
            average: wanted_channels.averaging.and_then(|averaging| OrbitAverage::new(averaging, 2)),
            centre,
            c: if is_julia { view.fractal.plain_constant().unwrap_or_default() } else { centre },
            pixel_of_start: if is_julia { view.pixel } else { zero },
            pixel_of_c: if is_julia { zero } else { view.pixel },
            step_constants: ExactProgram::constants(&formula.step),
            start_constants: ExactProgram::constants(&formula.start),
            cost: 2 + formula.step.varying().map(|(_, node)| cost_of(node)).sum::<usize>(),
            least_plain_exponent: LEAST_PLAIN_EXPONENT / i64::from(formula.degree),
            uses_p: formula.step.uses(P),
            escapes: formula.escapes,
            converges: formula.converges,
        }
    }

    #[inline(always)]
    pub(super) fn formula(&self) -> &Typed {
        formula_of(&self.view)
    }

    #[inline(always)]
    pub(super) fn is_julia(&self) -> bool {
        self.pixel_of_c == FloatExp::ZERO
    }

    /// Whether the point before z matters. The count of an orbit that converges depends on it.
    #[inline(always)]
    pub(super) fn keeps_p(&self) -> bool {
        self.uses_p || self.converges
    }

    /// The change of the point, in pixels, that each tangent belongs to.
    #[inline(always)]
    pub(super) fn direction(tangent: usize) -> ComplexExp {
        [[1.0, 0.0], [0.0, 1.0]][tangent].into()
    }

    /// The square of the modulus beyond which an orbit has ended. Without an escape, only an overflow is.
    #[inline(always)]
    pub(super) fn largest_norm(&self) -> f64 {
        if self.escapes { ESCAPE_RADIUS * ESCAPE_RADIUS } else { f64::INFINITY }
    }

    /// Whether the step from `p` to `z` ends an orbit.
    #[inline(always)]
    pub(super) fn has_ended<S: Simd>(&self, z: Complex<S>, p: Complex<S>) -> Mask<S> {
        // Negated, so that a NaN has ended too.
        let is_out = !z.norm_squared().simd_le(self.largest_norm());
        if self.converges { is_out | z.sub(p).norm_squared().simd_lt(CONVERGED_STEP * CONVERGED_STEP) } else { is_out }
    }
}
