//! The judge: one point iterated in integers of full width, with no approximation and no shortcut.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::number::{Point, Wide, WideComplex};
use crate::sample::ESCAPE_RADIUS;

/// What the exact kernel found for a point that escaped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Escape {
    pub iterations: u64,
    pub count: f64,
    /// An estimate of the way to the set, right to within a factor of about two.
    pub distance: Wide,
}

/// Iterates `c` at its own width. Once `cancelled`, it gives up as if at the limit.
pub(crate) fn escape(c: &Point, limit: u64, cancelled: &AtomicBool) -> Option<Escape> {
    let mut z = Point::zero(c.bits());
    let (mut rounded, mut slope) = (WideComplex::ZERO, WideComplex::ZERO);
    for iterations in (1..=limit).take_while(|_| !cancelled.load(Ordering::Relaxed)) {
        slope = rounded.doubled() * slope + WideComplex::ONE;
        z.square_and_add(c);
        rounded = z.to_wide();
        let radius = rounded.abs().to_f64();
        if radius > ESCAPE_RADIUS {
            let count = iterations as f64 + 1.0 - radius.log2().log2();
            return Some(Escape { iterations, count, distance: Wide::from(radius * radius.ln()) / slope.abs() });
        }
    }
    None
}
