//! The work budget that makes every long computation pause, with no clock involved.

/// Work in one slice: about 0.2 ms with AVX2, and 1 ms in a browser.
const SLICE: u64 = 1_500_000;

/// Counts the work done in a slice. One unit is about one direct step of one pixel.
pub(crate) struct Fuel {
    burnt: u64,
    on_batches: u64,
    aside: u64,
}

impl Fuel {
    pub fn slice() -> Self {
        Self { burnt: 0, on_batches: 0, aside: 0 }
    }

    #[inline(always)]
    pub fn burn(&mut self, work: usize) {
        self.burnt += work as u64;
    }

    /// For `work` on each of a batch's pixels. Its empty lanes and its tests cost as much as `overhead` more pixels.
    #[inline(always)]
    pub fn burn_batch(&mut self, pixels: usize, overhead: usize, work: usize) {
        self.burn((pixels + overhead) * work);
        self.on_batches += (overhead * work) as u64;
    }

    /// For work that is done or not by chance of who came first. It takes time, but counts for no pixel.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.burnt;
        let result = work(self);
        self.aside += self.burnt - before;
        result
    }

    #[inline(always)]
    pub fn remains(&self) -> bool {
        self.burnt < SLICE
    }

    /// The work that would be the same in batches of any size.
    pub fn on_pixels(&self) -> u64 {
        self.burnt - self.on_batches - self.aside
    }

    pub fn on_batches(&self) -> u64 {
        self.on_batches
    }
}
