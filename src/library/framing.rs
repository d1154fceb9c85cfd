//! How a place fits a screen. Its zoom sets the shorter side, so an upright phone crops nothing of its subject.

use deepbrot_renderer::{Error, Size, View};

/// The share of the height that the shorter side has.
pub fn shorter_side(size: Size) -> f64 {
    size.aspect().min(1.0)
}

/// The shape that another program's rectangle is fitted into. On an upright screen that is the middle square.
pub fn fitting_aspect(size: Size) -> f64 {
    size.aspect().max(1.0)
}

/// The view to render for a screen of this size, since the renderer's zoom sets the height.
pub fn framed(view: &View, size: Size) -> View {
    if shorter_side(size) < 1.0 { view.zoomed(shorter_side(size).log2(), [0.0; 2]) } else { view.clone() }
}

/// The zoom under which a screen shows what a picture does, whose zoom sets its height.
pub fn unframed(zoom: &str, picture: Size, screen: Size) -> Result<String, Error> {
    let share = shorter_side(picture).max(shorter_side(screen));
    Ok(if share < 1.0 { View::new("0", "0", zoom)?.zoomed(-share.log2(), [0.0; 2]).zoom() } else { zoom.to_owned() })
}
