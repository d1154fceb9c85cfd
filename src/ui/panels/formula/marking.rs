//! Shows where in a formula's text its mistake lies.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{FontId, Galley, Stroke, Ui};

use crate::ui::theme;

/// `span` is in bytes. One that was for an earlier text, and does not fit this one, marks nothing.
pub fn lay_out_marked(ui: &Ui, text: &str, span: Range<usize>, width: f32) -> Arc<Galley> {
    let span = if text.get(span.clone()).is_some() { span } else { 0..0 };
    let plain = TextFormat::simple(FontId::monospace(13.0), theme::TEXT);
    let marked = TextFormat { color: theme::ALARM, underline: Stroke::new(1.0, theme::ALARM), ..plain.clone() };
    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    job.append(&text[..span.start], 0.0, plain.clone());
    job.append(&text[span.clone()], 0.0, marked);
    job.append(&text[span.end..], 0.0, plain);
    ui.fonts_mut(|fonts| fonts.layout_job(job))
}
