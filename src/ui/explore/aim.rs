//! What the explorer asks of the picture.

use deepbrot_renderer::{Look, Request};

/// The frame that the explorer would like rendered.
pub struct Aim {
    pub request: Request,
    pub look: Look,
    /// Whether the camera waits for its frames, so that each is completed and faded in.
    pub is_paced: bool,
}
