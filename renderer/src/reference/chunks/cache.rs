//! Keeps a bounded number of chunks by their numbers.
//!
//! Every batch of pixels reads the chunks in the same order, so dropping the oldest would always drop the next to be
//! read. One is taken at random instead.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub(super) struct Cache<T> {
    entries: HashMap<usize, T>,
    /// Their numbers, in no order.
    numbers: Vec<usize>,
    /// How many have been dropped.
    dropped: u64,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { entries: HashMap::new(), numbers: Vec::new(), dropped: 0 }
    }
}

impl<T> Cache<T> {
    pub fn get(&self, number: usize) -> Option<&T> {
        self.entries.get(&number)
    }

    pub fn insert(&mut self, number: usize, entry: T, most: usize) {
        if self.entries.insert(number, entry).is_some() {
            return;
        }
        if self.numbers.len() == most {
            self.dropped += 1;
            let random = BuildHasherDefault::<DefaultHasher>::new().hash_one(self.dropped);
            self.entries.remove(&self.numbers.swap_remove(random as usize % most));
        }
        self.numbers.push(number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_that_are_a_little_too_long_for_it_find_most_of_their_entries() {
        let (mut cache, mut misses) = (Cache::default(), 0);
        for number in (0..110).cycle().take(11_000) {
            if cache.get(number) != Some(&number) {
                cache.insert(number, number, 100);
                misses += 1;
            }
            assert!(cache.entries.len() <= 100);
        }
        assert!(misses < 2750, "{misses}");
    }
}
