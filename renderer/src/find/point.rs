//! The orbit of one point, for a user who asks about it.

use crate::formula::ExactOrbit;
use crate::fuel::Fuel;
use crate::reference::anchor::{Anchor, Ending};
use crate::reference::tracer::Tracer;
use crate::sample::{ESCAPE_RADIUS, smooth_count};
use crate::view::HEIGHT_AT_ZOOM_ONE;
use crate::{Formula, SimdLevel, Stretch, View, limits};

/// Points of the orbit that are kept for drawing.
const MOST_POINTS: usize = 1000;
/// The point is pinned down to this share of the picture's height.
const RESOLUTION: f64 = 1e-15;
/// That takes so many bits beyond those of the view's centre.
const GUARD_BITS: usize = 64;
/// Two points of a settled orbit are the same if they agree to this share.
const SAME: f64 = 1e-4;

/// What became of one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointOrbit {
    /// Its first values z₁, z₂, … as `[re, im]`.
    pub points: Vec<[f64; 2]>,
    /// Its smooth count, if it escaped.
    pub count: Option<f64>,
    /// The period of its cycle, if it settled into one.
    pub period: Option<u64>,
    /// The step at which it came closest to zero: the period of the bulb or minibrot that it lies by.
    pub closest_step: u64,
    /// The stretch under which the view is not skewed about it. `None` where the view has nothing there to judge by.
    pub stretch: Option<Stretch>,
}

/// Follows a point's orbit at full precision.
pub struct PointTrace {
    formula: Formula,
    c: [f64; 2],
    /// z₀, if that is the point.
    start: Option<[f64; 2]>,
    /// Absent for a point too far out to need it.
    tracer: Option<Box<Tracer>>,
    dips: Dips,
    /// Takes the place of all those for a typed formula.
    typed: Option<Box<TypedTrace>>,
}

/// A typed formula's orbit, which is followed until it ends or reaches the limit.
struct TypedTrace {
    orbit: ExactOrbit,
    /// From z₀.
    points: Vec<[f64; 2]>,
    limit: usize,
}

/// The steps at which an orbit came closest to zero. They are kept up as it grows, since a long one is slow to search.
#[derive(Default)]
struct Dips {
    steps_seen: usize,
    /// Each with its modulus.
    overall: Option<(usize, f64)>,
    /// The same since the last checkpoint, a power of two.
    recent: Option<(usize, f64)>,
}

impl Dips {
    fn catch_up(&mut self, points: &[[f64; 2]]) {
        for &point in &points[self.steps_seen + 1..] {
            if self.steps_seen.is_power_of_two() {
                self.recent = None;
            }
            self.steps_seen += 1;
            let distance = modulus(point);
            for dip in [&mut self.overall, &mut self.recent] {
                if dip.is_none_or(|(_, least)| distance < least) {
                    *dip = Some((self.steps_seen, distance));
                }
            }
        }
    }
}

fn modulus([re, im]: [f64; 2]) -> f64 {
    re.hypot(im)
}

impl PointTrace {
    /// For the screen position `at` of `view`, for at most `limit` steps.
    pub fn new(view: &View, at: [f64; 2], limit: u64) -> Self {
        let pixel = view.height().min(HEIGHT_AT_ZOOM_ONE.into()) * RESOLUTION;
        let centre = view.point_at(at, view.centre.bits() + GUARD_BITS);
        let point = centre.to_floatexp();
        let limit = limit.min(limits::STORED_POINTS / (1 + view.formula().most_folds() as u64));
        let anchor = Anchor { fractal: view.fractal.clone(), centre, radius: pixel, pixel };
        let typed = view.formula().typed().map(|formula| {
            let bits = (anchor.centre.bits() * view.fractal.power_of_offsets() as usize).min(formula.most_bits());
            let orbit = ExactOrbit::new(&view.fractal, formula, (&anchor.centre).into(), bits);
            Box::new(TypedTrace { points: vec![orbit.points()[0]], orbit, limit: limit as usize })
        });
        let tracer = (!point.is_far_out() && typed.is_none()).then(|| {
            let mut tracer = Tracer::of_centre(&anchor, limit);
            if !view.formula().is_analytic() {
                tracer = tracer.watching(view.height());
            }
            Box::new(if view.julia().is_some() { tracer.passing_zero() } else { tracer })
        });
        let (julia, point) = (view.fractal.plain_constant(), point.to_f64());
        Self {
            formula: view.formula().clone(),
            c: julia.unwrap_or(point),
            start: julia.map(|_| point),
            tracer,
            dips: Dips::default(),
            typed,
        }
    }

    /// Works for about a millisecond at most, and returns the result once there is one.
    pub fn advance(&mut self) -> Option<PointOrbit> {
        if let Some((trace, formula)) = self.typed.as_mut().zip(self.formula.typed()) {
            let (mut fuel, mut count) = (Fuel::slice(), None);
            while count.is_none() && trace.points.len() <= trace.limit {
                if !fuel.remains() {
                    return None;
                }
                fuel.burn(trace.orbit.cost());
                count = trace.orbit.step(formula).then(|| trace.orbit.count(formula, trace.points.len() as u64));
                trace.points.push(trace.orbit.points()[0]);
                self.dips.catch_up(&trace.points);
            }
            let closest_step = self.dips.overall.map_or(1, |(step, _)| step as u64);
            let points = trace.points[1..]
                .iter()
                .copied()
                .filter(|&point| modulus(point).is_finite())
                .take(MOST_POINTS)
                .collect();
            return Some(PointOrbit { points, count, period: None, closest_step, stretch: None });
        }
        let Some(tracer) = &mut self.tracer else {
            return Some(self.describe(&[self.start.unwrap_or_default()], Ending::Escaped));
        };
        let ending = tracer.advance(SimdLevel::best(), &mut Fuel::slice()).unwrap_or(Some(Ending::Limit));
        self.dips.catch_up(&tracer.orbit.points);
        Some(self.describe(&self.tracer.as_ref()?.orbit.points, ending?))
    }

    fn stretch(&self, ending: Ending) -> Option<Stretch> {
        let Some(tracer) = self.tracer.as_ref().filter(|_| !self.formula.is_analytic()) else {
            return Some(Stretch::default());
        };
        tracer.watched_slope.or((ending == Ending::Escaped).then(|| tracer.slope())).map(Stretch::undoing)
    }

    fn describe(&self, points: &[[f64; 2]], ending: Ending) -> PointOrbit {
        let closest_step = self.dips.overall.map_or(1, |(step, _)| step as u64);
        let period = match ending {
            Ending::Periodic { .. } => Some(points.len() - 1),
            // The cycle was seen after the last checkpoint. Its point nearest zero is the most distinct.
            Ending::Interior { .. } => self.dips.recent.and_then(|(last, _)| {
                let [re, im] = points[last];
                let gap = |back: usize| modulus([points[last - back][0] - re, points[last - back][1] - im]);
                (1..=last).find(|&back| gap(back) <= SAME * modulus([re, im]))
            }),
            Ending::Escaped | Ending::Limit => None,
        };
        let mut tail = Vec::new();
        let count = (ending == Ending::Escaped).then(|| {
            let (mut z, mut steps) = (points[points.len() - 1], points.len() as u64 - 1);
            while modulus(z) <= ESCAPE_RADIUS {
                z = self.formula.line(steps).step(z, self.c).0;
                steps += 1;
                tail.push(z);
            }
            smooth_count(steps, modulus(z), self.formula.last_degree(steps))
        });
        let points = points.iter().copied().chain(tail).skip(1).take(MOST_POINTS).collect();
        PointOrbit { points, count, period: period.map(|it| it as u64), closest_step, stretch: self.stretch(ending) }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::testing::view;

    #[test]
    fn the_closest_steps_are_known_after_every_slice() {
        let mut trace = PointTrace::new(&view("-0.75", "0.00003", "1"), [0.0; 2], 1_000_000);
        let mut slices = 0;
        while trace.advance().is_none() {
            let points = &trace.tracer.as_ref().unwrap().orbit.points;
            let closest = |first: usize| (first..points.len()).min_by_key(|&step| modulus(points[step]).to_bits());
            let checkpoint = 1 << (points.len() - 2).ilog2();
            assert_eq!(trace.dips.overall.map(|(step, _)| step), closest(1));
            assert_eq!(trace.dips.recent.map(|(step, _)| step), closest(checkpoint + 1));
            slices += 1;
        }
        assert!(slices > 3, "{slices}");
    }
}
