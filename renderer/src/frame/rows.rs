//! Which rows are computed, and which are mirror images of others about the real axis.

use std::ops::Range;

use super::Request;

/// Rows count as mirror images if they line up to within this share of a pixel.
const ALIGNMENT: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub wanted: Range<u32>,
    /// The larger side of the real axis, or all that is wanted.
    pub computed: Range<u32>,
    /// The sum of a mirrored row's number and its source's.
    mirror_sum: i64,
}

impl Rows {
    pub fn of(request: &Request) -> Self {
        let height = request.size.height();
        let end = request.rows.end.min(height);
        let wanted = request.rows.start.min(end)..end;
        let (first, last) = (i64::from(wanted.start), i64::from(wanted.end) - 1);

        let up = request.view.axes().up;
        let pixels_above_axis = (request.view.centre.im.to_wide() / request.pixel()).to_f64() * up[1];
        let sum = f64::from(height) - 1.0 + 2.0 * pixels_above_axis;
        let mirror_sum = sum.round() as i64;
        if up[0] != 0.0 || (sum - sum.round()).abs() > ALIGNMENT || !(2 * first..2 * last).contains(&mirror_sum) {
            return Self::unmirrored(wanted);
        }
        let computed = if mirror_sum >= first + last {
            wanted.start..(mirror_sum / 2 + 1) as u32
        } else {
            ((mirror_sum + 1) / 2) as u32..wanted.end
        };
        Self { wanted, computed, mirror_sum }
    }

    pub fn unmirrored(wanted: Range<u32>) -> Self {
        Self { computed: wanted.clone(), wanted, mirror_sum: 0 }
    }

    /// The computed row that has the same samples as the wanted row `y`.
    #[inline]
    pub fn source(&self, y: u32) -> u32 {
        if self.computed.contains(&y) { y } else { (self.mirror_sum - i64::from(y)) as u32 }
    }

    /// The wanted rows that mirror some of the computed `rows`.
    pub fn reflection(&self, rows: &Range<u32>) -> Range<u32> {
        let mirrored = if self.computed.start > self.wanted.start {
            self.wanted.start..self.computed.start
        } else {
            self.computed.end..self.wanted.end
        };
        let reflect = |y: u32| (self.mirror_sum + 1 - i64::from(y)).clamp(mirrored.start.into(), mirrored.end.into());
        reflect(rows.end) as u32..reflect(rows.start) as u32
    }
}
