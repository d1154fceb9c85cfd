//! Where in a reference some pixels are, and how the chunks of its orbits join up.

/// A place in one level. An orbit that is kept whole is a single chunk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub orbit: usize,
    pub chunk: usize,
    pub index: usize,
}

/// The part of one level that lies in one chunk.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub orbit: usize,
    pub chunk: usize,
    /// The orbit's steps before it.
    pub first: u32,
    /// The index at which the next chunk takes over, if there is one.
    pub end: Option<usize>,
    /// Whether its BLA steps are whole chunks, which the next level is within.
    pub holds_chunks: bool,
}

impl Span {
    #[inline(always)]
    pub fn holds(&self, place: Place) -> bool {
        place.orbit == self.orbit && place.chunk == self.chunk
    }

    #[inline(always)]
    pub fn place_at(&self, index: usize) -> Place {
        if self.end == Some(index) {
            Place { orbit: self.orbit, chunk: self.chunk + 1, index: 0 }
        } else {
            Place { orbit: self.orbit, chunk: self.chunk, index }
        }
    }

    /// Where pixels that leave by this exit are in the next finer level.
    #[inline(always)]
    pub fn place_below(&self, exit: usize) -> Place {
        if self.holds_chunks {
            Place { orbit: self.orbit, chunk: exit, index: 0 }
        } else {
            Place { orbit: self.orbit, chunk: self.chunk, index: exit }
        }
    }
}
