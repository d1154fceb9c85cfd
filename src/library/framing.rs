//! How a place fits a screen. Its zoom sets the shorter side, so an upright phone crops nothing of its subject.

use deepbrot_renderer::{Size, View};

/// The share of the height that the shorter side has.
pub fn shorter_side(size: Size) -> f64 {
    size.aspect().min(1.0)
}

/// The view to render for a screen of this size, since the renderer's zoom sets the height.
pub fn framed(view: &View, size: Size) -> View {
    if shorter_side(size) < 1.0 { view.zoomed(shorter_side(size).log2(), [0.0; 2]) } else { view.clone() }
}
