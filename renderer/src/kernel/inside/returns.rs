//! The period and the multiplier of a perturbed pixel's cycle, from the points at which the pixel rebases.
//!
//! Steps that are skipped have no derivative to multiply. But once an orbit is near its cycle, each period shrinks the gap
//! between two returns by the multiplier. The cycle's point nearest to 0 is the one to watch: a pixel always rebases there,
//! and no other point of the cycle can be mistaken for it.

use crate::number::plain::{minus, norm};
use crate::sample::Inside;

/// A point within this share of the mark's modulus is a return to it.
const NEAR: f64 = 1e-2;
/// Below this share, a gap has too few digits left.
const LEAST_GAP: f64 = 1e-10;
/// With a gap below this times (1 − |λ|)², a period is a contraction of a disc that holds the orbit. In a slow passage
/// between two cycles, the gap is a quarter of that square or more.
const SURE_GAP: f64 = 0.01;
/// Points whose exponents differ by more are compared as if they differed by this.
const FURTHEST_EXPONENT: f64 = 200.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Returns {
    /// The point that the orbit should return to, with its binary exponent, and the iterations that led to it.
    mark: [f64; 2],
    exponent: f64,
    iterations: f64,
    /// Of the return that set the mark, as a share of its modulus. It is 0 if the mark was no return.
    gap: f64,
    has_returned: bool,
    period: f64,
    multiplier: f64,
}

impl Returns {
    /// Takes the point at which the pixel starts a pass. Those count from 1.
    pub fn note(&mut self, pass: u64, point: [f64; 2], exponent: f64, iterations: f64) {
        let marked = Self { mark: point, exponent, iterations, gap: 0.0, ..*self };
        if pass == 1 {
            *self = Self { has_returned: false, period: 1.0, multiplier: 0.0, ..marked };
            return;
        }
        let scale = 2f64.powi((exponent - self.exponent).clamp(-FURTHEST_EXPONENT, FURTHEST_EXPONENT) as i32);
        // In units of the mark, since the square of an offset could underflow.
        let unit = self.mark[0].abs() + self.mark[1].abs() + f64::MIN_POSITIVE;
        let [mark, here] = [self.mark.map(|part| part / unit), point.map(|part| part / unit * scale)];
        let gap = (norm(minus(here, mark)) / norm(mark).max(f64::MIN_POSITIVE)).sqrt();
        if gap < NEAR {
            let period = iterations - self.iterations;
            let is_measured = period == self.period && gap > LEAST_GAP && self.gap > 0.0;
            let multiplier = if is_measured { gap / self.gap } else { self.multiplier };
            *self = Self { gap, has_returned: true, period, multiplier, ..marked };
        } else if norm(here) < norm(mark) || (pass.is_power_of_two() && !std::mem::take(&mut self.has_returned)) {
            // A mark from before the orbit settled may be nearer to 0 than any later point, so it does not last.
            *self = Self { has_returned: false, ..marked };
        }
    }

    /// Whether the orbit is plainly on its way to a cycle, though it has not settled yet.
    pub fn converges(&self) -> bool {
        let is_measured = self.gap > 0.0 && self.multiplier > 0.0 && self.multiplier < 1.0;
        is_measured && self.gap < SURE_GAP * (1.0 - self.multiplier).powi(2)
    }

    pub fn inside(&self) -> Inside {
        Inside::of_cycle(self.period, self.multiplier)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::plain::{plus, times};

    /// As if each step of z² + c were a pass, in floatexp.
    fn followed(c: [f64; 2], steps: u64) -> Returns {
        let (mut returns, mut z) = (Returns::default(), [0.0; 2]);
        for step in 1..=steps {
            z = plus(times(z, z), c);
            let exponent = (step % 3) as f64;
            returns.note(step, z.map(|part| part / exponent.exp2()), exponent - 5000.0, 10.0 * step as f64);
        }
        returns
    }

    #[test]
    fn returns_give_the_multiplier_of_the_period_2_disc() {
        for (modulus, turns) in [(0.05, 0.1), (0.5, 0.3), (0.95, 0.5), (0.99, 1.0 / 3.0)] {
            let (sine, cosine) = (turns * std::f64::consts::TAU).sin_cos();
            let returns = followed([modulus * cosine / 4.0 - 1.0, modulus * sine / 4.0], 20_000);
            assert!(
                returns.period == 20.0 && (returns.multiplier - modulus).abs() < 1e-4,
                "{modulus}: {}",
                returns.multiplier
            );
        }
    }

    #[test]
    fn a_slow_passage_is_not_taken_for_convergence() {
        assert!((1..3000).all(|steps| !followed([0.250_001, 0.0], steps).converges()));
        assert!(followed([0.2499, 0.0], 500).converges());
    }
}
