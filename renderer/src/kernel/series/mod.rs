//! Series approximation: one polynomial in d takes all pixels of a view through their first iterations.
//!
//! The method is K. I. Martin's. Here the series crosses whole BLA steps as well as single iterations, and ends where a bound
//! on its error says so, with no probe points. It wins where a view stays in one piece for many iterations that BLA cannot
//! cross, as in a spiral just beyond the reach of f64. Deeper down, BLA alone is about as quick.

pub(crate) mod approximation;
pub(crate) mod polynomial;
pub(crate) mod terms;
pub(crate) mod walk;
