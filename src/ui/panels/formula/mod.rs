//! The Formula panel: the named formulas, an editor for hybrids, and the stretch.

mod hybrid;
mod panel;
mod stretch;
mod tiles;

pub use panel::FormulaPanel;
