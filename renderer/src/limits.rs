//! The largest inputs that the renderer accepts.

use std::ops::RangeInclusive;

/// Zoom, as powers of ten.
pub(crate) const ZOOM_ORDERS: RangeInclusive<i64> = -100..=1_000_000;

/// Magnitude of a coordinate, as a power of ten. Its square still fits an f64.
pub(crate) const COORDINATE_ORDER: i64 = 100;

/// Iteration limit. An f64 count this large still has four decimals.
pub const ITERATIONS: u64 = 1_000_000_000_000;

/// Width or height of an image, in pixels.
pub const IMAGE_SIDE: u32 = 100_000;

const HAS_ROOM: bool = cfg!(target_pointer_width = "64");

/// Iterations in a reference. Its orbits have equal shares, and a long one is kept in about a twentieth of a byte for each.
pub(crate) const ORBIT_LENGTH: u64 = if HAS_ROOM { 4_000_000_000 } else { 400_000_000 };

/// The same where no iteration limit was given.
pub(crate) const UNASKED_ORBIT_LENGTH: u64 = 1 << 28;

/// Points and folds that are stored at once, in orbits that are not cut into chunks. Each takes about 28 bytes, and a page
/// holds one copy in each worker.
pub(crate) const STORED_POINTS: u64 = if HAS_ROOM { 40_000_000 } else { 8_000_000 };

/// Steps of an orbit in which a spiral is looked for. Each takes 64 bytes.
pub(crate) const SPIRAL_STEPS: usize = 1 << 20;

/// Samples in one pixel, for antialiasing.
pub const SAMPLES: u32 = 256;

/// Colours in a palette.
pub(crate) const PALETTE_COLORS: usize = 4096;

/// Layers in a look, besides its base and its inside.
pub const LAYERS: usize = 3;

/// The power of a formula that has a name.
pub const POWER: u32 = 12;

/// The degree of any line. A higher power of a small offset could fall out of the range of f64.
pub(crate) const DEGREE: u32 = 16;

/// Lines in a formula. Each has a reference orbit of its own.
pub const FORMULA_LINES: usize = 32;

/// Operations in a line.
pub(crate) const LINE_OPERATIONS: usize = 32;

/// Characters in a typed formula.
pub const TYPED_LENGTH: usize = 2000;

/// Its brackets within brackets, and the operations that it becomes.
pub(crate) const TYPED_NESTING: usize = 64;
pub(crate) const TYPED_OPERATIONS: usize = 200;

/// The modulus of a constant exponent in a typed formula, and that of any number as a power of ten.
pub(crate) const TYPED_EXPONENT: u32 = 1000;
pub(crate) const TYPED_NUMBER_ORDER: i64 = 300;

/// The work in one step of a typed formula in full precision, in units of fuel: under a tenth of a second.
pub(crate) const TYPED_STEP_COST: usize = 600_000_000;

/// Steps in one reference orbit of a typed formula. Each takes about a kilobyte, in each worker.
pub(crate) const TYPED_ORBIT_LENGTH: usize = if HAS_ROOM { 1 << 18 } else { 1 << 16 };

/// Either part of a Julia set's c. Beyond it the set is dust.
pub(crate) const JULIA_PART: f64 = 4.0;

/// A view's stretch, and its reciprocal.
pub const STRETCH: f64 = 1e6;
