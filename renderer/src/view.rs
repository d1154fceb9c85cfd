//! Where a picture lies in the plane: the only place where the screen meets complex numbers.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::number::{Decimal, Point, Wide, WideComplex};
use crate::{Error, limits};

/// The picture's height in the plane at zoom 1, as in Kalles Fraktaler and Fraktaler 3.
const HEIGHT_AT_ZOOM_ONE: f64 = 4.0;
/// Width of the centre beyond log₂ zoom: resolves a thousandth of a pixel of the largest poster.
const CENTRE_GUARD_BITS: i64 = 64;
/// Decimal places of a centre that can matter at the deepest zoom.
const MOST_PLACES: i64 = *limits::ZOOM_ORDERS.end() + 30;

/// A centre, zoom, rotation and mirror flag, at any depth.
///
/// Positions on the screen are `[right, up]` from the middle of the picture, in units of its height.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub(crate) centre: Point,
    zoom: Wide,
    rotation: f64,
    mirror: bool,
}

fn parse(name: &'static str, text: &str) -> Result<Decimal, Error> {
    Decimal::parse(text).ok_or_else(|| Error::NotANumber { name, text: text.chars().take(40).collect() })
}

fn parse_coordinate(name: &'static str, text: &str) -> Result<Decimal, Error> {
    let decimal = parse(name, text)?;
    if decimal.order() > limits::COORDINATE_ORDER {
        return Err(Error::Coordinate(name));
    }
    Ok(decimal.truncated(MOST_PLACES))
}

fn zoom_bounds() -> [Wide; 2] {
    static BOUNDS: LazyLock<[Wide; 2]> = LazyLock::new(|| {
        [limits::ZOOM_ORDERS.start(), limits::ZOOM_ORDERS.end()]
            .map(|order| Decimal::parse(&format!("1e{order}")).expect("a power of ten").to_wide())
    });
    *BOUNDS
}

fn parse_zoom(text: &str) -> Result<Wide, Error> {
    let zoom = Some(parse("zoom", text)?).filter(Decimal::is_positive).ok_or(Error::Zoom)?.to_wide();
    let [least, most] = zoom_bounds();
    if (least..=most).contains(&zoom) { Ok(zoom) } else { Err(Error::Zoom) }
}

fn bits_for(zoom: Wide) -> usize {
    (zoom.exponent.max(0) + CENTRE_GUARD_BITS) as usize
}

impl Default for View {
    /// The whole set.
    fn default() -> Self {
        Self::new("-0.75", "0", "1.5").expect("the home view is valid")
    }
}

impl View {
    /// A view from decimal text, such as `("-0.75", "0.1", "1e300")`. The picture is `4 / zoom` high.
    /// Every digit of the centre is kept, even beyond what this zoom shows.
    pub fn new(re: &str, im: &str, zoom: &str) -> Result<Self, Error> {
        let (re, im) = (parse_coordinate("real part", re)?, parse_coordinate("imaginary part", im)?);
        let zoom = parse_zoom(zoom)?;
        let bits = bits_for(zoom).max(re.bits()).max(im.bits());
        Ok(Self { centre: Point { re: re.to_fixed(bits), im: im.to_fixed(bits) }, zoom, rotation: 0.0, mirror: false })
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
        Self { centre: self.point_at(to, bits_for(self.zoom)), ..*self }
    }

    /// The view magnified `2^doublings` times about the screen position `at`, as far as the limits allow.
    pub fn zoomed(&self, doublings: f64, at: [f64; 2]) -> Self {
        if !doublings.is_finite() {
            return self.clone();
        }
        let [least, most] = zoom_bounds();
        let zoom = (self.zoom * Wide::exp2(doublings.clamp(-1e9, 1e9))).max(least).min(most);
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
        self.axes().to_screen((offset * (Wide::ONE / self.height())).to_f64())
    }

    /// The same orientation at another centre and zoom.
    pub(crate) fn moved_to(&self, centre: &Point, zoom: &str) -> Result<Self, Error> {
        let zoom = parse_zoom(zoom)?;
        Ok(Self { centre: centre.with_bits(bits_for(zoom)), zoom, ..*self })
    }

    fn changed_about(&self, at: [f64; 2], zoom: Wide, rotation: f64) -> Self {
        // About the middle, digits that the user brought for a deeper zoom stay.
        let centred = at == [0.0; 2] || !at.iter().all(|part| part.is_finite());
        let bits = if centred { self.centre.bits() } else { 0 }.max(bits_for(zoom));
        let mut changed = Self { centre: self.centre.with_bits(bits), zoom, rotation, mirror: self.mirror };
        if !centred {
            changed.centre = self.point_at(at, bits).plus(changed.offset_of(at.map(|part| -part)));
        }
        changed
    }

    /// The picture's height in the plane.
    pub(crate) fn height(&self) -> Wide {
        Wide::from(HEIGHT_AT_ZOOM_ONE) / self.zoom
    }

    pub(crate) fn axes(&self) -> Axes {
        // Exact quarter turns keep rows parallel to an axis.
        let (sin, cos) = match self.rotation.rem_euclid(360.0) {
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            degrees => degrees.to_radians().sin_cos(),
        };
        let flip = if self.mirror { -1.0 } else { 1.0 };
        Axes { right: [cos, -sin * flip], up: [sin, cos * flip] }
    }

    fn offset_of(&self, at: [f64; 2]) -> WideComplex {
        WideComplex::from(self.axes().to_plane(at)) * self.height()
    }

    /// The point of the plane at a screen position.
    pub(crate) fn point_at(&self, at: [f64; 2], bits: usize) -> Point {
        self.centre.with_bits(bits).plus(self.offset_of(at))
    }
}

/// The screen's two directions as unit vectors of the plane.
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
        [self.right, self.up].map(|axis| re * axis[0] + im * axis[1])
    }
}

/// An image's width and height in pixels, each at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    width: u32,
    height: u32,
}

impl Size {
    /// Refuses sides of zero or beyond [`limits::IMAGE_SIDE`].
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        let fits = |side| (1..=limits::IMAGE_SIDE).contains(&side);
        if fits(width) && fits(height) { Ok(Self { width, height }) } else { Err(Error::Size) }
    }

    /// Pixels across.
    pub fn width(self) -> u32 {
        self.width
    }

    /// Pixels down.
    pub fn height(self) -> u32 {
        self.height
    }

    /// The screen position of a point given in pixels from the top left corner.
    /// The centre of pixel `(x, y)` is `[x + 0.5, y + 0.5]`.
    pub fn position(self, pixel: [f64; 2]) -> [f64; 2] {
        self.centred(pixel).map(|part| part / f64::from(self.height))
    }

    /// The inverse of [`Self::position`].
    pub fn pixel(self, [right, up]: [f64; 2]) -> [f64; 2] {
        let height = f64::from(self.height);
        [f64::from(self.width) / 2.0 + right * height, height / 2.0 - up * height]
    }

    /// The width over the height.
    pub fn aspect(self) -> f64 {
        f64::from(self.width) / f64::from(self.height)
    }

    /// Like [`Self::position`], but still in pixels.
    pub(crate) fn centred(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x - f64::from(self.width) / 2.0, f64::from(self.height) / 2.0 - y]
    }

    /// Pixels from the middle to a corner.
    pub(crate) fn radius(self) -> f64 {
        f64::from(self.width).hypot(f64::from(self.height)) / 2.0
    }
}
