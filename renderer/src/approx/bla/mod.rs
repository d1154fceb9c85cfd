//! Bilinear approximation (BLA): while its offset is small, a pixel crosses many iterations in one linear step.
//!
//! Perturbation iterates δ ← (2Z + δ) δ + d. Where δ is tiny beside Z, its square does not matter, and any run of iterations
//! is then δ ← a δ + b d, with a and b the same for all pixels. The method is Zhuoran Yu's. It wins most in dense places
//! and on long orbits, where pixels rebase often and then follow the reference again. Where they never do, the series has
//! already done its work.
//!
//! The usual table joins steps in pairs, to lengths of 2, 4, 8 and so on. This one is cut where the orbit dips towards zero,
//! which is where the square does matter, so that a step tends to be one whole period of a minibrot. `step` has the steps,
//! `cuts` chooses where they end, and `builder` and `merge` make the levels. `kernel::perturbed::bla` applies them.

pub(crate) mod builder;
pub(crate) mod cuts;
pub(crate) mod level;
pub(crate) mod merge;
pub(crate) mod step;
