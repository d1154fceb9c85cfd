//! A small picture of a Julia set.

use super::{Frame, Patch, Request};
use crate::kernel::{BATCH, Batch, Lattice, Route};
use crate::{Sample, SimdLevel, Size, View};

const LIMIT: u64 = 400;

impl Frame {
    /// The Julia set of the point at the screen position `at` of `view`, in f64 and with a low limit,
    /// computed at once. The frame's own view says which part of the plane it shows.
    pub fn julia(view: &View, at: [f64; 2], size: Size) -> Self {
        let request = Request::new(View::new("0", "0", "1.3").expect("a valid view"), size);
        let route = Route::new(&request.anchor(), LIMIT, None);
        let lattice = Lattice::new(size.centred([0.5; 2]), 1, size.width() as usize, request.view.axes());
        let c = view.point_at(at, 64).to_wide().to_f64();
        let mut frame = Self::new(request, LIMIT, Vec::new());
        let mut samples = vec![Sample::UNKNOWN; size.width() as usize * size.height() as usize];
        let mut batch = Batch::default();
        for ids in (0..samples.len() as u32).collect::<Vec<_>>().chunks(BATCH) {
            batch.begin(ids);
            batch.run_julia(SimdLevel::best(), c, &route, &lattice, &mut samples);
        }
        frame.unmirror();
        frame.write(&Patch::within(1, 0..size.width(), 0..size.height()), &samples);
        frame
    }
}
