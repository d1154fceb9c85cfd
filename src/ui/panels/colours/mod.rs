//! The Colours panel: finished looks, and the controls behind them.

mod base;
mod effects;
mod gradient;
mod histogram;
mod layers;
mod looks;
mod panel;
mod picker;
mod stops;
mod swatches;

pub use panel::ColoursPanel;
