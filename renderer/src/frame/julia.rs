//! A small picture of a Julia set.

use super::block::Block;
use super::request::Request;
use super::rows::Rows;
use super::samples::Frame;
use crate::kernel::{BATCH, Batch, Lattice, Route};
use crate::{Sample, SimdLevel, Size, View};

const LIMIT: u64 = 400;

impl Frame {
    /// The Julia set of the point at the screen position `at` of `view`, in f64 and with a low limit,
    /// computed at once. The frame's own view says which part of the plane it shows.
    pub fn julia(view: &View, at: [f64; 2], size: Size) -> Self {
        let request = Request::new(View::new("0", "0", "1.3").expect("a valid view"), size);
        let (route, axes) = (Route::new(&request.anchor(), LIMIT, None), request.view.axes());
        let c = view.point_at(at, 64).to_wide().to_f64();
        // A Julia set lacks the Mandelbrot set's symmetry.
        let mut frame = Self::blank(request, Rows::unmirrored(0..size.height()), LIMIT, None);
        let mut batch = Batch::default();
        for cell in 0..frame.pixels().len() {
            let area = frame.pixels().area(cell);
            let lattice = Lattice::new(size, [area.left, area.top], 1, area.width(), axes);
            let mut samples = vec![Sample::UNKNOWN; area.len()];
            for ids in (0..area.len() as u32).collect::<Vec<_>>().chunks(BATCH) {
                batch.begin(ids);
                batch.run_julia(SimdLevel::best(), c, &route, &lattice, &mut samples);
            }
            frame.set_block(frame.stages.len() - 1, cell, Block::new(1, area, samples, frame.standard()));
        }
        frame
    }
}
