//! A rectangle of samples that never changes, so that frames and jobs share it without copying or locking.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::area::Area;
use crate::channels::{Channels, Escape, Slope, WantedChannels};
use crate::{Sample, packed};

/// What a frame asks of its samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Standard {
    pub limit: u64,
    /// Whether inside samples carry their cycle's multiplier.
    pub interior: bool,
    pub wanted_channels: WantedChannels,
}

/// What a block holds for each of its points.
pub(crate) trait Plane: Copy {
    /// For a point that has not been computed.
    const BLANK: Self;

    /// Empty if the block has none.
    fn of(block: &Block) -> &[Self];

    /// For the point across the real axis, in a frame that [allows mirroring](WantedChannels::allows_mirroring).
    fn mirrored(self) -> Self {
        self
    }
}

impl Plane for Sample {
    const BLANK: Self = Self::UNKNOWN;

    fn of(block: &Block) -> &[Self] {
        &block.samples
    }
}

impl Plane for Slope {
    const BLANK: Self = Self::FLAT;

    fn of(block: &Block) -> &[Self] {
        &block.channels.slopes
    }

    fn mirrored(self) -> Self {
        self.mirrored()
    }
}

/// A texture.
impl Plane for f32 {
    const BLANK: Self = 0.0;

    fn of(block: &Block) -> &[Self] {
        &block.channels.textures
    }
}

impl Plane for Escape {
    const BLANK: Self = Self { slope: [0.0; 2], angle: 0.0 };

    fn of(block: &Block) -> &[Self] {
        &block.channels.escapes
    }
}

/// The ways in which some samples fall short of a higher standard than the one that they were computed to.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Shortfall {
    /// The limit that some of them reached.
    unresolved_at: Option<u64>,
    has_unshaded_inside: bool,
}

impl Shortfall {
    pub fn of(samples: &[Sample], standard: Standard) -> Self {
        // Without an early exit, these become vector loops.
        let has_unresolved = samples.iter().fold(false, |any, sample| any | sample.is_unresolved());
        let has_inside = samples.iter().fold(false, |any, sample| any | sample.is_inside());
        Self {
            unresolved_at: has_unresolved.then_some(standard.limit),
            has_unshaded_inside: has_inside && !standard.interior,
        }
    }

    /// For the samples of both.
    pub fn and(self, other: Self) -> Self {
        Self {
            unresolved_at: self.unresolved_at.into_iter().chain(other.unresolved_at).min(),
            has_unshaded_inside: self.has_unshaded_inside || other.has_unshaded_inside,
        }
    }

    /// Whether the unresolved samples, and whether the inside ones, have to be computed again.
    fn outdated(self, standard: Standard) -> [bool; 2] {
        [self.unresolved_at.is_some_and(|limit| limit < standard.limit), self.has_unshaded_inside && standard.interior]
    }

    pub fn meets(self, standard: Standard) -> bool {
        self.outdated(standard) == [false; 2]
    }

    pub fn keeps(self, sample: Sample, standard: Standard) -> bool {
        let [unresolved, inside] = self.outdated(standard);
        !(unresolved && sample.is_unresolved() || inside && sample.is_inside())
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Block {
    pub stride: u32,
    /// Where it lies in the frame that holds it. After a pan, that may be partly outside the image.
    pub area: Area,
    /// It was computed on the other side of the real axis.
    upside_down: bool,
    pub shortfall: Shortfall,
    #[serde(with = "packed")]
    samples: Arc<Vec<Sample>>,
    channels: Arc<Channels>,
}

impl Block {
    pub fn new(stride: u32, area: Area, (samples, channels): (Vec<Sample>, Channels), standard: Standard) -> Self {
        debug_assert_eq!(samples.len(), area.len());
        debug_assert!(samples.iter().all(|sample| sample.is_known()));
        debug_assert_eq!(channels.slopes.len(), if standard.wanted_channels.slope { area.len() } else { 0 });
        let shortfall = Shortfall::of(&samples, standard);
        Self { stride, area, upside_down: false, shortfall, samples: samples.into(), channels: channels.into() }
    }

    /// Whether one that was read from a file can be that of this cell of a stage.
    pub fn is_sound(&self, stride: u32, cell: Area, wanted: WantedChannels) -> bool {
        let Area { left, top, right, bottom } = self.area;
        (self.stride == stride && left < right && top < bottom && cell.contains(self.area))
            && (self.samples.len() == self.area.len() && self.samples.iter().all(|sample| sample.is_known()))
            && self.channels.has_shape(wanted, self.samples.len())
    }

    /// Its memory, unless a job or another frame still reads it.
    pub fn into_storage(self) -> Option<Vec<Sample>> {
        Arc::into_inner(self.samples)
    }

    /// Turns it into its mirror image, in which row `y` becomes row `sum − y`.
    pub fn flip(&mut self, sum: i32) {
        self.area = self.area.flipped(sum);
        self.upside_down ^= true;
    }

    /// A row from `column` on, as it was computed.
    fn row<P: Plane>(&self, column: i32, row: i32) -> &[P] {
        let row = if self.upside_down { self.area.top + self.area.bottom - 1 - row } else { row };
        &P::of(self)[self.area.index(column, row)..=self.area.index(self.area.right - 1, row)]
    }

    /// The points that it shares with `area` of the given stride, and their stride, which is the larger of the two.
    fn shared(&self, stride: u32, area: Area) -> Option<(u32, Area)> {
        let step = Some(stride.max(self.stride)).filter(|step| step % stride == 0 && step % self.stride == 0)?;
        let shared = area.restrided(stride, step).meet(self.area.restrided(self.stride, step));
        (!shared.is_empty()).then_some((step, shared))
    }

    /// Copies those of its samples that meet the standard into `target`, which holds the points of `area`.
    /// Only the points `within` are wanted.
    pub fn copy_to<P: Plane>(&self, target: &mut [P], stride: u32, [area, within]: [Area; 2], standard: Standard) {
        let Some((step, shared)) = self.shared(stride, within) else { return };
        let (our_step, their_step) = ((step / self.stride) as i32, (step / stride) as i32);
        let is_plain = our_step == 1 && their_step == 1 && self.shortfall.meets(standard);
        for row in shared.rows() {
            let (ours, samples): (&[P], &[Sample]) =
                (self.row(shared.left * our_step, row * our_step), self.row(shared.left * our_step, row * our_step));
            let theirs = &mut target[area.index(shared.left * their_step, row * their_step)..];
            if is_plain {
                theirs[..shared.width()].iter_mut().zip(ours).for_each(|(slot, &point)| *slot = self.upright(point));
                continue;
            }
            for point in 0..shared.width() {
                if self.shortfall.keeps(samples[point * our_step as usize], standard) {
                    theirs[point * their_step as usize] = self.upright(ours[point * our_step as usize]);
                }
            }
        }
    }

    fn upright<P: Plane>(&self, point: P) -> P {
        if self.upside_down { point.mirrored() } else { point }
    }

    /// Only what it shares with `area`, for a worker that has to be sent a copy.
    pub fn cropped(&self, stride: u32, area: Area) -> Option<Self> {
        let (step, shared) = self.shared(stride, area)?;
        if (step, shared) == (self.stride, self.area) {
            return Some(self.clone());
        }
        let samples = Arc::new(self.picked(step, shared));
        let channels = Arc::new(Channels {
            slopes: self.picked(step, shared),
            textures: self.picked(step, shared),
            escapes: self.picked(step, shared),
        });
        Some(Self { stride: step, area: shared, upside_down: false, shortfall: self.shortfall, samples, channels })
    }

    /// Some of its points, which lie `step` pixels apart.
    fn picked<P: Plane>(&self, step: u32, area: Area) -> Vec<P> {
        let rows = if P::of(self).is_empty() { 0..0 } else { area.rows() };
        let (our_step, mut points) = ((step / self.stride) as i32, Vec::with_capacity(rows.len() * area.width()));
        for row in rows {
            let ours: &[P] = self.row(area.left * our_step, row * our_step);
            match our_step {
                1 => points.extend(ours[..area.width()].iter().map(|&it| self.upright(it))),
                _ => {
                    points.extend(ours.iter().step_by(our_step as usize).take(area.width()).map(|&it| self.upright(it)))
                }
            }
        }
        points
    }
}
