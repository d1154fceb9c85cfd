//! What the renderer refuses, and why.

use crate::limits;

const MOST_LETTERS_QUOTED: usize = 40;

/// As much of a refused text as an error repeats.
pub(crate) fn quoted_part(text: &str) -> String {
    text.chars().take(MOST_LETTERS_QUOTED).collect()
}

/// A refusal. Its text names the cause and is fit to show to a user.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that should be a number is not.
    #[error("the {name} is not a decimal number: {text:?}")]
    NotANumber {
        /// What the number stands for.
        name: &'static str,
        /// The start of the text.
        text: String,
    },
    /// A coordinate is too large.
    #[error("the {0} must be between -1e{order} and 1e{order}", order = limits::COORDINATE_ORDER)]
    Coordinate(&'static str),
    /// The zoom is not positive, or too large or small.
    #[error("the zoom must be between 1e{} and 1e{}", limits::ZOOM_ORDERS.start(), limits::ZOOM_ORDERS.end())]
    Zoom,
    /// The rotation is NaN or infinite.
    #[error("the rotation must be a finite number of degrees")]
    Rotation,
    /// The stretch is out of range, or its angle is not finite.
    #[error("the stretch must be between {:e} and {:e}, at a finite angle", limits::STRETCH.recip(), limits::STRETCH)]
    Stretch,
    /// A part of a Julia set's constant is too large.
    #[error("both parts of a Julia set's c must be between -{most} and {most}", most = limits::JULIA_PART)]
    Julia,
    /// A word of a formula is not known.
    #[error(
        "{0:?} is neither a formula's name, such as burning-ship, nor one of the operations \
         sqr, store, mul, absx, absy, negx, negy, add and rot{{DEGREES}} up to 360"
    )]
    FormulaWord(String),
    /// A formula is empty, or a line of it does not end in `add`.
    #[error("each line of a formula must end in add, as in \"absx absy sqr add\"")]
    FormulaEnd,
    /// A formula has too many lines or operations.
    #[error("a formula can have {} lines of {} operations at most", limits::FORMULA_LINES, limits::LINE_OPERATIONS)]
    FormulaLength,
    /// A line's power is too low or too high.
    #[error("each line of a formula must raise z to a power between 2 and {}, by sqr or mul", limits::DEGREE)]
    FormulaDegree,
    /// A typed formula has a mistake.
    #[error("{problem}, at character {}", place.start + 1)]
    FormulaText {
        /// What is wrong.
        problem: String,
        /// The characters that it lies in, counted from 0. It is empty at the end of the text.
        place: std::ops::Range<usize>,
    },
    /// A view of a typed formula needs wider numbers than its steps can be taken in.
    #[error("this formula can be drawn to a zoom of about 1e{0}; deeper, each of its steps would take too long")]
    TypedDepth(u64),
    /// A minibrot or a spiral was looked for in a typed formula.
    #[error("the finders need a formula that raises z to a power and adds c, and this typed one does more")]
    TypedSearch,
    /// The power of a named formula is out of range.
    #[error("the power must be a whole number between 2 and {}", limits::POWER)]
    Power,
    /// A minibrot was looked for in a Julia set.
    #[error("a Julia set has no minibrots; look for one in the set of its formula")]
    NoMinibrots,
    /// No Misiurewicz point was found.
    #[error(
        "no spiral or star was found here within {} iterations; move nearer to the centre of one",
        limits::SPIRAL_STEPS
    )]
    NoSpiral,
    /// The iteration limit is zero or above [`limits::ITERATIONS`].
    #[error("the iteration limit must be between 1 and {:e}", limits::ITERATIONS)]
    Iterations,
    /// The image is empty or larger than [`limits::IMAGE_SIDE`].
    #[error("the width and height must each be between 1 and {} pixels", limits::IMAGE_SIDE)]
    Size,
    /// The reference orbit would take too much memory.
    #[error(
        "this view needs a longer reference orbit than fits in memory: over {} iterations, shared between the lines \
         of its formula; lower the iteration limit or zoom out",
        limits::ORBIT_LENGTH
    )]
    OrbitTooLong,
    /// A number in a look is out of range.
    #[error("the {name} must be between {least:?} and {most:?}")]
    Look {
        /// What the number stands for.
        name: &'static str,
        /// The least value allowed.
        least: f64,
        /// The greatest value allowed.
        most: f64,
    },
    /// A palette has no colours, or too many.
    #[error("a palette must have between 1 and {} colours", limits::PALETTE_COLORS)]
    Colors,
    /// The positions of a palette's colours are out of range or out of order, or only some have one.
    #[error("either no colour of a palette has a position, or each has one from 0 to 1 and no lower than the last")]
    Positions,
    /// The inside of a look has a source that only points outside have.
    #[error("the source of the inside must be Multiplier, Period or InsideDistance")]
    InsideSource,
    /// Kept samples are damaged, or were written in a form that this build does not know.
    #[error("the kept samples are damaged")]
    KeptSamples,
    /// Text is neither a palette's name nor a list of colours.
    #[error("{word:?} is neither a colour like #ff8800 nor one of the palettes {names}")]
    Palette {
        /// The first word that could not be read.
        word: String,
        /// The built-in names.
        names: String,
    },
    /// Bytes passed between a scheduler and a worker were not made by this build.
    #[error("a message between the scheduler and a worker could not be read")]
    Message,
}
