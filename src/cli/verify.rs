//! `--verify`: holds an even spread of an image's pixels against the exact kernel.

use std::collections::BTreeSet;
use std::num::NonZero;

use anyhow::{Result, ensure};
use deepbrot_renderer::{Frame, Size, Verdict};
use rayon::prelude::*;

use super::output::print;
use super::progress::{INTERRUPTED, ensure_uninterrupted};

/// The steps of the R2 sequence, which covers a rectangle evenly however many points are taken.
const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
/// Misses listed one by one.
const MOST_LISTED: usize = 10;

pub struct Verification {
    pool: rayon::ThreadPool,
    /// Row and column.
    pixels: BTreeSet<(u32, u32)>,
    verdicts: Vec<(u32, u32, Verdict)>,
}

impl Verification {
    pub fn new(size: Size, count: u32, threads: Option<NonZero<usize>>) -> Result<Self> {
        let (width, height) = (size.width(), size.height());
        let mut pixels = BTreeSet::new();
        if u64::from(count) >= u64::from(width) * u64::from(height) {
            pixels.extend((0..height).flat_map(|y| (0..width).map(move |x| (y, x))));
        } else {
            let mut position = [0.5; 2];
            while pixels.len() < count as usize {
                position = [0, 1].map(|axis| (position[axis] + STEPS[axis]).fract());
                pixels.insert(((position[1] * f64::from(height)) as u32, (position[0] * f64::from(width)) as u32));
            }
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZero::get)).build()?;
        Ok(Self { pool, pixels, verdicts: Vec::new() })
    }

    /// Judges the chosen pixels that lie in this frame and have not been judged yet.
    pub fn check(&mut self, frame: &Frame) -> Result<()> {
        let pixels: Vec<_> = self.pixels.extract_if((frame.rows().start, 0)..(frame.rows().end, 0), |_| true).collect();
        let verdicts = pixels.into_par_iter().filter_map(|(y, x)| Some((x, y, frame.verify(x, y, &INTERRUPTED)?)));
        self.pool.install(|| self.verdicts.par_extend(verdicts));
        ensure_uninterrupted()
    }

    /// Prints the findings; an error if any pixel is wrong, or none could be judged.
    pub fn report(&self) -> Result<()> {
        let count = |wanted: Verdict| self.verdicts.iter().filter(|(.., verdict)| *verdict == wanted).count();
        let (right, undecided) = (count(Verdict::Right), count(Verdict::Undecided));
        let wrong = self.verdicts.len() - right - undecided;
        print(&format!("{right} right, {wrong} wrong, {undecided} left out as too near the set to judge\n"))?;
        let misses = self.verdicts.iter().filter(|(.., verdict)| matches!(verdict, Verdict::Wrong { .. }));
        for (x, y, verdict) in misses.take(MOST_LISTED) {
            print(&format!("pixel ({x}, {y}) is {verdict}\n"))?;
        }
        ensure!(wrong == 0, "{wrong} of {} pixels differ from the exact kernel", self.verdicts.len());
        ensure!(
            right > 0,
            "nothing was verified: every pixel tried is too near the set; try more, or a larger picture"
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_is_an_error() {
        let mut verification = Verification::new(Size::new(4, 4).unwrap(), 2, None).unwrap();
        verification.verdicts = vec![(0, 0, Verdict::Right), (1, 0, Verdict::Undecided)];
        assert!(verification.report().is_ok());
        verification.verdicts.push((2, 0, Verdict::Wrong { found: None, exact: Some(7.0) }));
        assert_eq!(verification.report().unwrap_err().to_string(), "1 of 3 pixels differ from the exact kernel");
    }

    #[test]
    fn judging_nothing_is_an_error() {
        let mut verification = Verification::new(Size::new(4, 4).unwrap(), 1, None).unwrap();
        verification.verdicts = vec![(1, 0, Verdict::Undecided)];
        assert!(verification.report().unwrap_err().to_string().starts_with("nothing was verified"));
    }
}
