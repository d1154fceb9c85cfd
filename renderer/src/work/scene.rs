//! What all the computing jobs of a frame share.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::ticket::Ticket;
use crate::channels::WantedChannels;
use crate::frame::{Area, Standard};
use crate::kernel::lattice::Lattice;
use crate::kernel::plan::Plan;
use crate::kernel::typed::route::check_depth;
use crate::reference::anchor::{Anchor, Validity};
use crate::reference::finished::Reference;
use crate::view::Axes;
use crate::{Error, Frame, Size};

#[derive(Serialize, Deserialize)]
pub(crate) struct Scene {
    anchor: Anchor,
    size: [u32; 2],
    axes: Axes,
    standard: Standard,
    /// It is sent apart, since it serves many scenes.
    #[serde(skip)]
    pub reference: Option<Arc<SharedReference>>,
    /// The first worker to need it works it out.
    #[serde(skip)]
    plan: OnceLock<Result<Plan, Error>>,
}

impl Scene {
    pub fn new(frame: &Frame, anchor: Anchor, reference: Option<Arc<SharedReference>>) -> Self {
        let request = frame.request();
        let size = [request.size.width(), request.size.height()];
        Self { anchor, size, axes: request.axes(), standard: frame.standard(), reference, plan: OnceLock::new() }
    }

    /// For plain counts up to another limit.
    pub fn for_lookahead(self, limit: u64) -> Self {
        Self { standard: Standard { limit, interior: false, wanted_channels: WantedChannels::default() }, ..self }
    }

    pub(super) fn plan(&self) -> Result<&Plan, Error> {
        let plan = self.plan.get_or_init(|| {
            check_depth(&self.anchor)?;
            let reference = self.reference.as_ref().map(|shared| shared.data()).transpose()?;
            Ok(Plan::new(
                &self.anchor,
                self.axes,
                self.standard.limit,
                (self.standard.wanted_channels, self.standard.interior),
                reference,
            ))
        });
        plan.as_ref().map_err(Error::clone)
    }

    /// Of the whole image.
    pub(super) fn height(&self) -> u32 {
        self.size[1]
    }

    /// Where the points of an area lie.
    pub(super) fn lattice(&self, stride: u32, area: Area) -> Lattice {
        let size = Size::new(self.size[0], self.size[1]).expect("it came from a size");
        Lattice::new(size, [area.left, area.top], stride, area.width(), self.axes)
    }
}

/// A reference as data, as bytes, or both. A scheduler that only passes it on never decodes it.
#[derive(Serialize, Deserialize)]
pub(crate) struct SharedReference {
    /// The job that made it.
    pub origin: Ticket,
    pub validity: Validity,
    #[serde(skip)]
    pub decoded: OnceLock<Option<Arc<Reference>>>,
    #[serde(skip)]
    pub encoded: OnceLock<Vec<u8>>,
}

impl SharedReference {
    pub fn new(origin: Ticket, reference: Arc<Reference>) -> Self {
        let validity = reference.validity.clone();
        Self { origin, validity, decoded: Some(reference).into(), encoded: OnceLock::new() }
    }

    pub fn data(&self) -> Result<Arc<Reference>, Error> {
        self.decoded.get_or_init(|| postcard::from_bytes(self.encoded.get()?).ok()).clone().ok_or(Error::Message)
    }
}
