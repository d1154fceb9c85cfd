//! What a tour shows at each moment, on screen and in a video.

mod leg;
mod look_blend;
mod timeline;
mod transition;

pub use timeline::Timeline;
pub use transition::are_akin;
