//! Where a picture lies in the plane: the only place where the screen meets complex numbers.

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use crate::error::quoted_part;
use crate::formula::{Fractal, outline};
use crate::number::{ComplexExp, Decimal, FloatExp, Point};
use crate::stretch::direction;
use crate::{Error, Formula, Stretch, limits};

/// The picture's height in the plane at zoom 1, as in Kalles Fraktaler and Fraktaler 3.
pub(crate) const HEIGHT_AT_ZOOM_ONE: f64 = 4.0;
/// Width of the centre beyond log₂ zoom: resolves a thousandth of a pixel of the largest poster.
const CENTRE_GUARD_BITS: i64 = 64;
/// Decimal places of a centre that can matter at the deepest zoom.
const MOST_PLACES: i64 = *limits::ZOOM_ORDERS.end() + 30;
/// A home view is this much larger than its set's outline, and made for a screen at least this much wider than high.
const HOME_MARGIN: f64 = 1.25;
const HOME_ASPECT: f64 = 1.1;

/// A set, and the centre, zoom, rotation, mirror flag and stretch of its picture, at any depth.
///
/// Positions on the screen are `[right, up]` from the middle of the picture, in units of its height.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub(crate) centre: Point,
    zoom: FloatExp,
    rotation: f64,
    mirror: bool,
    stretch: Stretch,
    pub(crate) fractal: Fractal,
}

fn parse(name: &'static str, text: &str) -> Result<Decimal, Error> {
    Decimal::parse(text).ok_or_else(|| Error::NotANumber { name, text: quoted_part(text) })
}

fn parse_coordinate(name: &'static str, text: &str) -> Result<Decimal, Error> {
    let decimal = parse(name, text)?;
    if decimal.order() > limits::COORDINATE_ORDER {
        return Err(Error::Coordinate(name));
    }
    Ok(decimal.truncated(MOST_PLACES))
}

fn zoom_bounds() -> [FloatExp; 2] {
    static BOUNDS: LazyLock<[FloatExp; 2]> = LazyLock::new(|| {
        [limits::ZOOM_ORDERS.start(), limits::ZOOM_ORDERS.end()]
            .map(|order| Decimal::parse(&format!("1e{order}")).expect("a power of ten").to_floatexp())
    });
    *BOUNDS
}

fn parse_zoom(text: &str) -> Result<FloatExp, Error> {
    let zoom = Some(parse("zoom", text)?).filter(Decimal::is_positive).ok_or(Error::Zoom)?.to_floatexp();
    let [least, most] = zoom_bounds();
    if (least..=most).contains(&zoom) { Ok(zoom) } else { Err(Error::Zoom) }
}

fn bits_for(zoom: FloatExp) -> usize {
    (zoom.exponent.max(0) + CENTRE_GUARD_BITS) as usize
}

impl Default for View {
    /// The whole Mandelbrot set.
    fn default() -> Self {
        Self::new("-0.75", "0", "1.5").expect("the home view is valid")
    }
}

impl View {
    /// A view of the Mandelbrot set from decimal text, such as `("-0.75", "0.1", "1e300")`. The picture is `4 / zoom`
    /// high. Every digit of the centre is kept, even beyond what this zoom shows.
    pub fn new(re: &str, im: &str, zoom: &str) -> Result<Self, Error> {
        let (re, im) = (parse_coordinate("real part", re)?, parse_coordinate("imaginary part", im)?);
        let zoom = parse_zoom(zoom)?;
        let bits = bits_for(zoom).max(re.bits()).max(im.bits());
        let centre = Point { re: re.to_fixed(bits), im: im.to_fixed(bits) };
        Ok(Self {
            centre,
            zoom,
            rotation: 0.0,
            mirror: false,
            stretch: Stretch::default(),
            fractal: Fractal::default(),
        })
    }

    /// Whether [`Self::new`] would succeed, without the cost of converting a deep centre.
    pub fn check(re: &str, im: &str, zoom: &str) -> Result<(), Error> {
        parse_coordinate("real part", re).and(parse_coordinate("imaginary part", im)).and(parse_zoom(zoom)).map(drop)
    }

    /// The picture turned anticlockwise by `degrees`, after any mirroring.
    pub fn with_rotation(self, degrees: f64) -> Result<Self, Error> {
        if !degrees.is_finite() {
            return Err(Error::Rotation);
        }
        Ok(Self { rotation: degrees % 360.0, ..self })
    }

    /// The picture with +Im pointing down, or up again.
    pub fn with_mirror(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    /// The picture stretched in the plane, after any mirroring and rotation.
    pub fn with_stretch(self, stretch: Stretch) -> Self {
        Self { stretch, ..self }
    }

    /// The same part of the plane under another formula.
    pub fn with_formula(self, formula: Formula) -> Self {
        Self { fractal: Fractal { formula, ..self.fractal }, ..self }
    }

    /// The same part of the plane in the formula's Julia set for `c`, whose parts are decimal text.
    /// With `None`, each point is its own c again.
    pub fn with_julia(self, c: Option<[&str; 2]>) -> Result<Self, Error> {
        let part = |name: &'static str, text: &str| {
            parse(name, text)?;
            let is_near = text.trim().parse().is_ok_and(|part: f64| part.abs() <= limits::JULIA_PART);
            is_near.then(|| text.trim().to_owned()).ok_or(Error::Julia)
        };
        let julia = c.map(|[re, im]| Ok(Arc::new([part("real part of c", re)?, part("imaginary part of c", im)?])));
        Ok(Self { fractal: Fractal { julia: julia.transpose()?, ..self.fractal }, ..self })
    }

    /// The whole of this view's set. One that folds the lower half onto the upper is mirrored, so a Ship is upright.
    pub fn home(&self) -> Self {
        if self.fractal.is_mandelbrot() {
            return Self::default();
        }
        let [least, most] = outline(&self.fractal);
        let [re, im] = [0, 1].map(|part| format!("{:.2}", (least[part] + most[part]) / 2.0));
        let height = HOME_MARGIN * ((most[0] - least[0]) / HOME_ASPECT).max(most[1] - least[1]);
        // The outline of lines can miss their thin arms.
        let height = if self.formula().is_typed() { height } else { height.max(HOME_MARGIN * 2.0) };
        let view = Self::new(&re, &im, &format!("{:.2}", HEIGHT_AT_ZOOM_ONE / height)).expect("an outline is small");
        let mirror = self.formula().folds_im();
        Self { mirror, fractal: self.fractal.clone(), ..view }
    }

    /// What is iterated.
    pub fn formula(&self) -> &Formula {
        &self.fractal.formula
    }

    /// The parts of c, if this is a view of a Julia set.
    pub fn julia(&self) -> Option<[&str; 2]> {
        self.fractal.julia.as_deref().map(|[re, im]| [re.as_str(), im.as_str()])
    }

    /// Whether both have the same formula, and the same c or none.
    pub fn shows_same_set(&self, other: &Self) -> bool {
        self.fractal == other.fractal
    }

    /// Whether the set is known to be its own mirror image in the real axis.
    pub fn is_symmetric(&self) -> bool {
        self.fractal.is_symmetric()
    }

    /// The picture's stretch.
    pub fn stretch(&self) -> Stretch {
        self.stretch
    }

    /// The centre's real part as decimal text.
    pub fn re(&self) -> String {
        self.centre.re.to_text()
    }

    /// The centre's imaginary part as decimal text.
    pub fn im(&self) -> String {
        self.centre.im.to_text()
    }

    /// The zoom as decimal text.
    pub fn zoom(&self) -> String {
        self.zoom.to_text()
    }

    /// How many times the zoom has doubled from 1.
    pub fn log2_zoom(&self) -> f64 {
        self.zoom.log2()
    }

    /// The picture's anticlockwise turn, in degrees.
    pub fn rotation(&self) -> f64 {
        self.rotation
    }

    /// The shortest turn to the rotation of `other`, from −180 to 180 degrees.
    pub fn turn_to(&self, other: &Self) -> f64 {
        (other.rotation - self.rotation + 180.0).rem_euclid(360.0) - 180.0
    }

    /// Whether +Im points down before the rotation.
    pub fn mirror(&self) -> bool {
        self.mirror
    }

    /// The view centred on the screen position `to`.
    pub fn panned(&self, to: [f64; 2]) -> Self {
        if to == [0.0; 2] || !to.iter().all(|part| part.is_finite()) {
            return self.clone();
        }
        self.at(self.point_at(to, self.bits_for(self.zoom)), self.zoom)
    }

    /// The view magnified `2^doublings` times about the screen position `at`, as far as the limits allow.
    pub fn zoomed(&self, doublings: f64, at: [f64; 2]) -> Self {
        if !doublings.is_finite() {
            return self.clone();
        }
        let [least, most] = zoom_bounds();
        let zoom = (self.zoom * FloatExp::exp2(doublings.clamp(-1e9, 1e9))).max(least).min(most);
        self.changed_about(at, zoom, self.rotation)
    }

    /// The picture turned anticlockwise by a further `degrees` about the screen position `at`.
    pub fn rotated(&self, degrees: f64, at: [f64; 2]) -> Self {
        if !degrees.is_finite() {
            return self.clone();
        }
        self.changed_about(at, self.zoom, (self.rotation + degrees) % 360.0)
    }

    /// Where the screen position `at` of `other` lies on this view's screen. Not finite if far away.
    pub fn locate(&self, other: &Self, at: [f64; 2]) -> [f64; 2] {
        let offset = other.centre.minus(&self.centre) + other.offset_of(at);
        self.axes().to_screen((offset * (FloatExp::ONE / self.height())).to_f64())
    }

    /// The same orientation at another centre and zoom.
    pub(crate) fn moved_to(&self, centre: &Point, zoom: &str) -> Result<Self, Error> {
        let zoom = parse_zoom(zoom)?;
        Ok(self.at(centre.with_bits(self.bits_for(zoom)), zoom))
    }

    fn at(&self, centre: Point, zoom: FloatExp) -> Self {
        Self { centre, zoom, fractal: self.fractal.clone(), ..*self }
    }

    /// The width that a centre needs at a zoom, with this view's stretch.
    fn bits_for(&self, zoom: FloatExp) -> usize {
        bits_for(zoom * self.stretch.strength())
    }

    fn changed_about(&self, at: [f64; 2], zoom: FloatExp, rotation: f64) -> Self {
        // About the middle, digits that the user brought for a deeper zoom stay.
        let centred = at == [0.0; 2] || !at.iter().all(|part| part.is_finite());
        let bits = if centred { self.centre.bits() } else { 0 }.max(self.bits_for(zoom));
        let mut changed = Self { rotation, ..self.at(self.centre.with_bits(bits), zoom) };
        if !centred {
            changed.centre = self.point_at(at, bits).plus(changed.offset_of(at.map(|part| -part)));
        }
        changed
    }

    /// The picture's height in the plane.
    pub(crate) fn height(&self) -> FloatExp {
        FloatExp::from(HEIGHT_AT_ZOOM_ONE) / self.zoom
    }

    pub(crate) fn axes(&self) -> Axes {
        let ([cos, sin], flip) = (direction(self.rotation), if self.mirror { -1.0 } else { 1.0 });
        let [right, up] = [[cos, -sin * flip], [sin, cos * flip]].map(|axis| self.stretch.apply(axis));
        Axes { right, up }
    }

    fn offset_of(&self, at: [f64; 2]) -> ComplexExp {
        ComplexExp::from(self.axes().to_plane(at)) * self.height()
    }

    /// The point of the plane at a screen position.
    pub(crate) fn point_at(&self, at: [f64; 2], bits: usize) -> Point {
        self.centre.with_bits(bits).plus(self.offset_of(at))
    }
}

/// The screen's two directions as vectors of the plane. They span a unit area, and are unit vectors unless stretched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Axes {
    pub right: [f64; 2],
    pub up: [f64; 2],
}

impl Axes {
    pub fn to_plane(self, [right, up]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|part| right * self.right[part] + up * self.up[part])
    }

    pub fn to_screen(self, [re, im]: [f64; 2]) -> [f64; 2] {
        let Self { right, up } = self;
        let handedness = (right[0] * up[1] - right[1] * up[0]).signum();
        [(re * up[1] - im * up[0]) * handedness, (im * right[0] - re * right[1]) * handedness]
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { right: self.right.map(|part| part * factor), up: self.up.map(|part| part * factor) }
    }
}
