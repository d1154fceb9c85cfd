//! The Formula panel: the named formulas, editors for typed ones and for hybrids, and the stretch.

mod hybrid;
mod marking;
mod panel;
mod parameters;
mod stretch;
mod tiles;
mod typed;

pub use panel::FormulaPanel;
