//! The work budget that makes every long computation pause, with no clock involved.

/// Work in one slice: about 0.2 ms with AVX2, and 1 ms in a browser.
const SLICE: u64 = 1_500_000;

/// Counts the work done in a slice. One unit is about one direct step of one pixel.
pub(crate) struct Fuel(u64);

impl Fuel {
    pub fn slice() -> Self {
        Self(0)
    }

    #[inline(always)]
    pub fn burn(&mut self, work: usize) {
        self.0 += work as u64;
    }

    #[inline(always)]
    pub fn remains(&self) -> bool {
        self.0 < SLICE
    }

    pub fn burnt(&self) -> u64 {
        self.0
    }
}
