//! A disc about an attracting cycle's point, from which every orbit tends to that cycle.
//!
//! In Koenigs's coordinate φ, one period is a product with the multiplier λ. So |φ| falls with each period wherever a
//! few terms of φ's series are good enough, however near |λ| is to 1.

use super::cycle::{Cycle, circle, trial_radii};
use super::taylor::{Series, product, value_at};
use crate::number::plain::{minus, modulus, plus, quotient, times};

const TERMS: usize = 17;
/// Where |φ′ − 1| is below this, |φ| is within a quarter of |u|.
const LARGEST_BEND: f64 = 0.5;
/// So orbits from this share of that radius have a |φ| that no point of its circle has, and never reach the circle.
const SAFE_SHARE: f64 = 0.55;

/// `None` if no radius can be shown to hold.
pub(super) fn radius(cycle: &Cycle) -> Option<f64> {
    let koenigs = koenigs_series(cycle);
    let most_kept = (1.0 + modulus(cycle.multiplier)) / 2.0;
    let holds = |&radius: &f64| {
        let bend: f64 =
            (2..TERMS).map(|power| power as f64 * modulus(koenigs[power]) * radius.powi(power as i32 - 1)).sum();
        // By the maximum principle, what holds on the circle holds within it.
        bend < LARGEST_BEND
            && circle(radius).all(|u| {
                let image = minus(cycle.period.image(plus(cycle.point, u)), cycle.point);
                modulus(value_at(&koenigs, image)) < most_kept * modulus(value_at(&koenigs, u))
            })
    };
    trial_radii().find(holds).map(|radius| SAFE_SHARE * radius)
}

/// φ(u) = u + …, with φ(G(u)) = λ φ(u) for the period G. Term k of that equation is λᵏ φₖ, plus what the lower terms
/// give, equal to λ φₖ.
fn koenigs_series(cycle: &Cycle) -> Series<TERMS> {
    let mut period: Series<TERMS> = cycle.period.about(cycle.point);
    period[0] = [0.0; 2];
    let mut koenigs: Series<TERMS> = [[0.0; 2]; TERMS];
    koenigs[1] = [1.0, 0.0];
    let (mut power_of_period, mut of_lower_terms) = (period, period);
    for power in 2..TERMS {
        power_of_period = product(&power_of_period, &period);
        koenigs[power] = quotient(of_lower_terms[power], minus(cycle.multiplier, power_of_period[power]));
        for (sum, term) in of_lower_terms.iter_mut().zip(power_of_period) {
            *sum = plus(*sum, times(koenigs[power], term));
        }
    }
    koenigs
}
