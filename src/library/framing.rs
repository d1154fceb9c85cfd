//! How a place fits a screen. Its zoom sets the shorter side, so an upright phone crops nothing of its subject.

use deepbrot_renderer::{Error, Layer, Look, Request, Shading, Size, Source, View};

use super::bookmark::{Bookmark, Place};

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

impl Place {
    /// The frame that shows it on a screen of this size.
    pub fn screen_request(&self, size: Size) -> Request {
        let mut request = self.request(size);
        request.view = framed(&self.view, size);
        request
    }
}

/// Changes a picture's bookmark, whose zoom sets its height, so that a screen shows what the picture does.
pub fn unframe(bookmark: &mut Bookmark, picture: Size, screen: Size) -> Result<(), Error> {
    let share = shorter_side(picture).max(shorter_side(screen));
    if share < 1.0 {
        bookmark.zoom = View::new("0", "0", &bookmark.zoom)?.zoomed(-share.log2(), [0.0; 2]).zoom();
        rescale(&mut bookmark.look, share);
    }
    Ok(())
}

/// Keeps the colours of a look for a place that is `factor` times as high, since it measures distances in that height.
pub fn rescale(look: &mut Look, factor: f64) {
    let mut rescaled = look.clone();
    if let Some(lighting) = &mut rescaled.lighting {
        lighting.reach /= factor;
    }
    if let Some(fit) = rescaled.fit.as_mut().filter(|_| look.shading == Shading::TrueDistance) {
        fit.low *= factor;
        fit.spread *= factor;
    }
    for layer in rescaled.inside.iter_mut().chain(&mut rescaled.layers) {
        if matches!(layer.source, Source::Distance | Source::InsideDistance) && factor != 1.0 {
            layer.offset = (layer.offset - factor.log2() * Layer::TURNS_PER_HALVING * layer.density).rem_euclid(1.0);
        }
    }
    if rescaled.check().is_ok() {
        *look = rescaled;
    }
}
