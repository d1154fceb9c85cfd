//! The attracting petals of a parabolic point (Leau and Fatou), which fill all but thin cusps of a disc about it.
//!
//! With q petals, q periods are G(u) = u (1 + h), where h = a u^q + …. In a Fatou coordinate w ≈ −1 / (q a u^q), that
//! is w ← w + 1, but for an error below K / |w|. The disc holds every point with |w| > W. So an orbit stays in it for ever
//! if it starts to the right of W, or far enough above or below to pass the circle |w| = W by.

use super::cycle::{Cycle, MOST_PETALS, circle, trial_radii};
use super::taylor::{Iterate, Series, value_at};
use crate::number::plain::{minus, modulus, plus, quotient, times};

const TERMS: usize = 2 * MOST_PETALS + 1;
/// The error of one step in w, at most.
const LARGEST_ERROR: f64 = 0.1;
/// The errors of all steps from w on add up to less than this times K (1 + ln |w|), on the way in and on the way out.
const DRIFT_FACTOR: f64 = 3.0;

pub(super) struct Petals {
    /// w as a polynomial in 1 / u.
    fatou: Vec<[f64; 2]>,
    pub radius: f64,
    /// W and K.
    largest_on_circle: f64,
    error: f64,
}

impl Petals {
    /// For a parabolic cycle with `count` petals. `None` if no radius can be shown to hold.
    pub fn of(cycle: &Cycle, count: usize) -> Option<Self> {
        let iterate = Iterate { steps: cycle.period.steps * count as u32, ..cycle.period };
        let fatou = fatou_polynomial(&iterate.about(cycle.point), count);
        let coordinate = |u: [f64; 2]| value_at(&fatou, quotient([1.0, 0.0], u));
        let (radius, largest_on_circle, error) = trial_radii().find_map(|radius| {
            // The leading term must prevail, so that w has no zero and each petal is mapped one to one.
            let size = |power: usize| power as f64 * modulus(fatou[power]) / radius.powi(power as i32);
            let mut holds = (1..count).map(size).sum::<f64>() < size(count) / 2.0;
            let (mut largest, mut error) = (0f64, 0f64);
            for u in circle(radius) {
                let (w, image) = (coordinate(u), minus(iterate.image(plus(cycle.point, u)), cycle.point));
                let miss = modulus(minus(coordinate(image), plus(w, [1.0, 0.0])));
                holds &= miss < LARGEST_ERROR && modulus(minus(image, u)) < radius / 2.0;
                largest = largest.max(modulus(w));
                error = error.max(miss * modulus(w));
            }
            holds.then_some((radius, largest, error))
        })?;
        Some(Self { fatou, radius, largest_on_circle, error })
    }

    /// For an offset from the parabolic point that is within the radius.
    pub fn hold(&self, u: [f64; 2]) -> bool {
        let w = value_at(&self.fatou, quotient([1.0, 0.0], u));
        // One step further, so that rounding at the circle does not matter.
        let clear = self.largest_on_circle + 1.0;
        w[0] > clear || w[1].abs() > clear + DRIFT_FACTOR * self.error * (1.0 + modulus(w).ln().max(0.0))
    }
}

/// The φₖ of w = Σ φₖ u⁻ᵏ, for k up to q. A step changes w by −h Σ k φₖ u⁻ᵏ, which is 1 up to the order u^q if the k φₖ are
/// the first terms of −u^q / h.
fn fatou_polynomial(iterate: &Series<TERMS>, count: usize) -> Vec<[f64; 2]> {
    let h = &iterate[count + 1..=2 * count];
    let mut reciprocal = vec![quotient([1.0, 0.0], h[0])];
    for power in 1..count {
        let sum = (1..=power).map(|low| times(h[low], reciprocal[power - low])).fold([0.0; 2], plus);
        reciprocal.push(quotient(minus([0.0; 2], sum), h[0]));
    }
    let terms = (1..=count).map(|power| reciprocal[count - power].map(|part| -part / power as f64));
    std::iter::once([0.0; 2]).chain(terms).collect()
}
