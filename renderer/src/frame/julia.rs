//! A small picture of a Julia set.

use super::block::Block;
use super::request::Request;
use super::rows::Rows;
use super::samples::Frame;
use crate::channels::Channels;
use crate::fuel::Fuel;
use crate::kernel::batch::Batch;
use crate::kernel::lanes::BATCH;
use crate::kernel::lattice::Lattice;
use crate::kernel::plan::Plan;
use crate::limits::JULIA_PART;
use crate::{Sample, SimdLevel, Size, View};

const LIMIT: u64 = 400;

impl Frame {
    /// The Julia set of the point at the screen position `at` of `view`, in f64 and with a low limit,
    /// computed at once. The frame's own view says which part of the plane it shows.
    pub fn julia(view: &View, at: [f64; 2], size: Size) -> Self {
        let c =
            view.point_at(at, 64).to_floatexp().to_f64().map(|part| part.clamp(-JULIA_PART, JULIA_PART).to_string());
        let whole = View::new("0", "0", "1.3").and_then(|whole| whole.with_julia(Some([&c[0], &c[1]])));
        let request = Request::new(whole.expect("a valid view").with_formula(view.formula().clone()), size);
        let axes = request.axes();
        let plan = Plan::new(&request.anchor(), axes, LIMIT, (request.wanted_channels, false), None);
        let mut frame = Self::blank(request, Rows::unmirrored(0..size.height()), LIMIT, None);
        let mut batch = Batch::default();
        for cell in 0..frame.pixels().len() {
            let area = frame.pixels().area(cell);
            let lattice = Lattice::new(size, [area.left, area.top], 1, area.width(), axes);
            let mut samples = vec![Sample::UNKNOWN; area.len()];
            for ids in (0..area.len() as u32).collect::<Vec<_>>().chunks(BATCH) {
                batch.begin(ids);
                while !plan.advance(
                    SimdLevel::best(),
                    &mut batch,
                    &lattice,
                    (&mut samples, &mut Channels::default()),
                    &mut Fuel::slice(),
                ) {}
            }
            frame.set_block(
                frame.stages.len() - 1,
                cell,
                Block::new(1, area, (samples, Channels::default()), frame.standard()),
            );
        }
        frame
    }
}
