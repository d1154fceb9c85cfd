//! The Colours panel: finished looks, and the controls behind them.

mod base;
mod gradient;
mod layers;
mod looks;
mod panel;
mod picker;

pub use panel::ColoursPanel;
