//! Splits a picture that a file gives by its two sides into a scale, a mirroring, a rotation and a stretch.

use anyhow::{Result, ensure};
use deepbrot_renderer::{Stretch, View};

use crate::library::Bookmark;

/// A picture that is out of shape by less than this share is taken for rounding in the file.
const UNNOTICED: f64 = 0.02;

/// Drops the noise of the arithmetic, so that 30° stays 30°.
fn tidy_degrees(radians: f64) -> f64 {
    (radians.to_degrees() * 1e11).round() / 1e11 + 0.0
}

/// `right` and `up` are equal steps on the screen as vectors of the plane, in units that the bookmark's zoom suits.
pub fn with_axes(bookmark: Bookmark, right: [f64; 2], up: [f64; 2]) -> Result<Bookmark> {
    let area = right[0] * up[1] - right[1] * up[0];
    ensure!(area.is_normal(), "the view has no area");
    let (mirror, handedness) = (area < 0.0, area.signum());
    // Unmirrored, the map is z ↦ turn · z + flip · conj(z).
    let up = up.map(|part| part * handedness);
    let (turn, flip) = ([right[0] + up[1], right[1] - up[0]], [right[0] - up[1], right[1] + up[0]]);
    let [turn_angle, flip_angle] = [turn, flip].map(|[re, im]| im.atan2(re));
    let factor = (turn[0].hypot(turn[1]) + flip[0].hypot(flip[1])) / (2.0 * area.abs().sqrt());
    let (scale, angle, stretch) = if factor * factor > 1.0 + UNNOTICED {
        (area.abs().sqrt(), turn_angle, Stretch::new(factor, tidy_degrees((turn_angle + flip_angle) / 2.0))?)
    } else {
        (up[0].hypot(up[1]), (-up[0]).atan2(up[1]), Stretch::default())
    };
    let zoom = View::new("0", "0", &bookmark.zoom)?.zoomed(-scale.log2(), [0.0; 2]).zoom();
    Ok(Bookmark { zoom, mirror, rotation: tidy_degrees(-handedness * angle), stretch, ..bookmark })
}
